// Runs first in a program's page. When that page is a figure, it tells the
// page around it how large the program is, and what went wrong in it.

import { measureRequest, type FrameMessage } from "./protocol.js";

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
  post({ woven: "size", width, height, snug: isSnug ? picture : 0 });
}

if (parent !== window) {
  // A scroll bar that came and went with our own measuring would never settle.
  page.style.scrollbarWidth = "none";
  addEventListener("load", () => new ResizeObserver(measure).observe(page));
  addEventListener(
    "message",
    ({ data }) => data === measureRequest && measure(),
  );
  addEventListener("error", ({ message }) => {
    if (!message.startsWith("ResizeObserver"))
      post({ woven: "error", message });
  });
  addEventListener("unhandledrejection", ({ reason }) => {
    post({ woven: "error", message: String(reason) });
  });
}
