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
  const siteIn = (folder) =>
    Object.fromEntries(
      made.list(folder).map((path) => [path, made.read(`${folder}/${path}`)]),
    );

  expect(await weave()).toBe("typescript,vite");
  made.write({
    "literate/tools.md": tools.replace("\n\n", "\n\nMore\nprose.\n\n"),
  });
  expect(await weave()).toBe("");
  expect(await weave("cold", "--force")).toBe("typescript,vite");
  const site = siteIn("site");
  expect(site).toEqual(siteIn("cold"));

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
