import type { LiterateDocument, Range } from "../document/model.js";
import { blocksOf } from "./blocks.js";
import { lineOf } from "./ranges.js";

export interface OutlineEntry {
  readonly kind: "section" | "chunk";
  readonly name: string;
  /** All of it. */
  readonly range: Range;
  /** Its first line. */
  readonly head: Range;
  readonly children: OutlineEntry[];
}

/** A document's sections, with the sections and chunks in each. */
export function outlineOf(document: LiterateDocument): OutlineEntry[] {
  const linesFrom = (line: number, last: number): Range => {
    const end = { line: last, column: lineOf(document, last).length + 1 };
    return { path: document.path, line, column: 1, end };
  };
  const entry = (
    kind: OutlineEntry["kind"],
    name: string,
    line: number,
    last: number,
  ): OutlineEntry => {
    const [range, head] = [linesFrom(line, last), linesFrom(line, line)];
    return { kind, name, range, head, children: [] };
  };

  const headings = blocksOf(document).flatMap(({ type, tag, map }, i, all) =>
    type === "heading_open" && map
      ? { tag, line: map[0] + 1, title: all[i + 1]?.content || "#" }
      : [],
  );
  const afterLast = document.text.split("\n").length;
  const sections = headings.map(({ tag, line, title }, i) => {
    const next = headings.slice(i + 1).find((each) => each.tag <= tag);
    return entry("section", title, line, (next?.line ?? afterLast) - 1);
  });
  const seen = new Set<string>();
  const chunks = document.pieces.map(({ name, file, line, endLine }) => {
    const label = name === undefined ? `file=${file}` : `<<${name}>>`;
    const isMore = seen.has(label);
    seen.add(label);
    return entry("chunk", isMore ? `${label} +=` : label, line, endLine);
  });

  return [...sections, ...chunks]
    .sort((a, b) => a.range.line - b.range.line)
    .filter((each) => {
      const { line } = each.range;
      const parent = sections.findLast(
        ({ range }) => range.line < line && line <= range.end.line,
      );
      parent?.children.push(each);
      return !parent;
    });
}
