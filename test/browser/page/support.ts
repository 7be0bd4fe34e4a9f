import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { lookup } from "mrmime";
import { expect, onTestFinished } from "vitest";
import { project } from "../../commands/support.js";

/** Many tests start from the same site, and copying is quicker than weaving. */
const weavings = new Map();

function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(
    files.map((path) => [path, readFileSync(join(folder, path))]),
  );
}

/**
 * Weaves these documents, and gives the `file://` address of a page. The
 * editor's TypeScript is slow to start, so it is left out unless asked for.
 */
export async function woven(documents, { types = false } = {}) {
  const made = project();
  // In parts, or the set-up would think that we need the book's own site.
  const siteFolder = made.at(join("dist", "site"));
  const weave = async (changes) => {
    made.write(inFolder(changes));
    expect(await made.literate("weave", "--force")).toMatchObject({
      stderr: "",
      status: 0,
    });
    if (!types) writeFileSync(join(siteFolder, "woven/typescript.js"), "");
  };
  const key = JSON.stringify([documents, types]);
  if (weavings.has(key)) made.write(weavings.get(key));
  else
    await weave(documents).then(() => weavings.set(key, filesIn(made.folder)));
  const url = (path) => pathToFileURL(join(siteFolder, path)).href;
  return { ...made, weave, url, siteFolder };
}

export function inFolder(documents) {
  return Object.fromEntries(
    Object.entries(documents).map(([path, text]) => [`literate/${path}`, text]),
  );
}

/** A static host that has a folder under a prefix. Returns that address. */
export async function host(folder) {
  const prefix = "/some/where/";
  const server = createServer(async ({ url }, response) => {
    const path = decodeURIComponent(url.split("?")[0]);
    const body =
      path.startsWith(prefix) &&
      (await readFile(join(folder, path.slice(prefix.length))).catch(
        () => false,
      ));
    response.writeHead(body ? 200 : 404, {
      "Content-Type": lookup(path) ?? "",
    });
    response.end(body || "");
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${prefix}`;
}

export function press(scope, name) {
  return scope.getByRole("button", { name, exact: true }).click();
}

/** Opens a chunk's editor if need be, and types over what is in it. */
export async function retype(page, chunk, code) {
  const editor = page.locator(`${chunk} .cm-content`);
  if ((await editor.count()) === 0) await press(page.locator(chunk), "Edit");
  await editor.click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(code);
}

/** Polls the text of what a selector finds. */
export function expectText(scope, selector) {
  return expect.poll(async () =>
    (
      await scope
        .locator(selector)
        .allTextContents()
        .catch(() => [])
    ).join("\n"),
  );
}

/** Polls the code that the editor has underlined. */
export function expectSquiggled(page) {
  return expect.poll(async () =>
    (await page.locator(".faulty").allTextContents()).join(""),
  );
}

/** Polls the text that a figure's program has put in an `<output>`. */
export function expectShown(page, figure = "figure") {
  return expectText(
    page.frameLocator(`${figure} iframe:not([inert])`),
    "output",
  );
}

export async function download(page) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    press(page, "Download Markdown"),
  ]);
  return readFile(await file.path());
}

/** A small book whose one figure shows a greeting. */
export const greeter = `# Greeter

![The greeting.](run:*)

\`\`\`ts #*
import { shout } from "./tools.js";
const output = document.body.appendChild(document.createElement("output"));
<<greet>>
\`\`\`

- In a list:

  \`\`\`ts #greet
  const name = "world";
  output.textContent = shout(\`hello \${name}\`);
  \`\`\`

The end.
`;

export const greeterBook = {
  "greeter.md": greeter,
  "tools.md": `# Tools

\`\`\`ts #*
/** Says it *loudly*. */
export function shout(text: string): string {
  <<shouting>>
}
\`\`\`

\`\`\`ts #shouting
return text.toUpperCase();
\`\`\`

\`\`\`ts #aside file=aside.ts
export const unseen = 1;
\`\`\`
`,
};
