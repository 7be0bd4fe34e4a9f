import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ensureChromium } from "./browser/chromium.js";

const root = resolve(import.meta.dirname, "..");

/** The slow parts of dist/, each made only for tests that mention it. */
const slowParts = {
  site: /siteUrl\(|dist\/site/,
  lib: /dist\/lib/,
  types: /dist\/types/,
  vscode: /literate\.vsix/,
};

/** Vitest's global set-up: brings dist/ up to date for the tests that will run. */
export default function setup(project) {
  const prepare = (testFiles) => {
    const code = codeOf(testFiles);
    if (/useBrowser|launchChromium/.test(code)) ensureChromium();
    const parts = Object.keys(slowParts).filter((part) =>
      slowParts[part].test(code),
    );
    const build = [
      "--import",
      "tsx",
      "tools/package/build.ts",
      "src",
      ...parts,
    ];
    execFileSync(process.execPath, build, { cwd: root, stdio: "inherit" });
  };
  prepare(project.vitest.state.getPaths());
  project.onTestsRerun((tests) => prepare(tests.map((each) => each.moduleId)));
}

/** The text of the tests and their helpers, but for the one that all share. */
function codeOf(testFiles) {
  const files = new Set(testFiles);
  let code = "";
  for (const file of files) {
    if (file === resolve(root, "test/browser/support.ts")) continue;
    const text = readFileSync(file, "utf8");
    code += text;
    for (const [, stem] of text.matchAll(/from "(\.[^"]*)\.js"/g)) {
      const helper = resolve(dirname(file), `${stem}.ts`);
      if (helper.startsWith(import.meta.dirname) && existsSync(helper)) {
        files.add(helper);
      }
    }
  }
  return code;
}
