import { spawn } from "node:child_process";
import { get } from "node:http";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { useBrowser } from "../browser/support.js";
import { cli, project, reported } from "../commands/support.js";
import { fence } from "../tangle/support.js";
import { tsconfig } from "./support.js";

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

/** Starts `literate dev`, under the commands in `before` if there are any. */
async function serve(cwd, paths = [], before = []) {
  const [command, ...args] = [
    ...before,
    process.execPath,
    cli,
    "dev",
    ...paths,
    "--port",
    "0",
  ];
  const server = spawn(command, args, { cwd });
  onTestFinished(() => void server.kill());
  let printed = "";
  for (const stream of [server.stdout, server.stderr])
    stream.on("data", (text) => (printed += text));
  await expect.poll(() => printed).toContain("http://");
  return {
    origin: /http:\/\/[\d.:]+/.exec(printed)[0],
    printed: () => printed,
  };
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
    const { origin } = await serve(app.folder);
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

test.runIf(process.platform === "linux")(
  "dev follows and checks a folder beside the project, even at a low priority",
  async () => {
    const app = project({
      "book/tsconfig.json": tsconfig(),
      "book-text/index.md": fence("ts #*", "export const count: number = 3;"),
    });
    // Root may raise its priority again, unless it gives up that right.
    const asUser =
      process.getuid() === 0
        ? ["setpriv", "--bounding-set=-sys_nice", "--inh-caps=-sys_nice"]
        : [];
    const { origin, printed } = await serve(
      app.at("book"),
      ["../book-text"],
      ["nice", "-n", "11", ...asUser],
    );
    await fetch(origin);
    // The watcher may still be starting, so the edit is made until it is seen.
    const edited = () => {
      if (!printed().includes("TS2322"))
        app.write({
          "book-text/index.md": fence(
            "ts #*",
            'export const count: number = "";',
          ),
        });
      return printed();
    };
    await expect
      .poll(edited, { interval: 1000, timeout: 90_000 })
      .toContain("index.md:2:14: error:");
  },
);
