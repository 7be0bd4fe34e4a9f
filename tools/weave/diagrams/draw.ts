import { renderMermaidSVG } from "beautiful-mermaid";
import type { Drawing } from "../drawings.js";
import { Html, markup } from "../html.js";
import { legible } from "../legible.js";
import { showQuoted } from "./flowchart.js";
import { mistake } from "./refusals.js";
import { readDiagram } from "./statements.js";

const theme = {
  bg: "var(--paper)",
  fg: "var(--ink)",
  muted: "var(--faint)",
  line: "var(--faint)",
  transparent: true,
  padding: 24,
};

/** A Mermaid diagram as SVG in the page's colours. `id` is its own in the page. */
export function drawDiagram(source: string, id: string): Drawing {
  const diagram = readDiagram(source);
  if (typeof diagram !== "string") return diagram;
  let svg: string;
  try {
    svg = showQuoted(renderMermaidSVG(diagram, theme));
  } catch (cause) {
    return mistake({ text: "", row: 0 }, (cause as Error).message);
  }
  const title = /^\s*(?:accTitle|title)\s*:(.+)/m.exec(source)?.[1]?.trim();
  const own = svg
    // Its styles would fetch fonts from another site, and reach the whole page.
    .replace(/^\s*@import .*/gm, "")
    .replace(/<style>([^]*?)<\/style>/g, `<style>#${id} {$1}</style>`)
    .replace(/(<\w+ id="|="url\(#)/g, `$1${id}-`);
  const name = markup` id="${id}" role="group" aria-label="${title ?? "Diagram"}"`;
  return legible(new Html(own), svg, name);
}
