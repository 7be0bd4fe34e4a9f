import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { findProgram, tryApt } from "./programs.js";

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
  const places = [...usualPlaces, chromium.executablePath()];
  return findProgram({ variable: "CHROME_PATH", commands, places });
}

/** By its path, since Firefox's copy of Playwright has a command of that name. */
function installPlaywrightsChromium() {
  const { resolve } = createRequire(import.meta.url);
  const cli = join(dirname(resolve("playwright-core/package.json")), "cli.js");
  const args = [cli, "install", "chromium"];
  execFileSync(process.execPath, args, { stdio: "inherit" });
}

/** The path of a browser, after installing one if there is none. */
export function ensureChromium() {
  if (!findChromium()) tryApt("chromium", "chromium-headless-shell");
  if (!findChromium()) installPlaywrightsChromium();
  const path = findChromium();
  if (!path) throw new Error("Found no Chrome or Chromium; set CHROME_PATH.");
  return path;
}

/**
 * The same engine with no window round it, in which a page opens in a third of
 * the time. Where there is none, the whole browser serves.
 */
export function ensureHeadlessShell() {
  const commands = ["chromium-headless-shell", "chrome-headless-shell"];
  return findProgram({ variable: "CHROME_PATH", commands }) ?? ensureChromium();
}

export function launchChromium(args = [], executablePath = ensureChromium()) {
  return chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", ...args],
  });
}
