import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { lone, weaveAll } from "./support.js";

test("a task is a box that is named by its text", async () => {
  const page = await lone(
    "- [ ] one\n- [X] *two*\n- [ ]three\n- \\[x] four\n\n[x] five",
  );
  const boxes = page.all("main input[type=checkbox][disabled]");
  expect(
    boxes.map((each) => [each.getAttribute("aria-label"), each.checked]),
  ).toEqual([
    ["one", false],
    ["two", true],
  ]);
  expect(page.texts("main li")).toEqual(["one", "two", "[ ]three", "[x] four"]);
});

test("one tilde or two strike through", async () => {
  const page = await lone(
    "~a~ ~~b *c*~~ [~d~](#) x ~~~e~~~ ~f~~\n\n~5 ms to ~10 ms in ~/x",
  );
  expect(page.texts("del")).toEqual(["a", "b c", "d"]);
});

test("bare addresses are links, and names of files are not", async () => {
  const page = await lone(
    "(www.example.com/a_(b)), me@example.com. index.md //x.org `www.a.org`",
  );
  expect(page.links("main a")).toEqual([
    "www.example.com/a_(b) -> http://www.example.com/a_(b)",
    "me@example.com -> mailto:me@example.com",
  ]);
});

test("an address ends before the markup around it", async () => {
  const page = await lone(
    "~~www.a.org~~ **https://b.org/_x_/y**, [see https://c.org](#) www.d.org[^n]\n\n[^n]: x",
  );
  expect(page.links("main a")).toEqual([
    "www.a.org -> http://www.a.org",
    "https://b.org/_x_/y -> https://b.org/_x_/y",
    "see https://c.org -> #",
    "www.d.org -> http://www.d.org",
  ]);
  expect(page.texts("del, strong")).toEqual([
    "www.a.org",
    "https://b.org/_x_/y",
  ]);
});

test("a tag that would swallow the page is text, unless it is closed", async () => {
  const page = await lone(
    "The <title> tag.\n\n<textarea>x</textarea>\n\nMore.",
  );
  expect(page.texts("main > :is(p, textarea)")).toEqual([
    "The <title> tag.",
    "x",
    "More.",
  ]);
});

test("emoji are known by name", async () => {
  const page = await lone("## :tada: New\n\n:+1: `:x:` 10:100:5 :constructor:");
  expect(page.texts("#tada-new, main > p")).toEqual([
    "1 🎉 New",
    "👍 :x: 10:100:5 :constructor:",
  ]);
});

test("an alert holds all of its quote, even another", async () => {
  const page = await lone("> [!TIP]\n> > inner\n>\n> after\n\noutside");
  expect(page.texts(".aside p")).toEqual(["Tip", "inner", "after"]);
});

test("a note is cited in any case, and keeps its number", async () => {
  const page = await lone(
    "a[^Big] b[^2] c[^big] d[^none]\n\n[^big]: first\n[^2]: second\n[^BIG]: again",
  );
  expect(page.texts(".note")).toEqual(["first", "second", "first"]);
  expect(page.texts(".note-mark")).toEqual(["1", "2", "1"]);
  expect(page.texts("main > p")[0]).toContain("d[^none]");
});

test("a note that holds blocks goes to the foot of the page", async () => {
  const page = await lone(
    "Text[^a] goes on.\n\n[^a]: A list:\n\n    - one\n    - two\n",
  );
  expect(page.texts("main > p")).toEqual(["Text1 goes on."]);
  expect(page.links("sup a")).toEqual(["1 -> #woven-footnote-1"]);
  expect(page.texts("#woven-footnote-1 li")).toEqual(["one", "two"]);
  expect(page.links(".footnotes a")).toEqual([
    "Back to the text -> #woven-note-1",
  ]);
});

test("HTML in a heading is markup, unless it can only be meant as text", async () => {
  const page = await lone(
    '# <em>T</em> `x`\n## Press <kbd>Ctrl</kbd>\n## <a name="old"></a>Area\n## Array<T>\n## The <img> tag',
  );
  expect(page.texts("main :is(h1, h2)")).toEqual([
    "T x",
    "1 Press Ctrl",
    "2 Area",
    "3 Array<T>",
    "4 The <img> tag",
  ]);
  expect(page.texts("main :is(h1, h2) :is(em, code, kbd)")).toEqual([
    "T",
    "x",
    "Ctrl",
  ]);
  expect(page.texts("title")).toEqual(["T x"]);
});

test.each([
  ["## Press <kbd>Ctrl</kbd>", ["press-ctrl", "press-kbdctrlkbd"]],
  ["## In m²", ["in-m", "in-m²"]],
  ["## Array<T>", ["array", "arrayt"]],
  ["## ?!", ["section"]],
  ["## A\n## A\n## A 1", ["a", "a-1", "a-1-1"]],
  ['## What\'s "new" & `old`', ["whats-new--old"]],
  ["## Own {#mine}", ["mine"]],
  ['<h2 align="center">In <b>raw</b> HTML</h2>', ["in-raw-html"]],
])(
  "%j has GitHub's anchor, and any that sites were published with",
  async (text, ids) => {
    const links = ids.map((id) => `[x](#${id})`).join(" ");
    const { page, messages } = weaveAll({ "a.md": `${text}\n\n${links}` });
    expect(
      (await page("a.html")).all("main [id]:not(script)").map(({ id }) => id),
    ).toEqual(ids);
    expect(messages).toEqual([]);
  },
);

test("the side bar folds chunks under the section that they are in", async () => {
  const page = await lone(
    `${fence("ts #*", "<<a>>", "<<b>>")}## One\n${fence("ts #a", "1;")}### Two\n#### Deep\n${fence("ts #b", "2;")}`,
  );
  expect(page.texts("page-contents > ul > li > a")).toEqual([
    "1 One",
    "1.1 Two",
  ]);
  expect(page.texts("page-contents details:not([open]) ul")).toEqual([
    "<*>",
    "<a>",
    "<b>",
  ]);
});

test("a chunk in a note is shown once, even if nothing cites the note", async () => {
  const note = (label) =>
    `[^${label}]: Code:\n\n${fence(`ts #${label}`, "1;").replace(/^(?=.)/gm, "    ")}\n`;
  const page = await lone(`x[^a] y[^a]\n\n${note("a")}${note("b")}`);
  expect(page.all(".footnotes .chunk").map(({ id }) => id)).toEqual([
    "chunk-a",
    "chunk-b",
  ]);
});
