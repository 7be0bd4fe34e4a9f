import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { project, root } from "./support.js";

const page = readFileSync(join(root, "docs/existing-project.md"), "utf8");
const circle = `export interface Circle {
  radius: number
}

/** In square units. */
export function area({ radius }: Circle): number {
  return 3 * radius ** 2
}
`;

test("the manual's steps lead from src/ to a package that others can use", async () => {
  const manifest = { name: "shapes", version: "1.0.0", type: "module" };
  const compilerOptions = { module: "nodenext", lib: ["es2022"], types: [] };
  const app = project({
    "package.json": JSON.stringify(manifest),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "src/index.ts": 'export { area } from "./shapes/circle.js"\n',
    "src/shapes/circle.ts": circle,
  });
  let printed = "";
  for (const [, language, text] of page.matchAll(/```(\w+)\n([^]*?)```/g)) {
    if (language === "json") {
      const merged = { ...manifest, ...JSON.parse(text) };
      app.write({ "package.json": JSON.stringify(merged) });
      continue;
    }
    for (const line of text.trim().split("\n")) {
      if (line.includes("stitch")) {
        app.write({ "src/shapes/circle.ts": circle.replace("3", "Math.PI") });
      }
      const [command, ...args] = line.replace("npx ", "").split(" ");
      const result = await (command === "literate"
        ? app.literate(...args)
        : app.run(command, args));
      expect(result.status, `${line}\n${result.stderr}`).toBe(0);
      printed += result.stdout;
    }
  }
  expect(printed).toContain("src: nothing to change");

  const user = project({
    "node_modules/shapes/.keep": "",
    "use.mts": 'import { area } from "shapes";\narea({ radius: 1 });',
  });
  const unpack = ["--strip-components=1", "-C", "node_modules/shapes"];
  await user.run("tar", ["xzf", app.at("shapes-1.0.0.tgz"), ...unpack]);
  const use =
    'import("shapes").then((m) => console.log(m.area({ radius: 1 })))';
  expect((await user.node(["-e", use])).stdout).toBe(`${Math.PI}\n`);

  const { file, start } = definitionOf(user.at("use.mts"), 2, 1);
  expect(file).toBe(user.at("node_modules/shapes/literate/shapes/circle.md"));
  const line = readFileSync(file, "utf8").split("\n")[start.line - 1];
  expect(line.slice(start.offset - 1)).toBe(
    "area({ radius }: Circle): number {",
  );
});

/** Asks the server behind editors, which is what follows a declaration's map. */
function definitionOf(file, line, offset) {
  const silent = new Proxy({}, { get: () => () => false });
  const unwatched = () => ({ close() {} });
  const session = new ts.server.Session({
    host: {
      ...ts.sys,
      write() {},
      watchFile: unwatched,
      watchDirectory: unwatched,
      setTimeout() {},
      clearTimeout() {},
    },
    cancellationToken: ts.server.nullCancellationToken,
    byteLength: Buffer.byteLength,
    hrtime: process.hrtime,
    logger: silent,
  });
  const ask = (command, args) =>
    session.executeCommand({ command, arguments: args }).response;
  const options = { module: "nodenext", noLib: true };
  ask("compilerOptionsForInferredProjects", { options });
  ask("open", { file });
  return ask("definition", { file, line, offset })[0];
}
