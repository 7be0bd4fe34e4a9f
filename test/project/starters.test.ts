// Vite's own starters, before and after their sources move into documents.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, createServer } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { Project } from "../../tools/project/project.js";
import literate from "../../tools/vite.js";
import { useBrowser } from "../browser/support.js";
import { linkPackages, project, root } from "../commands/support.js";
import { moveIntoDocuments } from "./moved.js";
import { typeErrorsOf } from "./support.js";

const newPage = useBrowser();

function starter(template) {
  const app = project();
  cpSync(
    join(root, "node_modules/create-vite", `template-${template}`),
    app.folder,
    { recursive: true },
  );
  const packages = ["vite", "react", "react-dom", "@vitejs/plugin-react"];
  linkPackages(
    app,
    ...packages,
    "@types/node",
    "@types/react",
    "@types/react-dom",
  );
  return app;
}

const settings = (app) => ({
  root: app.folder,
  logLevel: "silent",
  plugins: [literate({ folder: "src" })],
});

async function clickCounter(frame) {
  const counter = frame.locator("button.counter");
  await counter.click();
  await expect.poll(() => counter.textContent()).toMatch(/is 1/);
  const widths = () =>
    frame
      .locator("img")
      .evaluateAll((all) => all.map((each) => each.naturalWidth));
  await expect.poll(widths).not.toContain(0);
  return counter;
}

describe.each([
  ["vanilla-ts", "tsconfig.json", "main.ts", '<div id="app"></div>'],
  ["react-ts", "tsconfig.app.json", "main.tsx", '<div id="root"></div>'],
])("%s", (template, tsconfig, entry, body) => {
  test("check finds what tsc finds", async () => {
    const app = starter(template);
    const mistakes =
      'const unused: number = import.meta.env.MODE;\nenum Kind {}\nimport { gone } from "./gone";\n';
    app.write({ [`src/${entry}`]: app.read(`src/${entry}`) + mistakes });
    const { stdout } = await app.node([
      join(root, "node_modules/typescript/bin/tsc"),
      "-p",
      tsconfig,
    ]);
    const expected = Array.from(
      stdout.matchAll(/^(\S+)\.tsx?\((\d+),\d+\): error (TS\d+)/gm),
      ([, stem, line, code]) => `${stem}.md:${Number(line) + 1} ${code}`,
    );
    expect(expected.length).toBeGreaterThan(3);
    moveIntoDocuments(app);
    const found = typeErrorsOf(
      new Project({ root: app.folder, paths: ["src"] }),
    );
    expect(found.sort()).toEqual(expected.sort());
  });

  test("Vite builds the very same files", async () => {
    const app = starter(template);
    const built = async () => {
      const { output } = await build({
        ...settings(app),
        build: { write: false },
      });
      return Object.fromEntries(
        output.map((each) => [each.fileName, each.code ?? String(each.source)]),
      );
    };
    // A chunk always ends its last line, and the names of the files hold their hashes.
    for (const path of app.list("src").filter((each) => each.endsWith(".svg")))
      app.write({ [`src/${path}`]: `${app.read(`src/${path}`).trimEnd()}\n` });
    const before = await built();
    moveIntoDocuments(app);
    expect(await built()).toEqual(before);
  });

  test("it runs as a figure, from disk", async () => {
    const app = starter(template);
    moveIntoDocuments(app);
    const code = `document.body.innerHTML = '${body}';\nawait import("./main.md");\nexport {};`;
    app.write({
      "src/index.md": `![It](run:shown)\n\n~~~ts #shown\n${code}\n~~~\n`,
    });
    expect(await app.literate("weave", "src", "--out=site")).toMatchObject({
      status: 0,
      stderr: "",
    });
    const page = await newPage();
    await page.goto(pathToFileURL(app.at("site/run/index.shown.html")).href);
    await clickCounter(page);
  });
});

test("React keeps its state through an edit of a document", async () => {
  const app = starter("react-ts");
  moveIntoDocuments(app);
  const server = await createServer({
    ...settings(app),
    server: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await newPage();
  await page.goto(server.resolvedUrls.local[0]);
  const counter = await clickCounter(page);
  app.write({
    "src/App.md": app
      .read("src/App.md")
      .replace(" is {count}", " stays {count}"),
  });
  await expect.poll(() => counter.textContent()).toMatch(/stays 1/);
});
