import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { weaveAll } from "./support.js";

test("the front page's list gives the order, and a part's that of its folder", async () => {
  const { page } = weaveAll(
    {
      "a.md": "# Unlisted",
      "index.md":
        "# Book\n\nSee [the last](last.md).\n\n- [](part/index.md)\n- [](last.md)",
      "last.md": "# Last",
      "part/index.md": "# Part\n\n1. [](z.md)\n2. [](y.md)",
      "part/y.md": "# Y",
      "part/z.md": "# Z",
    },
    {
      manual: {
        "how.md": `# How\n${fence("ts #*", "<<shown, not tangled>>")}`,
      },
    },
  );
  const y = await page("part/y.html");
  expect(y.texts("nav.contents a")).toEqual([
    "Front page",
    "Part",
    "1 Z",
    "2 Y",
    "3 Last",
    "4 Unlisted",
    "How",
  ]);
  expect((await page("last.html")).texts("nav.contents a")).toEqual([
    "Front page",
    "Part",
    "3 Last",
    "4 Unlisted",
    "How",
  ]);
  expect(y.links(".neighbours a")).toEqual([
    "Previous Z -> z.html",
    "Next Last -> ../last.html",
  ]);
  expect((await page("manual/how.html")).texts("pre")).toEqual([
    "<<shown, not tangled>>",
  ]);
});

test("only programs for a browser get a page under run/", () => {
  const { site } = weaveAll({
    "page.md": fence("ts #*", "document.title = 'x';"),
    "library.md": fence("ts #*", "export const title = () => document.title;"),
    "script.md": fence("ts #*", "console.log('document.title');"),
  });
  const programs = [...site.files.keys()].filter((path) =>
    /^run.*html$/.test(path),
  );
  expect(programs).toEqual(["run/page.html"]);
});

test("broken links are reported at their place", () => {
  const { messages } = weaveAll({
    "a.md": [
      "## Setting up\n",
      "[x](#seting-up) [x](b.md) ![x](gone.png) [x](#zzz)",
      "`<<greting>>` `<<name>>` `@<<greting>>` `<<...>>`\n",
      fence("ts #greeting file=g.ts", "1;"),
    ].join("\n"),
  });
  expect(messages).toEqual([
    "a.md:3:5: error: broken link: a.md has no section, chunk or figure #seting-up; did you mean #setting-up?",
    "a.md:3:21: error: broken link: there is no file b.md",
    "a.md:3:32: error: broken image: there is no file gone.png",
    "a.md:3:46: error: broken link: a.md has no section, chunk or figure #zzz",
    "a.md:4:2: error: broken chunk link: there is no <<greting>>; did you mean <<greeting>>?",
    "a.md:4:16: warning: broken chunk link: there is no <<name>>; write @<<name>> to mean the text",
  ]);
});

test("a document cannot take the place of another page", () => {
  const { messages } = weaveAll({ "woven/chunks.md": "# Mine" });
  expect(messages).toEqual([
    expect.stringContaining("woven/chunks.html is already taken"),
  ]);
});

test("a program that cannot be bundled is reported in the Markdown", async () => {
  const { site } = weaveAll({
    "a.md": `![x](run:*)\n\n${fence("ts #*", "1;", 'import "node:fs";')}`,
  });
  await expect(site.files.get("run/a.js")()).rejects.toMatchObject({
    diagnostics: [
      {
        path: "a.md",
        line: 5,
        message: expect.stringContaining("a browser has no node:fs"),
      },
    ],
  });
});

