import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { useBrowser } from "../browser/support.js";
import { project, root, run } from "../commands/support.js";

const newPage = useBrowser();
const slow = { timeout: 900_000 };
const quietly = "--prefer-offline --no-audit --no-fund";

async function sh(line, cwd) {
  const { status, stdout, stderr } = await run(line, [], { cwd, shell: true });
  expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** What git would have of the working tree, as a repository of its own. */
async function repository() {
  const copy = project();
  const listed = await sh("git ls-files -zco --exclude-standard", root);
  for (const path of listed.split("\0")) {
    const file = join(root, path);
    if (path && existsSync(file)) cpSync(file, copy.at(path));
  }
  const author = "-c user.name=test -c user.email=test@example.invalid";
  await sh(
    `git init -q && git add -A && git ${author} -c commit.gpgsign=false commit -qm copy`,
    copy.folder,
  );
  return copy;
}

const sources = {
  // npm would run `prepare`, but dist/lib, dist/types and the rest are made already.
  async tarball() {
    const { folder, list, at } = project();
    await sh(`npm pack --ignore-scripts --pack-destination "${folder}"`, root);
    return at(list()[0]);
  },
  "git URL": async () => `git+${pathToFileURL((await repository()).folder)}`,
};

const usesAllThree = `
import { Stage } from "literate-drag-and-drop";
import { tangle } from "literate-drag-and-drop/tools";
import literate from "literate-drag-and-drop/vite";

const { files } = tangle({ "a.md": "~~~ts #*\\nran();\\n~~~" });
console.log(typeof Stage, files[0]?.text.trim(), literate().name);

export function mistakes(): void {
  // @ts-expect-error
  new Stage(1);
  // @ts-expect-error
  tangle(1);
  // @ts-expect-error
  literate(1);
}
`;

test.for(Object.keys(sources))("installed from a %s", slow, async (kind) => {
  const app = project({ "package.json": "{}", "use.mts": usesAllThree });
  await sh(`npm install ${quietly} "${await sources[kind]()}"`, app.folder);
  const said = await sh("npx --no literate init .", app.folder);
  const [, extension] = /--install-extension "(.*)"/.exec(said);
  expect(extension).toBe(
    "node_modules/literate-drag-and-drop/dist/literate.vsix",
  );
  expect(existsSync(app.at(extension))).toBe(true);
  await sh("npx --no literate build", app.folder);

  const page = await newPage();
  await page.goto(pathToFileURL(app.at("dist/site/index.html")).href);
  const button = page.frameLocator("figure iframe").getByRole("button");
  await button.click();
  await expect.poll(() => button.textContent()).toBe("Clicks: 1");

  const tsc = "node node_modules/typescript/bin/tsc";
  await sh(
    `${tsc} --strict --module nodenext --types node use.mts`,
    app.folder,
  );
  expect(await sh("node use.mjs", app.folder)).toBe(
    "function ran(); literate\n",
  );

  app.write({ "hello.md": '~~~ts #*\nconsole.log("hello" as string);\n~~~' });
  expect(await sh("npx --no literate run hello.md", app.folder)).toBe(
    "hello\n",
  );
});
