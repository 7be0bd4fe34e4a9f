import { availableParallelism } from "node:os";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { cli, project } from "../commands/support.js";
import { fence } from "../tangle/support.js";

const tools = `# Tools\n\n${fence("ts #*", 'import { size } from "sizes";', "/** Big. */", "export function big() {", "  return Math.sqrt(size);", "}")}`;
const figure = (name) =>
  `![x](run:${name})\n\n${fence(`ts #${name}`, 'import { big } from "./tools.js";', `document.title = "${name}" + big();`)}`;

/** Says on standard error which of the slow libraries a weave has loaded. */
const probe = `process.on("exit", () => console.error(
  ["typescript", "vite"].filter((name) => Object.keys(require.cache).some((file) => file.includes("/node_modules/" + name + "/"))).join()));`;

function siteIn(made, folder) {
  return Object.fromEntries(
    made.list(folder).map((path) => [path, made.read(`${folder}/${path}`)]),
  );
}

test("a weave after a change of prose compiles nothing, and gives a cold weave's bytes", async () => {
  const made = project({
    "probe.cjs": probe,
    "node_modules/sizes/index.js": "export const size = 1234;",
    "node_modules/sizes/index.d.ts": "export const size: 1234;",
    "literate/tools.md": tools,
    "literate/a.md": figure("one") + figure("two") + figure("*"),
  });
  const weave = async (out = "site", ...words) => {
    const { stderr, status } = await made.node([
      "-r",
      "./probe.cjs",
      cli,
      "weave",
      "--out",
      out,
      ...words,
    ]);
    expect(status, stderr).toBe(0);
    return stderr.trim();
  };

  expect(await weave()).toBe("typescript,vite");
  made.write({
    "literate/tools.md": tools.replace("\n\n", "\n\nMore\nprose.\n\n"),
  });
  expect(await weave()).toBe("");
  expect(await weave("cold", "--force")).toBe("typescript,vite");
  const site = siteIn(made, "site");
  expect(site).toEqual(siteIn(made, "cold"));

  const holders = Object.keys(site).filter(
    (path) =>
      /^(run|woven\/shared)\/.*js$/.test(path) && site[path].includes("sqrt"),
  );
  expect(holders).toEqual([
    "run/a.js",
    expect.stringContaining("woven/shared/"),
  ]);
  for (const path of holders) {
    const lines = site[path].slice(0, site[path].indexOf("sqrt")).split("\n");
    const map = new TraceMap(site[`${path}.map`], `site/${path}`);
    const { source, line } = originalPositionFor(map, {
      line: lines.length,
      column: lines.at(-1).length,
    });
    const text =
      map.sourcesContent[map.resolvedSources.indexOf(source)] ??
      site[source.replace("site/", "")];
    expect(text.split("\n")[line - 1]).toContain("Math.sqrt");
  }

  made.write({
    "node_modules/sizes/index.js": "export const size = 5678;",
    "node_modules/sizes/index.d.ts": "export const size: 5678;",
  });
  await weave();
  expect(made.read("site/run/a.js")).toContain("5678");
  expect(made.read("site/tools.html")).toContain("const size: 5678");
});

test("a large book's types are read in a second process, and give the same site", async () => {
  const figures = Array.from({ length: 30 }, (_, i) => figure(`f${i}`));
  const made = project({
    "probe.cjs": probe,
    "node_modules/sizes/index.js": "export const size = 1234;",
    "node_modules/sizes/index.d.ts": "export const size: 1234;",
    "literate/tools.md": tools,
    "literate/a.md": figures.join(""),
  });
  const woven = await made.node([
    "-r",
    "./probe.cjs",
    cli,
    "weave",
    "--out",
    "apart",
  ]);
  expect(woven.status, woven.stderr).toBe(0);
  if (availableParallelism() > 1) expect(woven.stderr).toMatch(/^vite$/m);
  // It checks the types itself, and so has them at hand.
  expect((await made.literate("build", "--force")).status).toBe(0);
  expect(siteIn(made, "apart")).toEqual(siteIn(made, "dist/site"));
  expect(made.read("apart/a.html")).toContain("function big(): number");
});
