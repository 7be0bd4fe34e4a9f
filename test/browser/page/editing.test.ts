import { describe, expect, test } from "vitest";
import { linkPackages } from "../../commands/support.js";
import { useBrowser } from "../support.js";
import {
  download,
  expectShown,
  expectSquiggled,
  expectText,
  greeter,
  greeterBook,
  host,
  press,
  retype,
  woven,
} from "./support.js";

const newPage = useBrowser();
const greet = "#chunk-greet";

async function openGreeter(documents = {}, options = {}) {
  const site = await woven({ ...greeterBook, ...documents });
  const page = await newPage(options);
  await page.goto(site.url("greeter.html"));
  await expectShown(page).toBe("HELLO WORLD");
  return { site, page };
}

const show = (text) => `output.textContent = "${text}";`;

test.each(["from disk", "served"])(
  "an edit reruns the figure, outlasts a reload, and can be reset, %s",
  async (how) => {
    const { site, page } = await openGreeter();
    if (how === "served")
      await page.goto(`${await host(site.siteFolder)}greeter.html`);
    await retype(page, greet, show("edited"));
    await expectShown(page, ".edits-panel").toBe("edited");
    await expectShown(page).toBe("edited");

    await page.reload();
    await expectShown(page).toBe("edited");
    await expectText(page, `${greet} .badge`).toBe("Edited");
    expect(await page.locator(greet).innerText()).toContain(show("edited"));

    await press(page.locator(greet), "Reset");
    await expectShown(page).toBe("HELLO WORLD");
    await press(page, "Bring my edits back");
    await expectShown(page).toBe("edited");
    await press(page, "Reset all");
    await page.reload();
    await expectShown(page).toBe("HELLO WORLD");
    expect(await page.locator(".badge:visible").count()).toBe(0);
  },
);

test("an edit reaches figures that import the chunk's module", async () => {
  const { site, page } = await openGreeter();
  // From disk, Firefox gives each page a storage of its own.
  const base = await host(site.siteFolder);
  await page.goto(`${base}tools.html`);
  expect(await page.locator("#chunk-aside .edit").count()).toBe(0);
  await retype(page, "#chunk-shouting", "return `${text}!`;");
  await expectShown(page, ".edits-panel").toBe("hello world!");
  await page.goto(`${base}greeter.html`);
  await expectShown(page).toBe("hello world!");
});

test.each([
  [1400, 800],
  [375, 700],
])("the result stays in view at %i px", async (width, height) => {
  const far = greeter.replace(
    "- In a list",
    `${"Some way down.\n\n".repeat(60)}- In a list`,
  );
  const { page } = await openGreeter(
    { "greeter.md": far },
    { viewport: { width, height } },
  );
  await retype(page, greet, show("edited"));
  await expectShown(page, ".edits-panel").toBe("edited");
  const editor = await page.locator(".cm-editor").boundingBox();
  const panel = await page.locator(".edits-panel").boundingBox();
  for (const box of [editor, panel]) {
    expect(box.y).toBeGreaterThanOrEqual(0);
    expect(box.y + box.height).toBeLessThanOrEqual(height + 1);
  }
  const isBeside = editor.x + editor.width <= panel.x;
  expect(isBeside || editor.y + editor.height <= panel.y).toBe(true);
});

test("a new chunk can be added, and its name is completed", async () => {
  const { page } = await openGreeter();
  await press(page.locator(greet), "Edit");
  await press(page, "New chunk");
  await page.keyboard.type("sign off\n");
  await page.keyboard.insertText(show("farewell"));
  await retype(page, greet, "");
  await page.keyboard.press("Delete");
  await page.keyboard.type("<<si");
  await page.getByRole("option", { name: "sign off" }).click();
  await expectShown(page).toBe("farewell");
  await page.reload();
  await expectShown(page).toBe("farewell");
  expect(String(await download(page))).toContain(
    `  <<sign off>>\n  \`\`\`\n\n  \`\`\`ts #"sign off"\n  ${show("farewell")}\n  \`\`\`\n`,
  );
});

test("mistakes show at their line, while the last good program stays", async () => {
  const { page } = await openGreeter();
  await retype(page, greet, show("good"));
  await expectShown(page, ".edits-panel").toBe("good");
  for (const [mistake, message] of [
    ["<<gret>>", "undefined chunk <<gret>>; did you mean <<greet>>?"],
    ["const = 1;", "SyntaxError"],
    ["missing();", "ReferenceError: missing is not defined"],
    ["shout(null);", "TypeError"],
    ["while (true) {}", "does not seem to end"],
  ]) {
    await retype(page, greet, `${show("bad")}\n${mistake}\n// after`);
    await expectText(page, `${greet} .remark`).toContain(message);
    await expectSquiggled(page).toBe(mistake);
    await expectShown(page, ".edits-panel").toBe("good");
    await expectShown(page).toBe("good");
  }
  await retype(page, greet, show("mended"));
  await expectShown(page).toBe("mended");
  await expectText(page, ".remark").toBe("");
  page.errors.length = 0;
});