test("names link across documents, into the indexes and to the API", async () => {
  const { page } = weaveAll(
    {
      "a.md": `# A\n${fence("ts #*", "/** Holds things. */", "export class Box {", "  <<size>>", "}")}${fence("ts #size", "/** In litres. */", "size(): number { return 1; }")}`,
      "b.md": `# B\n${fence("ts #*", 'import { Box } from "./a.js";', "new Box().size();")}`,
    },
    { typed: true },
  );
  expect((await page("b.html")).links("main [data-card]")).toEqual([
    "Box -> a.html#chunk-main",
    "Box -> a.html#chunk-main",
    "size -> a.html#chunk-size",
  ]);
  const index = await page("woven/identifiers.html");
  expect(index.links("main a")).toContain("size -> ../a.html#chunk-size");
  const api = await page("woven/api.html");
  expect(api.texts(".api-item :is(pre, p)")).toEqual(
    expect.arrayContaining([
      "class Box",
      "Holds things.",
      "size(): number",
      "In litres.",
    ]),
  );
  expect(api.links(".api-source")).toContain("<size> -> ../a.html#chunk-size");
});

test("a name's card has its narrowed type, and the overload that is called", async () => {
  const code = [
    "function twice(x: number): number;",
    "/** Of text. */",
    "function twice(x: string): string;",
    "function twice(x: never): unknown { return x; }",
    "export class Box { size?: number; }",
    "export const label = (name: string | null) => name && twice(name) + new Box().size;",
  ];
  const { page } = weaveAll(
    { "a.md": fence("ts #*", ...code) },
    { typed: true },
  );
  const { all, texts } = await page("a.html");
  const cards = JSON.parse(texts("#woven-cards")[0]);
  expect(
    all("[data-card]")
      .slice(-6)
      .map(({ dataset }) => cards[dataset.card].slice(0, 2).join("")),
  ).toEqual([
    "(parameter) name: string | null",
    "(parameter) name: string | null",
    "function twice(x: string): string (+1 overload)<p>Of text.</p>",
    "(parameter) name: string",
    expect.stringContaining("Box"),
    "(property) Box.size?: number | undefined",
  ]);
});

test("the API reference gives a method's type bounds as they are written", async () => {
  const code = [
    "export class Box<T extends object> {",
    "  put<U extends T>(item: U): U { return item; }",
    "}",
  ];
  const { page } = weaveAll(
    { "a.md": fence("ts #*", ...code) },
    { typed: true },
  );
  expect((await page("woven/api.html")).texts(".api-member pre")).toContain(
    "put<U extends T>(item: U): U",
  );
});

test("the manual is in the order of its own index", async () => {
  const manual = {
    "m/a.md": "# A",
    "m/b.md": "# B",
    "m/index.md": "# M\n\n[](b.md) [](a.md)",
  };
  const { page } = weaveAll({ "x.md": "# X" }, { manual });
  expect((await page("x.html")).texts("nav.contents a")).toEqual([
    "X",
    "M",
    "B",
    "A",
  ]);
});

test("the API marks optional methods, names patterns and links an overloaded function once", async () => {
  const code = [
    "export interface Point { x: number; near?(other: Point): boolean }",
    "export function left({ x }: Point): number;",
    "export function left(x: number): number;",
    "export function left(it: Point | number) { return 0; }",
  ];
  const { page } = weaveAll(
    {
      "a.md":
        fence("ts #*", ...code, "<<more>>") + fence("ts #more", "// more"),
    },
    { typed: true },
  );
  expect((await page("woven/api.html")).texts(".api-item pre")).toEqual(
    expect.arrayContaining([
      "near?(other: Point): boolean",
      "function left(point: Point): number",
    ]),
  );
  const [trail] = (await page("a.html")).texts(".chunk-trail");
  expect(trail).toBe("Tangles to a.ts API: Point, x, near, left");
  expect((await page("woven/chunks.html")).texts("main h2")).toEqual([
    "M",
    "Symbols",
  ]);
});

test("the API links a class's base, and no type parameter", async () => {
  const code = [
    "export class View {}",
    "export class Panel extends View {}",
    "export interface Start<View> { at(view: View): Panel }",
  ];
  const { page } = weaveAll(
    { "a.md": fence("ts #*", ...code) },
    { typed: true },
  );
  expect(
    (await page("woven/api.html"))
      .links(".api-item pre a")
      .filter((link) => link.startsWith("View")),
  ).toEqual(["View -> #View"]);
});
