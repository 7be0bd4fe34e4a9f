import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../browser/chromium.js";
import { project, root, run } from "../commands/support.js";
import { flag, flagProject, programAt } from "./support.js";

const settings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "extensions.autoCheckUpdates": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
};

/** The address of a code-server that has the packed extension installed. */
async function startCodeServer() {
  const program = programAt("CODE_SERVER_PATH");
  const home = project({ "user/User/settings.json": JSON.stringify(settings) });
  const words = [
    ...["--config", home.at("config.yaml")],
    ...["--user-data-dir", home.at("user")],
    ...["--extensions-dir", home.at("extensions")],
  ];
  const env = {
    PATH: dirname(program) + delimiter + process.env.PATH,
    HOME: home.folder,
    // No marketplace is asked about the extension.
    EXTENSIONS_GALLERY: "{}",
  };
  const pack = ["--import", "tsx", "tools/package/build.ts", "vscode"];
  const packed = await run(process.execPath, pack, { cwd: root });
  expect(packed.status, packed.stderr).toBe(0);
  const install = ["--install-extension", join(root, "dist/literate.vsix")];
  const installed = await run(program, [...words, ...install], { env });
  expect(installed.status, installed.stderr).toBe(0);

  words.push("--auth", "none", "--bind-addr", "127.0.0.1:0");
  words.push("--disable-telemetry", "--disable-update-check");
  const server = spawn(program, words, { env, detached: true });
  onTestFinished(() => void process.kill(-server.pid));
  return new Promise((done, fail) => {
    server.on("close", () => fail(new Error("code-server stopped")));
    server.stdout.on("data", (text) => {
      const address = /http:\/\/127\S+/.exec(text);
      if (address) done(address[0]);
    });
  });
}

test("in VS Code, with the packed extension", async () => {
  const disk = await flagProject();
  const address = await startCodeServer();
  const browser = await launchChromium(["--disable-background-networking"]);
  onTestFinished(() => browser.close());
  const viewport = { width: 1100, height: 480 };
  const context = await browser.newContext({ viewport });
  const page = await context.newPage();
  context.setDefaultTimeout(90_000);
  const { keyboard } = page;
  const shoot = (name) => {
    mkdirSync(join(root, "dist/screenshots"), { recursive: true });
    return page.screenshot({
      path: join(root, `dist/screenshots/${name}.png`),
    });
  };
  onTestFinished(() => shoot("vscode-last"));
  const shows = (selector, hasText) =>
    page.locator(selector, { hasText }).first().waitFor();
  async function quickly(text, row) {
    await keyboard.press("Control+P");
    await page.locator(".quick-input-box input").fill(text);
    await shows(".quick-input-list .monaco-list-row.focused", row);
    await keyboard.press("Enter");
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  }
  const command = (title) => quickly(`>${title}`, title);
  const goTo = (line, column) => quickly(`:${line}:${column}`, `line ${line}`);
  const errors = (count) =>
    page.locator(`#status\\.problems[aria-label^="${count}"]`).waitFor();

  await page.goto(`${address}?folder=${disk.folder}`);
  await shows(".explorer-folders-view", "literate");
  await quickly("waving.md", "waving.md");
  await shows(".view-line", "fillRect");
  await shows(".statusbar", "Restricted Mode");
  await errors("No Problems");
  await command("Manage Workspace Trust");
  await page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await page.getByText("You trust this folder").waitFor();
  await keyboard.press("Escape");
  await quickly("waving.md", "waving.md");

  await errors("Errors: 1");
  await command("View: Toggle Primary Side Bar Visibility");
  await goTo(8, 38);
  await command("Show or Focus Hover");
  await shows(".monaco-hover", "Did you mean 'width'?");
  await shoot("vscode-error");
  await keyboard.press("Escape");
  const colourOf = (text) =>
    page
      .locator(".view-line span span", { hasText: text })
      .evaluateAll((spans) => spans.map((it) => getComputedStyle(it).color));
  const [reference, header] = await colourOf("find-the-ripple");
  expect(reference).toBe(header);
  expect(reference).not.toBe((await colourOf("follows"))[0]);

  // The list opens by itself, while a word is typed and after a dot.
  await goTo(8, 41);
  for (let i = 0; i < "this.widht".length; i++)
    await keyboard.press("Backspace");
  await keyboard.type("rip");
  await shows(".suggest-widget .monaco-list-row", "ripple");
  await keyboard.press("Tab");
  await keyboard.type(" + this.");
  await shows(".suggest-widget .monaco-list-row", "wave");
  await keyboard.type("wi");
  const chosen = page.locator(".suggest-widget .focused", { hasText: "width" });
  await chosen.hover();
  await chosen.locator(".readMore").click();
  await shows(".suggest-details", "How far the cloth");
  await shoot("vscode-completion");
  await keyboard.press("Tab");
  await errors("No Problems");

  await command("Literate: Open the Tangled Module");
  await shows(".tab.active", "flag.ts");
  await shows(".view-line", /^\s{4}context.fillRect.*ripple\s\+\sthis.width/);
  await shoot("vscode-tangled");
  await page
    .locator(".tab", { hasText: "flag.ts" })
    .click({ button: "middle" });

  // The plugin types an ordinary file, whose unsaved text a rename goes by.
  await quickly("main.ts", "main.ts");
  await errors("Errors: 1");
  await goTo(3, 13);
  await command("Show or Focus Hover");
  await shows(".monaco-hover", "not assignable to type 'number'");
  await keyboard.press("Escape");
  await goTo(1, 1);
  await keyboard.press("Enter");
  await quickly("flag.md", "flag.md");
  await goTo(8, 4);
  await keyboard.press("F2");
  await page.locator(".rename-box input").fill("span");
  await keyboard.press("Enter");
  await shows(".view-line", /span\s=\s40/);
  await command("File: Save All");
  await expect
    .poll(() => disk.read("src/main.ts"))
    .toMatch(/^\n[^]*\(\)\.span = /);
  await expect
    .poll(() => disk.read("literate/waving.md"))
    .toContain("this.span");
  expect(disk.read("literate/flag.md")).toBe(flag.replace("width", "span"));

  const opened = context.waitForEvent("page");
  await command("Literate: Open the Woven Page");
  const woven = await opened;
  await expect.poll(() => woven.url()).toMatch(/flag\.html#chunk-main$/);
  // code-server puts a proxy of its own before the address; a desktop does not.
  await woven.goto(woven.url().replace(/\d+\/proxy\//, ""));
  await woven.locator("#chunk-main", { hasText: "span = 40" }).waitFor();
});
