import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const commands = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
];

const usualPlaces = [
  "/usr/bin/chromium",
  "/opt/google/chrome/chrome",
  "/snap/bin/chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Google\\Chrome\\Application\\chrome.exe",
];

export function findChromium() {
  const { CHROME_PATH, PATH = "" } = process.env;
  if (CHROME_PATH) {
    if (existsSync(CHROME_PATH)) return CHROME_PATH;
    throw new Error(`CHROME_PATH is ${CHROME_PATH}, which does not exist`);
  }
  const onPath = PATH.split(delimiter).flatMap((folder) =>
    commands.map((command) => join(folder, command)),
  );
  return [...onPath, ...usualPlaces, chromium.executablePath()].find(
    existsSync,
  );
}

/** The path of a browser, after installing one if there is none. */
export function ensureChromium() {
  const run = (command, ...args) =>
    execFileSync(command, args, {
      stdio: "inherit",
      shell: process.platform === "win32",
    });
  if (!findChromium() && process.getuid?.() === 0) {
    try {
      run("apt-get", "update");
      run("apt-get", "install", "--yes", "chromium");
    } catch {
      console.warn("apt could not install Chromium; trying Playwright's.");
    }
  }
  if (!findChromium()) run("npx", "playwright-core", "install", "chromium");
  const path = findChromium();
  if (!path) throw new Error("Found no Chrome or Chromium; set CHROME_PATH.");
  return path;
}

export function launchChromium(args = []) {
  return chromium.launch({
    executablePath: ensureChromium(),
    args: ["--disable-gpu", "--disable-quic", ...args],
  });
}
