// dist/lib as a package of its own, installed outside the checkout.
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { onScreen } from "../browser/pixels.js";
import { useBrowser } from "../browser/support.js";
import { project, root, run } from "../commands/support.js";

const newPage = useBrowser();

async function sh(line, cwd) {
  const { status, stdout, stderr } = await run(line, [], { cwd, shell: true });
  expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Serves a folder on loopback until the test ends, and returns its address. */
async function serve(folder) {
  const server = createServer(({ url }, response) => {
    const file = join(folder, url);
    if (!existsSync(file)) return response.writeHead(404).end();
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(200, { "content-type": type }).end(readFileSync(file));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

const usesBothEntries = `
import * as modules from "literate-drag";
import * as bundled from "literate-drag/literate-drag.min.js";

const names = (library: object) => Object.keys(library).join();
console.log(typeof modules.Stage, names(modules) === names(bundled));

export function mistake(): void {
  // @ts-expect-error
  new modules.Stage(1);
}
`;

test("the library installs alone in under 2 MB, for Node, tsc and a plain page", async () => {
  const app = project({ "package.json": "{}", "use.mts": usesBothEntries });
  const pack = `npm pack --silent "${join(root, "dist/lib")}"`;
  const tarball = (await sh(pack, app.folder)).trim();
  const quietly = "--prefer-offline --no-audit --no-fund";
  await sh(`npm install ${quietly} ./${tarball}`, app.folder);

  const modules = app.at("node_modules");
  const installed = readdirSync(modules).filter((name) => name[0] !== ".");
  // quickselect is rbush's own one dependency.
  expect(installed).toEqual(["literate-drag", "quickselect", "rbush"]);
  const files = readdirSync(modules, { recursive: true });
  const sizes = files.map((path) => statSync(join(modules, path)).size);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(2_000_000);

  const read = (path) =>
    readFileSync(join(modules, "literate-drag", path), "utf8");
  const { sources, sourcesContent } = JSON.parse(read("drag/stage.js.map"));
  const chapter = sources.findIndex((name) => name.endsWith("/stage.md"));
  expect(sourcesContent[chapter]).toContain("export class Stage");
  expect(read("literate-drag.min.js")).not.toMatch(/\/\*\*|^\s+return /m);

  const tsc = `node "${join(root, "node_modules/typescript/bin/tsc")}"`;
  await sh(`${tsc} --strict --module nodenext use.mts`, app.folder);
  expect(await sh("node use.mjs", app.folder)).toBe("function true\n");

  app.write({ "index.html": /```html\n(.*?)```/s.exec(read("README.md"))[1] });
  const page = await newPage();
  const scripts = [];
  page.on("request", (request) => {
    if (request.resourceType() === "script") scripts.push(request.url());
  });
  await page.goto(`${await serve(app.folder)}/index.html`);
  const { drag, colorsAt } = onScreen(page, page.locator("canvas"), 400);
  await drag([50, 50], [250, 150]);
  await expect
    .poll(() => colorsAt([50, 50], [250, 150]))
    .toEqual(["white", "navy"]);
  expect(scripts).toHaveLength(1);
});
