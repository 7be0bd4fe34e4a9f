// Runs first in a program's page. When that page is a figure, it tells the
// page around it how large the program is, what it logged and what went wrong.

import { consoleText } from "./console-text.js";
import { measureRequest, type FrameMessage, type LogLine } from "./protocol.js";

const mostLines = 200;
const longestLine = 5000;
const lines: LogLine[] = [];
let dropped = 0;
let isLogDue = false;

const page = document.documentElement;
const defaults = document.createElement("style");
defaults.textContent = `@layer woven {
  body { display: flow-root; margin: 0; font-family: system-ui, sans-serif }
  body > :is(canvas, svg):only-of-type { display: block; margin-inline: auto }
}`;
document.head.append(defaults);

function post(message: FrameMessage): void {
  parent.postMessage(message, "*");
}

function measure(): void {
  const width = page.scrollWidth > page.clientWidth ? page.scrollWidth : 0;
  const height = Math.ceil(page.getBoundingClientRect().height);
  const [only, other] = document.querySelectorAll("body > :not(script, style)");
  const picture = only?.matches("canvas, svg") && !other ? only.clientWidth : 0;
  const isSnug = picture < page.clientWidth && picture > page.clientWidth * 0.6;
  const snug = isSnug ? picture : 0;
  const onlyLogs = !only && height === 0 && lines.length > 0;
  post({ woven: "size", width, height, snug, onlyLogs });
}

/** All of it each time, because the page may not have been listening before. */
function report(): void {
  isLogDue = false;
  post({ woven: "log", lines, dropped });
  measure();
}

function copyConsole(
  method: "log" | "info" | "warn" | "error" | "table" | "dir",
): void {
  const original = console[method].bind(console) as (
    ...values: unknown[]
  ) => void;
  console[method] = (...values: unknown[]): void => {
    original(...values);
    const text = values.length > 0 ? consoleText(values) : "";
    lines.push({
      method,
      text: text.length > longestLine ? `${text.slice(0, longestLine)}…` : text,
    });
    if (lines.length > mostLines) {
      lines.shift();
      dropped++;
    }
    if (!isLogDue) setTimeout(report);
    isLogDue = true;
  };
}

if (parent !== window) {
  // A scroll bar that came and went with our own measuring would never settle.
  page.style.scrollbarWidth = "none";
  (["log", "info", "warn", "error", "table", "dir"] as const).forEach(
    copyConsole,
  );
  addEventListener("load", () => {
    new ResizeObserver(measure).observe(page);
    // What is placed out of the flow changes no size.
    new MutationObserver(measure).observe(document.body, { childList: true });
  });
  addEventListener(
    "message",
    ({ data }) => data === measureRequest && report(),
  );
  addEventListener("error", ({ message }) => {
    if (!message.startsWith("ResizeObserver"))
      post({ woven: "error", message });
  });
  addEventListener("unhandledrejection", ({ reason }) => {
    post({ woven: "error", message: String(reason) });
  });
}
