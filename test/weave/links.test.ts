import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, project, reported } from "../commands/support.js";
import { fence } from "../tangle/support.js";
import { weaveAll } from "./support.js";

const copiesIn = ({ files }) =>
  [...files.keys()]
    .filter((path) => !/^woven\/(?!linked)|\.html$/.test(path))
    .sort();

test("links to a folder, from the root and to the top lead to pages", async () => {
  const { page, messages } = weaveAll({
    "index.md": "# Front",
    "part/README.md": "# Part\n## Set up",
    "deep/a.md": [
      "[](../part/) [](../part#Set-Up) [](/part/README.md#user-content-set-up) [](/) [](..)",
      "[top](#top) [index](/woven/chunks.html) [made](/made.ts#L1)",
      fence("ts file=made.ts", "1;"),
    ].join("\n"),
  });
  expect(messages).toEqual([]);
  expect((await page("deep/a.html")).links("main > p a")).toEqual([
    "Part -> ../part/README.html",
    "§2.1 Set up -> ../part/README.html#set-up",
    "§2.1 Set up -> ../part/README.html#set-up",
    "Front -> ../index.html",
    "Front -> ../index.html",
    "top -> #top",
    "index -> ../woven/chunks.html",
    "made -> ../woven/files/made.ts.html#L1",
  ]);
});

test("every way of naming a file brings it to the site", async () => {
  const names =
    "a,1.png b.png c.png d.png e.pdf f.png g.png h.png i&j.png k.vtt l.png m.png".split(
      " ",
    );
  const { site, page, messages } = weaveAll(
    {
      "a.md": [
        `<picture><source srcset="a,1.png 1x,/b.png 2x"><IMG SRC=c.png></picture>`,
        `<video poster='d.png'><track src="k.vtt"></video><object data="e.pdf"></object>`,
        `<p style="background: url('/f.png')">text src="no.png"</p>`,
        `<style>p { background: url(g.png) } /* url(no.png) */</style>`,
        `<table><tr><td background="h.png"><img src="i&amp;j.png"></table>`,
        `<!-- <img src="no.png"> --><script>"<img src='no.png'>"</script>`,
        `<link rel="stylesheet" href="css/own.css">`,
        `![x][ref] ![x](made.svg)\n\n[ref]: <m.png?raw=true>`,
        fence("svg file=made.svg", "<svg/>"),
      ].join("\n\n"),
    },
    {
      files: {
        ...Object.fromEntries(names.map((name) => [name, ""])),
        "css/own.css": "a { b: url(../l.png) }",
      },
    },
  );
  expect(messages).toEqual([]);
  expect(copiesIn(site)).toEqual([...names, "css/own.css", "made.svg"].sort());
  expect(await site.files.get("made.svg")()).toBe("<svg/>\n");
  const { all } = await page("a.html");
  expect(all("source")[0].getAttribute("srcset")).toBe("a%2C1.png 1x,b.png 2x");
  expect(all("p[style]")[0].getAttribute("style")).toBe(
    'background: url("f.png")',
  );
});

test("what leads nowhere is reported at its own line", () => {
  const { messages } = weaveAll(
    {
      "a.md": [
        "[x](gone.md) `a",
        "b` [x](gone.md) [x](/gone.md)",
        "",
        "| [x](bare/) |\n| - |\n| [x](/blog/) |",
        "",
        "<div>\n<img srcset='gone.png 2x'>\n<link href=own.css>",
      ].join("\n"),
    },
    { files: { "bare/x.txt": "", "own.css": "@import 'lost.css';" } },
  );
  expect(messages).toEqual([
    "a.md:1:5: error: broken link: there is no file gone.md",
    "a.md:2:8: error: broken link: there is no file gone.md",
    "a.md:2:21: error: broken link: there is no file gone.md",
    "a.md:4:7: warning: broken link: the folder bare has no index.md or README.md",
    "a.md:6:7: warning: broken link: there is no file blog",
    "a.md:9:14: error: broken image: there is no file gone.png",
    "a.md:10:12: error: broken image: own.css names lost.css, which the site cannot have",
  ]);
});

test("nothing outside the project is copied, even through a symbolic link", async () => {
  const made = project({
    "outside.txt": "private",
    "book/logo.png": "",
    "book/literate/next.md": "",
    "book/literate/index.md":
      "[a](../../outside.txt)\n[b](link.txt)\n[c](/../outside.txt)\n![d](/logo.png) [e](/next.md) [f](/literate/next.md)",
  });
  symlinkSync(made.at("outside.txt"), made.at("book/literate/link.txt"));
  const result = await made.node([cli, "weave", "--out", "site"], {
    cwd: made.at("book"),
  });
  expect(
    reported(result).filter((line) => line.startsWith("literate/")),
  ).toEqual([
    "literate/index.md:1:5: warning: broken link: ../outside.txt is outside the project",
    "literate/index.md:2:5: warning: broken link: literate/link.txt is outside the project",
    "literate/index.md:3:5: warning: broken link: ../outside.txt is outside the project",
  ]);
  expect(
    made.list("book/site").filter((path) => /\.(txt|png)$/.test(path)),
  ).toEqual(["woven/linked/logo.png"]);
});

test("no two documents take one page, on any disk", () => {
  const { messages } = weaveAll({
    "a.markdown": "",
    "a.md": "",
    "B.md": "",
    "b.md": "",
  });
  expect(messages).toEqual(
    expect.arrayContaining([
      expect.stringMatching(
        /^a\.md:1:1: error: the site's page a\.html is already taken/,
      ),
      expect.stringMatching(
        /warning: on macOS and Windows, b\.html and B\.html are one page/i,
      ),
    ]),
  );
});
