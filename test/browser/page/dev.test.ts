import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  cli,
  linkPackages,
  project,
  reported,
} from "../../commands/support.js";
import { useBrowser } from "../support.js";
import {
  expectShown,
  expectText,
  greeter,
  greeterBook,
  inFolder,
  press,
  retype,
} from "./support.js";

const newPage = useBrowser();
const source = "literate/greeter.md";
const greeting = (name) => greeter.replace("world", name);

async function serve(documents = {}) {
  const made = project(inFolder({ ...greeterBook, ...documents }));
  linkPackages(made, "rbush");
  const server = spawn(process.execPath, [cli, "dev", "--port", "0"], {
    cwd: made.folder,
  });
  let printed = "";
  for (const stream of [server.stdout, server.stderr])
    stream.on("data", (text) => (printed += text));
  onTestFinished(async () => {
    expect(server.kill(), "the server is still running").toBe(true);
    await once(server, "close");
  });
  const expectPrinted = () => expect.poll(() => printed);
  await expectPrinted().toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
  const [base] = /http:\S+/.exec(printed);
  const page = await newPage();
  await page.goto(`${base}greeter.html`);
  return { ...made, base, page, expectPrinted };
}

const expectMistakes = (page) => expectText(page, "dev-mistakes aside");

test("a saved edit updates prose and figures, and keeps the reader's place", async () => {
  const long = `${greeter}\n${"More.\n\n".repeat(40)}## Here\n\n${"More.\n\n".repeat(40)}`;
  const { page, write } = await serve({ "greeter.md": long });
  await expectShown(page).toBe("HELLO WORLD");
  const output = page.frameLocator("iframe").locator("output");
  await output.evaluate((each) => each.append(", still running"));
  await page.locator("#here").evaluate((each) => each.scrollIntoView());
  const { y } = await page.locator("#here").boundingBox();

  const longer = long.replace("The end.", "A new.\n\nParagraph.");
  write({ [source]: longer });
  await expectText(page, "main").toContain("Paragraph.");
  // In one step, since a save that is reported twice replaces the heading twice.
  const now = () => document.getElementById("here").getBoundingClientRect().y;
  expect(await page.evaluate(now)).toBeCloseTo(y, 0);
  await expectShown(page).toBe("HELLO WORLD, still running");

  await page.evaluate(() => scrollTo(0, 0));
  write({
    "literate/tools.md": greeterBook["tools.md"].replace(
      "toUpperCase()",
      "concat('!')",
    ),
  });
  await expectShown(page).toBe("hello world!");
  await page.locator("#chunk-greet a[data-card]", { hasText: "shout" }).hover();
  await expectText(page, ".card").toContain("Says it loudly.");
});

test("what a program prints follows a saved edit, and so does its failure", async () => {
  const printing = (code) =>
    `![Printed](output:sum)\n\n~~~ts #sum\n${code}\n~~~\n`;
  const { page, write } = await serve({
    "greeter.md": printing("console.log(1 + 1);"),
  });
  await expectText(page, ".printout").toBe("2");
  write({ [source]: printing("console.log(1 + 2);") });
  await expectText(page, ".printout").toBe("3");
  write({ [source]: printing('throw new Error("no sum");') });
  await expectText(page, ".printout").toContain("no sum");
});

test("a mistake shows at its Markdown line, and clears when mended", async () => {
  const { page, write, expectPrinted } = await serve();
  await expectShown(page).toBe("HELLO WORLD");
  for (const [from, to, message] of [
    ["<<greet>>", "<<gret>>", "8:1: error: undefined chunk <<gret>>"],
    ["const name =", "const name = =", "14:16: error: "],
    [
      "./tools.js",
      "./tool.js",
      "6:24: error: cannot bundle this program: cannot find ./tool.js",
    ],
    [
      "const name =",
      "const name: number =",
      "14:9: error: Type 'string' is not assignable",
    ],
    ["The end.", "[The end.](#nowhere)", "18:12: error: broken link"],
  ]) {
    write({ [source]: greeter.replace(from, to) });
    await expectMistakes(page).toContain(`${source}:${message}`);
    await expectPrinted().toContain(`${source}:${message}`);
    await expectShown(page).toBe("HELLO WORLD");
    await press(page.locator("live-figure"), "Reset");
    await expectShown(page).toBe("HELLO WORLD");
    write({ [source]: greeter });
    await expectMistakes(page).toBe("");
    await expectPrinted().toMatch(/All mended\.\n$/);
  }
});

test("it starts on documents with errors, and shows the page once they are mended", async () => {
  const { page, write } = await serve({
    "greeter.md": greeter.replace("#greet", "#other"),
  });
  await expectMistakes(page).toContain("undefined chunk <<greet>>");
  write({ [source]: greeter });
  await expectShown(page).toBe("HELLO WORLD");
});

