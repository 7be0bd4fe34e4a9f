import { createLogger, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import literate from "../../tools/vite.js";
import { useBrowser } from "../browser/support.js";
import { project } from "../commands/support.js";
import { fence } from "../tangle/support.js";

const newPage = useBrowser();

const word = (text) => fence("ts #word", JSON.stringify(text));
const greeting = (...lines) =>
  fence("ts #*", "export const text: string = <<words.md::word>>;", ...lines);

async function serve(files) {
  const app = project({
    "index.html": '<p></p><script type="module" src="/main.ts"></script>',
    "main.ts": `
      import { text } from "./literate/greeting.md";
      const show = (text) => (document.querySelector("p").textContent = text);
      show(text);
      import.meta.hot.accept("./literate/greeting.md", (next) => {
        if (next) show(next.text);
      });`,
    "literate/greeting.md": greeting(),
    "literate/words.md": word("one"),
    ...files,
  });
  const logged = [];
  const log = (message) => logged.push(message);
  const server = await createServer({
    root: app.folder,
    configFile: false,
    customLogger: { ...createLogger("silent"), error: log, warn: log },
    plugins: [literate()],
    server: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await newPage();
  const connected = page.waitForEvent("console", (message) =>
    message.text().includes("connected."),
  );
  await page.goto(server.resolvedUrls.local[0]);
  await connected;
  const shows = (text) => expect.poll(() => page.textContent("p")).toBe(text);
  return { app, page, shows, logged };
}

test("edits to a document, and to those it uses, arrive without a reload", async () => {
  const { app, page, shows } = await serve();
  await shows("one");
  await page.evaluate(() => (globalThis.sameVisit = true));
  app.write({ "literate/words.md": word("two") });
  await shows("two");
  app.write({
    "literate/greeting.md": fence("ts #*", 'export let text = "three";'),
  });
  await shows("three");
  app.write({ "literate/new.md": fence("ts #greeting.md::*", 'text += "!";') });
  await shows("three!");
  app.remove("literate/new.md");
  await shows("three");
  expect(await page.evaluate(() => globalThis.sameVisit)).toBe(true);
});

test("a mistake shows at its Markdown line, and clears when mended", async () => {
  const { app, page, shows } = await serve();
  await shows("one");
  const overlay = page.locator("vite-error-overlay");
  app.write({ "literate/words.md": fence("ts #word", "<<missing>>") });
  expect(await overlay.locator(".message-body").textContent()).toContain(
    "literate/words.md:2:1: error: undefined chunk <<missing>>",
  );
  app.write({ "literate/words.md": word("mended") });
  await shows("mended");
  expect(await overlay.count()).toBe(0);
});

test("a style sheet that a document makes is updated too", async () => {
  const styled = (color) =>
    greeting('import "./look.css";') +
    fence("css file=look.css", `p { color: ${color} }`);
  const { app, page } = await serve({ "literate/greeting.md": styled("red") });
  const color = () =>
    page.locator("p").evaluate((p) => getComputedStyle(p).color);
  await expect.poll(color).toBe("rgb(255, 0, 0)");
  app.write({ "literate/greeting.md": styled("blue") });
  await expect.poll(color).toBe("rgb(0, 0, 255)");
});

test("a document can be a page's script, and its imports are found", async () => {
  const { shows } = await serve({
    "index.html": '<p></p><script type="module" src="/app.md"></script>',
    "app.md": fence(
      "ts #*",
      'import old from "commonjs-only";',
      'document.querySelector("p")!.textContent = old;',
    ),
    "node_modules/commonjs-only/package.json": '{ "name": "commonjs-only" }',
    "node_modules/commonjs-only/index.js": 'module.exports = "from a package";',
  });
  await shows("from a package");
});

test("a plain module can import a file that a document makes", async () => {
  const { app, shows, logged } = await serve({
    "main.ts": `
      import { text } from "./literate/made.js";
      document.querySelector("p").textContent = text;`,
    "literate/a.md": fence("ts file=made.ts", 'export const text = "made";'),
  });
  await shows("made");
  app.write({
    "literate/a.md": fence("ts file=made.ts", 'export const text = "again";'),
  });
  await shows("again");
  expect(logged).toEqual([]);
});
