// How an output's text becomes a file: its link, line ends and byte-order mark.

import { error } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import { asTangled, isBlank } from "../../stitch/lines.js";
import type { Output } from "../../tangle/model.js";
import { hasSourceMap } from "../../tangle/source-map.js";

const values = {
  crlf: [/^(\d+(-\d+)?(,\d+(-\d+)?)*)?$/, "crlf, or lines such as crlf=1-4,9"],
  "final-newlines": [/^\d{1,6}$/, "a number, such as final-newlines=0"],
  bom: [/^$/, "bom, with no value"],
  nomap: [/^$/, "nomap, with no value"],
} as const;

export function hasMap({ path, piece }: Output): boolean {
  return hasSourceMap(path) && !piece.attributes.has("nomap");
}

export function faultsInForm({ piece }: Output): Diagnostic[] {
  return Object.entries(values).flatMap(([name, [pattern, advice]]) => {
    const value = piece.attributes.get(name);
    if (value === undefined || pattern.test(value)) return [];
    return error(
      "bad-attribute",
      piece,
      `cannot read ${name}; write ${advice}`,
    );
  });
}

export function textToWrite(output: Output, { linked = true } = {}): string {
  const { attributes } = output.piece;
  let text = output.text + (linked ? linkOf(output) : "");
  const newlines = attributes.get("final-newlines");
  if (newlines) text = text.slice(0, -1) + "\n".repeat(Number(newlines));
  const crlf = attributes.get("crlf");
  if (crlf !== undefined) text = withCrlf(text, crlf || "1-Infinity");
  return attributes.has("bom") ? `\uFEFF${text}` : text;
}

/** The text of a written file, edited or not, as the output would have it. */
export function textRead(output: Output, written: string): string {
  const text = asTangled(written);
  const link = linkOf(output).trimEnd();
  // Lines may have been added below the link, and blanks round it.
  const at = link === "" ? -1 : text.lastIndexOf(link);
  if (at < 0) return text;
  const start = text.lastIndexOf("\n", at) + 1;
  const end = text.indexOf("\n", at) + 1;
  const rest = text.slice(start, end).replace(link, "");
  const kept = isBlank(rest) ? "" : rest;
  return asTangled(text.slice(0, start) + kept + text.slice(end));
}

/** The words that a fence needs for its file to come out as this text. */
export function attributesFor(text: string): string[] {
  const lines = text.split("\n").slice(0, -1);
  const ranges: [number, number][] = [];
  lines.forEach((line, i) => {
    if (!line.endsWith("\r")) return;
    const last = ranges.at(-1);
    if (last?.[1] === i) last[1]++;
    else ranges.push([i + 1, i + 1]);
  });
  const listed = ranges.map((range) => [...new Set(range)].join("-")).join();
  const all = lines.every((line) => line.endsWith("\r"));
  const lf = text.replace(/^\uFEFF/, "").replaceAll("\r", "");
  const code = asTangled(text);
  const newlines = lf.length - Math.max(code.length - 1, 0);
  return [
    ...(text.startsWith("\uFEFF") ? ["bom"] : []),
    ...(listed ? [all ? "crlf" : `crlf=${listed}`] : []),
    ...(lf === code ? [] : [`final-newlines=${newlines}`]),
  ];
}

/** Entangled's files stay as Entangled makes them. */
function linkOf(output: Output): string {
  const { path, piece, text } = output;
  if (!hasMap(output) || piece.dialect !== "native" || text === "") return "";
  const name = encodeURIComponent(path.slice(path.lastIndexOf("/") + 1));
  const link = `# sourceMappingURL=${name}.map`;
  return path.endsWith(".css") ? `/*${link} */\n` : `//${link}\n`;
}

function withCrlf(text: string, listed: string): string {
  const ranges = listed.split(",").map((range) => range.split("-").map(Number));
  let line = 0;
  return text.replaceAll("\n", () => {
    line++;
    const isListed = ranges.some(
      ([first = 0, last = first]) => first <= line && line <= last,
    );
    return isListed ? "\r\n" : "\n";
  });
}