test("it outlives documents that are added, renamed, deleted and saved by renaming", async () => {
  const { page, write, remove, at } = await serve();
  for (const name of ["one", "two"]) {
    write({ "literate/.greeter.tmp": greeting(name) });
    renameSync(at("literate/.greeter.tmp"), at(source));
    await expectShown(page).toBe(`HELLO ${name.toUpperCase()}`);
  }
  write({ "literate/new/extra.md": "# Extra\n" });
  await expectText(page, "nav.contents").toContain("Extra");
  renameSync(at(source), at("literate/moved.md"));
  await expectMistakes(page).toContain("renamed or deleted");
  remove("literate");
  write(inFolder({ ...greeterBook, "greeter.md": greeting("again") }));
  await expectShown(page).toBe("HELLO AGAIN");
  await expectMistakes(page).toBe("");
  await expectText(page, "nav.contents").not.toContain("Extra");
});

test("a program's own page follows its chunks, its packages and its files", async () => {
  const { page, base, write } = await serve();
  await page.goto(`${base}run/greeter.html`);
  await expectText(page, "output").toBe("HELLO WORLD");
  write({
    "literate/word.ts": 'export const word = "file";',
    [source]: `${greeter}
\`\`\`ts #*
// @ts-expect-error It has no types here.
import RBush from "rbush";
import { word } from "./word.js";
output.append(\` \${new RBush().all().length} \${word}\`);
\`\`\`
`,
  });
  await expectText(page, "output").toBe("HELLO WORLD 0 file");
  write({ "literate/word.ts": 'export const word = "changed";' });
  await expectText(page, "output").toBe("HELLO WORLD 0 changed");
});

test("a port that is taken, or is no number, gets one line", async () => {
  const { base, literate } = await serve();
  const taken = await literate("dev", "--port", new URL(base).port);
  expect(taken.status).toBe(1);
  expect(reported(taken)).toEqual([
    expect.stringMatching(/cannot serve: .*in use/),
  ]);
  expect(await literate("dev", "--port", "eighty")).toMatchObject({
    status: 2,
  });
});

describe("Save", () => {
  /** The page takes the new text, and then opens the editor in it again. */
  async function untilSaved(page) {
    await expect.poll(() => page.locator(".badge:visible").count()).toBe(0);
    await page.locator("#chunk-greet .cm-content").waitFor();
  }

  const code =
    'const name = "café";\noutput.textContent = shout(`hello ${name}`);';

  test("keeps the file's encoding, line ends and indentation", async () => {
    const saved = (text) =>
      Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const { page, at } = await serve({ "greeter.md": saved(greeter) });
    await retype(page, "#chunk-greet", code);
    await press(page, "Save");
    await expect
      .poll(() => readFileSync(at(source)))
      .toEqual(saved(greeting("café")));
    await untilSaved(page);
    await expectShown(page).toBe("HELLO CAFÉ");

    await retype(page, "#chunk-greet", code.replace("café", "twice"));
    await press(page, "Save");
    await expect
      .poll(() => readFileSync(at(source)))
      .toEqual(saved(greeting("twice")));

    // The editor goes on, with types, in the page's new text.
    await untilSaved(page);
    await retype(page, "#chunk-greet", "output.titel;");
    await expectText(page, "#chunk-greet .remark").toContain("TS2551");
  });

  test("is refused when the file has changed on disk", async () => {
    const { page, write, read } = await serve();
    await retype(page, "#chunk-greet", code);
    await expectShown(page).toBe("HELLO CAFÉ");
    const changed = greeter.replace("<<greet>>", "<<half done>>");
    write({ [source]: changed });
    await press(page, "Save");
    await expectText(page, ".edits-panel").toContain("has changed on disk");
    expect(read(source)).toBe(changed);
  });

  test("takes only the page's own requests, for the project's documents", async () => {
    const { page, base, write, read } = await serve();
    write({ "notes.md": greeter });
    const token = await page
      .locator("script[data-token]")
      .getAttribute("data-token");
    const own = { origin: base.slice(0, -1), "x-literate-token": token };
    const post = async (headers, path) => {
      const body = JSON.stringify({
        path,
        before: greeter,
        after: "# Saved\n",
      });
      return (
        await fetch(`${base}@literate/save`, { method: "POST", headers, body })
      ).status;
    };
    expect(await post({ origin: own.origin }, source)).toBe(403);
    expect(await post({ ...own, origin: "null" }, source)).toBe(403);
    expect(await post({ ...own, origin: "http://127.0.0.1:1" }, source)).toBe(
      403,
    );
    expect(await post(own, "notes.md")).toBe(404);
    expect(await post(own, "literate/../notes.md")).toBe(404);
    expect([read(source), read("notes.md")]).toEqual([greeter, greeter]);
    expect(await post(own, source)).toBe(200);
    expect(read(source)).toBe("# Saved\n");
  });
});
