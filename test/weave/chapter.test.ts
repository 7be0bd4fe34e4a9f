import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { lone, weaveAll } from "./support.js";

test("sections are numbered, and the contents list their chunks", async () => {
  const page = await lone(
    `# Title\n## One\n${fence("ts #*", "<<step>>")}#### Deep\n## Two\n${fence("ts #step", "1;")}`,
  );
  expect(page.texts("main :is(h1, h2, h3)")).toEqual([
    "Title",
    "1 One",
    "1.1 Deep",
    "2 Two",
  ]);
  expect(page.links("page-contents a")).toEqual([
    "1 One -> #one",
    "<*> -> #chunk-main",
    "1.1 Deep -> #deep",
    "2 Two -> #two",
    "<step> -> #chunk-step",
  ]);
});

test("a chunk's pieces link to their users and to each other", async () => {
  const { page } = weaveAll({
    "a.md": `# A\n${fence("ts #*", "<<step>>")}${fence("ts #step", "1;")}`,
    "b.md": `# B\n${fence("ts #a.md::step", "2;")}`,
  });
  const [a, b] = [await page("a.html"), await page("b.html")];
  expect(a.texts(".chunk-title")).toEqual(["<*> ::=", "<step> ::="]);
  expect(a.links("main > .chunk .ref")).toEqual(["<<step>> -> #chunk-step"]);
  expect(a.links("#chunk-step .chunk-trail a")).toEqual([
    "<*> -> #chunk-main",
    "Next piece (B) -> b.html#chunk-a-md-step",
  ]);
  expect(b.texts(".chunk-title")).toEqual(["<step> +="]);
  expect(b.links(".chunk-trail a")).toContain(
    "Previous piece (A) -> a.html#chunk-step",
  );
});

test("code is highlighted, even a lone method, and keeps its text", async () => {
  const code = [
    "draw(size: number): void {",
    '  return "<b>"; // & so on',
    "}",
  ];
  const page = await lone(
    fence("ts #*", ...code) + fence("unheard-of", "<plain>"),
  );
  expect(page.texts("pre")).toEqual([code.join("\n"), "<plain>"]);
  expect(page.texts("pre .f")).toEqual(["draw"]);
  expect(page.texts("pre .k")).toEqual(["return"]);
  expect(page.texts("pre .c")).toEqual(["// & so on"]);
});

test("a lone method is highlighted when it takes a function", async () => {
  const code = ["on<K>(", "  handler: (kind: K) => void,", "): Stop {}"];
  const page = await lone(fence("ts #*", ...code));
  expect(page.texts("pre .t")).toEqual(["K", "K", "void", "Stop"]);
});

test("style sheets and other languages are highlighted too", async () => {
  const page = await lone(
    fence("css", "width: 2px; /* a */") + fence("python", "return 3 # b"),
  );
  expect(page.texts("pre .n").join("")).toBe("2px3");
  expect(page.texts("pre .c")).toEqual(["/* a */", "# b"]);
});

test("figures are numbered, and an empty link takes its target's label", async () => {
  const text = `# T\n## Intro\n\n![Still](p.svg){#fig:p}\n\n![Live](run:demo)\n\nSee [](#figure-demo), [](#intro), \`<<demo>>\`, a.md and https://example.org.\n\n${fence("ts #demo", "1;")}`;
  const page = await lone(text, { files: { "p.svg": "<svg/>" } });
  expect(page.texts("figcaption")).toEqual(["Figure 1 Still", "Figure 2 Live"]);
  expect(page.all("iframe")[0].getAttribute("src")).toBe("run/a.demo.html");
  expect(page.links("main > p a")).toEqual([
    "Figure 2 -> #figure-demo",
    "§1 Intro -> #intro",
    "<<demo>> -> #chunk-demo",
    "https://example.org -> https://example.org",
  ]);
});

test("a footnote stands where it is cited, as a margin note", async () => {
  const page = await lone("Text[^a] goes on.\n\n[^a]: A *note*[^a].\n");
  expect(page.texts("main > p .note")).toEqual(["A note."]);
});
