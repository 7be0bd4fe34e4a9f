import { element } from "../dom.js";
import type { Mistake } from "./protocol.js";

const mostShown = 50;

// Its own styles, since it also shows over a program's page.
const styles = `
  aside { position: fixed; z-index: 2147483647; inset: auto 1rem 1rem; max-width: 52rem;
    max-height: 45vh; margin-inline: auto; overflow: auto; border-radius: 8px;
    background: #25211e; color: #f4f0ea; font: 13px/1.5 ui-monospace, monospace;
    box-shadow: 0 8px 30px #0006 }
  summary { padding: 0.5rem 1rem; font: 600 14px/1.5 system-ui; cursor: pointer }
  p, pre { margin: 0 1rem 0.6rem; font: inherit; white-space: pre-wrap; overflow-wrap: anywhere }
  pre { color: #c4bdb5 }
  .error { color: #ff9d92 }
  .warning { color: #e8c37a }`;

const host = document.createElement("dev-mistakes");
const panel = element("aside", { role: "alert", tabIndex: 0 });
host.attachShadow({ mode: "open" }).append(element("style", {}, styles), panel);
let shown = "";

/** Errors show in full. Warnings alone stay folded, out of the reader's way. */
export function showMistakes(
  mistakes: readonly Mistake[],
  notice: string,
): void {
  const state = JSON.stringify([mistakes, notice]);
  if (state === shown) return;
  shown = state;
  if (mistakes.length === 0 && !notice) return host.remove();
  const errors = mistakes.filter(({ severity }) => severity === "error");
  const warnings = mistakes.filter(({ severity }) => severity === "warning");
  const summary = [
    notice,
    counted(errors, "error"),
    counted(warnings, "warning"),
  ];
  panel.replaceChildren(
    element(
      "details",
      { open: errors.length > 0 },
      element("summary", {}, summary.filter(Boolean).join(" · ")),
      ...[...errors, ...warnings].slice(0, mostShown).flatMap(describe),
    ),
  );
  document.documentElement.append(host);
}

function counted({ length }: readonly Mistake[], noun: string): string {
  return length > 0 ? `${length} ${noun}${length === 1 ? "" : "s"}` : "";
}

function describe({
  place,
  severity,
  message,
  excerpt = "",
}: Mistake): HTMLElement[] {
  const label = element("b", { className: severity }, `${place}: ${severity}:`);
  return [element("p", {}, label, ` ${message}`), element("pre", {}, excerpt)];
}