test("edited code can reach neither the page nor its storage", async () => {
  const { site, page } = await openGreeter();
  await page.goto(`${await host(site.siteFolder)}greeter.html`);
  await retype(
    page,
    greet,
    `for (const reach of [() => parent.document, () => localStorage])
       try { reach(); } catch (cause) { output.append(cause.name, " "); }`,
  );
  await expectShown(page).toBe("SecurityError SecurityError ");
});

describe("an endless loop", () => {
  test("costs no edit, and the page answers after a reload", async () => {
    const { page } = await openGreeter();
    await retype(page, greet, "for (;;) {}");
    await page.reload();
    await expectText(page, `${greet} .draft`).toBe("for (;;) {}");
    await retype(page, greet, show("mended"));
    await expectShown(page).toBe("mended");
    page.errors.length = 0;
  });

  test("that never gave the page back is not started again unasked", async () => {
    const { page } = await openGreeter();
    await retype(page, greet, `await new Promise(() => {});`);
    await expect
      .poll(() => page.evaluate(() => Object.keys(localStorage).join()))
      .toMatch(/^(?=.*running:)(?=.*greet)/);
    await page.reload();
    await expectText(page, ".edits-panel").toMatch(
      /did not finish running.*Run them anyway/s,
    );
    expect(await page.locator("iframe[sandbox]").count()).toBe(0);
    await expectShown(page).toBe("HELLO WORLD");
  });
});

describe("a draft", () => {
  test("of a chunk that has since changed is kept, but not applied", async () => {
    const { site, page } = await openGreeter();
    await retype(page, greet, show("mine"));
    await expectShown(page).toBe("mine");
    await site.weave({ "greeter.md": greeter.replace('"world"', '"again"') });
    await page.reload();
    await expectText(page, `${greet} .chunk-notes`).toMatch(
      /has changed this chunk.*"mine"/s,
    );
    await expectShown(page).toBe("HELLO AGAIN");
    await press(page, "Use my version");
    await expectShown(page).toBe("mine");

    await site.weave({
      "greeter.md": greeter.replace(/(#|<<)greet/g, "$1welcome"),
    });
    await page.reload();
    await expectText(page, ".edits-panel").toMatch(
      /no longer has a place.*"mine"/s,
    );
  });

  test("in format 1 opens, and one from a later format is left alone", async () => {
    const { site, page } = await openGreeter();
    const prefix = `literate-draft:${new URL(site.url("woven/")).pathname}:`;
    const stored = {
      [`${prefix}["literate/tools.md","shouting",0]`]:
        '{"version":1,"path":"literate/tools.md","name":"shouting","occurrence":0,"base":"return text.toUpperCase();\\n","code":"<<quiet>>\\n"}',
      [`${prefix}["literate/tools.md","quiet","new 0"]`]:
        '{"version":1,"path":"literate/tools.md","name":"quiet","occurrence":0,"code":"return text;\\n","added":{"language":"ts","after":{"name":"shouting","occurrence":0}}}',
      [`${prefix}["literate/greeter.md","greet",0]`]: '{"version":2}',
    };
    await page.evaluate((all) => void Object.assign(localStorage, all), stored);
    await page.reload();
    await expectShown(page).toBe("hello world");
    await expectText(page, ".edits-panel").toContain("from a newer version");
    expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject(
      stored,
    );
  });

  test("works without storage, and the reader is told", async () => {
    const { page } = await openGreeter();
    await page.addInitScript(() =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("Access is denied", "SecurityError");
        },
      }),
    );
    await page.reload();
    await retype(page, greet, show("fleeting"));
    await expectShown(page).toBe("fleeting");
    await expectText(page, ".edits-panel").toContain(
      "storage is full or unavailable",
    );
  });
});

test("the download differs only in the edited bytes, and tangles to what ran", async () => {
  const saved = (text) =>
    Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const { site, page } = await openGreeter({ "greeter.md": saved(greeter) });
  const code =
    'const name = "café";\noutput.textContent = shout(`hello ${name}`);';
  await retype(page, greet, code);
  await expectShown(page).toBe("HELLO CAFÉ");
  const bytes = await download(page);
  expect(bytes).toEqual(saved(greeter.replace("world", "café")));
  site.write({ "literate/greeter.md": bytes });
  await site.literate("tangle");
  expect(site.read("dist/src/greeter.ts")).toContain(code);
});

test("edited code still has the packages and styles that it imports", async () => {
  const site = await woven(greeterBook);
  linkPackages(site, "rbush");
  await site.weave({
    "greeter.md": `${greeter.replace("import {", 'import RBush from "rbush";\nimport "./look.css";\nimport {')}
\`\`\`css file=look.css
output { color: rgb(1, 2, 3) }
\`\`\`
`,
  });
  const page = await newPage();
  await page.goto(site.url("greeter.html"));
  await retype(
    page,
    greet,
    "output.append(`${new RBush().all().length} ${getComputedStyle(output).color}`);",
  );
  await expectShown(page).toBe("0 rgb(1, 2, 3)");
});
