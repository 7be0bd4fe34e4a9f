import { spawn } from "node:child_process";
import { get } from "node:http";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { useBrowser } from "../browser/support.js";
import { cli, project, reported } from "../commands/support.js";
import { fence } from "../tangle/support.js";

const newPage = useBrowser();

const files = {
  "vite.config.mjs":
    'export default { define: { NAME: JSON.stringify("defined") } };',
  "tsconfig.json": JSON.stringify({
    compilerOptions: { paths: { "@/*": ["./src/*"] } },
  }),
  ".env": "VITE_WORD=environment",
  "src/relay.ts": 'export { word } from "../literate/word.js";',
  "src/private.ts": "export const secret = 1;",
  "notes.txt": "private",
  "literate/word.md": fence("ts #first", 'export const word = "relayed";'),
  "literate/index.md":
    "![All of it.](run:*)\n\n" +
    fence(
      "ts #*",
      'import { word } from "@/relay";',
      'import shader from "./paint.glsl?raw";',
      'import Job from "./job.ts?worker";',
      'import "./look.css";',
      "const words = [word, NAME, import.meta.env.VITE_WORD, shader.trim()];",
      "const named = (_, { name }) => void words.push(name);",
      "class A { @named decorated() {} }",
      'for (const job of [new Job(), new Worker(new URL("./job.ts", import.meta.url), { type: "module" })]) {',
      "  job.onmessage = ({ data }) => document.body.append(` ${data}`);",
      "}",
      "const picture = new Image();",
      'picture.src = new URL("./dot.svg", import.meta.url).href;',
      "await picture.decode();",
      'document.body.prepend([...words, picture.width, getComputedStyle(document.body).order].join(" "));',
    ) +
    fence("glsl file=paint.glsl", "shader") +
    fence("css file=look.css", '@import "./base.css";') +
    fence("css file=base.css", "body { order: 5 }") +
    fence(
      "svg file=dot.svg",
      '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>',
    ) +
    fence(
      "ts file=job.ts",
      'import { word } from "./word.js";',
      "postMessage(word.length);",
    ),
};

async function expectShown(url) {
  const page = await newPage();
  const requests = [];
  page.on(
    "response",
    (response) => response.ok() && requests.push(response.url()),
  );
  await page.goto(url);
  await expect
    .poll(() => page.innerText("body"))
    .toBe("relayed defined environment shader decorated 7 5 7 7");
  return requests;
}

test("a woven figure goes by the project's Vite configuration and tsconfig", async () => {
  const app = project(files);
  expect(await app.literate("weave", "--out=site")).toMatchObject({
    status: 0,
    stderr: "",
  });
  await expectShown(pathToFileURL(app.at("site/run/index.html")).href);
});

// Linux answers on all of 127.0.0.0/8, so a second address can play another machine.
test.runIf(process.platform === "linux")(
  "so does dev, which gives other machines nothing else",
  async () => {
    const app = project(files);
    const server = spawn(process.execPath, [cli, "dev", "--port", "0"], {
      cwd: app.folder,
    });
    onTestFinished(() => void server.kill());
    let printed = "";
    server.stdout.on("data", (text) => (printed += text));
    await expect.poll(() => printed).toContain("http://");
    const [origin] = /http:\/\/[\d.:]+/.exec(printed);
    const requests = await expectShown(`${origin}/run/index.html`);
    const statusFromAfar = (url) =>
      new Promise((done, fail) => {
        get(url, { localAddress: "127.0.0.2" }, (response) =>
          done(response.resume().statusCode),
        ).on("error", fail);
      });
    for (const url of requests.filter((each) => each.startsWith(origin)))
      expect([url, await statusFromAfar(url)]).toEqual([url, 200]);
    for (const path of [
      "notes.txt",
      "notes.txt?raw",
      "src/private.ts",
      "tsconfig.json",
      `@fs${app.at("notes.txt")}`,
    ])
      expect([path, await statusFromAfar(`${origin}/${path}`)]).toEqual([
        path,
        404,
      ]);
  },
);

test("a figure that needs Node is an error at the import", async () => {
  const app = project({
    "literate/a.md": `![It](run:*)\n\n${fence("ts #*", 'import "crypto";')}`,
  });
  expect(reported(await app.literate("weave"))).toEqual([
    "literate/a.md:4:9: error: cannot bundle this program: a browser has no crypto",
  ]);
});
