import type { Piece } from "../document/model.js";
import { indentationAt } from "../tangle/limits.js";
import type { Graph, Output } from "../tangle/model.js";
import { escapeCode } from "./escape.js";
import type { Hunk } from "./hunks.js";
import { layoutOf, rangeOf, type Copy, type Layout } from "./layout.js";
import { asTangled, commonPrefix, indentOf, isBlank } from "./lines.js";
import { Seams } from "./seams.js";
import { Strings } from "./strings.js";

/** An edit that has no clear home. `line` is of the edited text, from 0. */
export interface Fault {
  readonly kind: "seam" | "indentation" | "reference";
  readonly line: number;
  readonly copy: Copy;
  /** For a seam, the piece on its other side and the change that blurs it. */
  readonly across?: { readonly piece: Piece; readonly hunk: Hunk };
}

/** One edited output, cut at its seams into the code of its pieces. */
export class Carried {
  readonly output: Output;
  readonly layout: Layout;
  /** The edited text, with the blank lines that `layout.text` has at its end. */
  readonly text: string;
  readonly seams: Seams;
  /** The code of each copy that changed. */
  readonly codes = new Map<Copy, string>();
  readonly faults: Fault[] = [];
  readonly #graph: Graph;
  readonly #oldStarts: number[];
  readonly #strings: Strings;
  /** What tangling will add to the lines of each copy that was visited. */
  readonly #indents = new Map<Copy, string>();

  constructor(graph: Graph, output: Output, edited: string) {
    this.#graph = graph;
    this.output = output;
    const layout = (this.layout = layoutOf(graph, output));
    this.text =
      asTangled(edited) + layout.text.slice(asTangled(output.text).length);
    this.#oldStarts = layout.stretches.map(({ start }) => start);
    this.#oldStarts.push(layout.text.length);
    this.seams = new Seams(layout, this.text);
    this.#strings = new Strings(output, this.text, this.seams.starts);
    for (const { hunk, stretch } of this.seams.blurs) this.#blur(hunk, stretch);
    if (this.faults.length > 0) return;
    for (const root of layout.roots) this.#visit(root, "");
  }

  /** The line of the edited text on which a copy starts, from 0. */
  lineOf(copy: Copy): number {
    return this.seams.lineAt(rangeOf([copy], this.seams.starts)[0]);
  }

  #blur(hunk: Hunk, stretch: number): void {
    const { stretches } = this.layout;
    const copy = stretches[stretch]?.copy;
    const above = stretches.findLast(
      ({ start }) => start < (this.#oldStarts[stretch] ?? 0),
    );
    if (!copy || this.faults.at(-1)?.across?.hunk.from === hunk.from) return;
    const across = { piece: (above?.copy ?? copy).piece, hunk };
    const kind = hunk.newFrom < hunk.newTo ? "seam" : "reference";
    this.faults.push({ kind, line: hunk.newFrom, copy, across });
  }

  #oldText(copies: readonly Copy[]): string {
    return this.layout.text.slice(...rangeOf(copies, this.#oldStarts));
  }

  #newText(copies: readonly Copy[]): string {
    return this.text.slice(...rangeOf(copies, this.seams.starts));
  }

  #visit(copy: Copy, indent: string): void {
    const same = this.#oldText([copy]) === this.#newText([copy]);
    if (same && indent === copy.indent) return;
    this.#indents.set(copy, indent);
    const { piece } = copy;
    const references = new Set<number>();
    let code = "";
    for (const [i, stretch] of copy.stretches.entries()) {
      code += this.#ownText(copy, stretch, indent);
      const { mark, copies = [] } = copy.references[i] ?? {};
      if (!mark) continue;
      let inner = indent + indentationAt(code, code.length);
      let end = mark.end;
      if (mark.kind === "line") {
        const margin = indentationAt(piece.code, mark.start);
        inner = this.#indentOf(copies, indent) ?? indent + margin;
        code += inner.slice(indent.length);
        end = piece.code.indexOf("\n", end) + 1;
      } else if (this.#oldText(copies) && isBlank(this.#newText(copies))) {
        const line = this.lineOf(copies[0] ?? copy);
        this.faults.push({ kind: "reference", line, copy });
      }
      references.add(code.length);
      code += piece.code.slice(mark.start, end);
      for (const each of copies) this.#visit(each, inner);
    }
    const escaped = escapeCode(piece, code, ({ kind, name, start }) => {
      if (references.has(start)) return false;
      return kind === "line" || this.#isChunk(piece, name);
    });
    const kept = keepEscapes(piece.code, escaped);
    if (kept !== piece.code) this.codes.set(copy, kept);
  }

  #isChunk({ path }: Piece, name: string): boolean {
    const document = this.#graph.documents.find((each) => each.path === path);
    return document !== undefined && !!this.#graph.find(document, name);
  }

  /** A stretch of the edited text, less the indentation that tangling adds. */
  #ownText(copy: Copy, stretch: number, indent: string): string {
    const [start = 0, end = 0] = this.seams.starts.slice(stretch, stretch + 2);
    const { seam, unended } = this.layout.stretches[stretch] ?? {};
    let at = start;
    const parts = this.text.slice(start, end).split("\n");
    const rows = parts.map((part, i) => {
      const offset = at;
      at += part.length + 1;
      if (part === "" || indent === "") return part;
      if (i === 0 && seam !== "line") return part;
      const added = this.#addedAt(copy, indent, offset);
      if (part.startsWith(added)) return part.slice(added.length);
      if (isBlank(part) && i < parts.length - 1) return "";
      const line = this.seams.lineAt(offset);
      this.faults.push({ kind: "indentation", line, copy });
      return part;
    });
    return rows.join("\n") + (unended ? "\n" : "");
  }

  /** The new indentation of a reference's lines, unless it keeps its margin. */
  #indentOf(copies: readonly Copy[], outer: string): string | undefined {
    const [first] = copies;
    if (!first || isBlank(this.#newText(copies))) return undefined;
    const [start] = rangeOf(copies, this.seams.starts);
    // Moving a reference that stands in a string would change the string.
    if (this.#strings.holderAt(first, start)) return undefined;
    const moved = this.seams.shiftOf(copies) !== 0;
    if (!moved && first.indent.startsWith(outer)) return first.indent;

    let at = start;
    let common: string | undefined;
    for (const line of this.#newText(copies).split("\n")) {
      if (!isBlank(line) && !this.#strings.holderAt(first, at)) {
        common = commonPrefix(common ?? line, indentOf(line));
      }
      at += line.length + 1;
    }
    const own = marginOf(copies);
    const all = common ?? outer;
    const lessOwn = all.endsWith(own) && all.slice(0, all.length - own.length);
    const fitting = [lessOwn || outer, first.indent, outer].find(
      (each) => all.startsWith(each) && each.startsWith(outer),
    );
    return fitting ?? outer;
  }

  /** Within a string, only references that stand in it add indentation. */
  #addedAt(copy: Copy, indent: string, lineStart: number): string {
    const holder = this.#strings.holderAt(copy, lineStart);
    return holder ? indent.slice(this.#indents.get(holder)?.length) : indent;
  }
}

/** The indentation that all of a chunk's lines have in the Markdown. */
function marginOf(copies: readonly Copy[]): string {
  const margins = copies
    .flatMap(({ piece }) => piece.code.split("\n"))
    .filter((line) => !isBlank(line))
    .map((line) => indentOf(line));
  return margins.reduce(commonPrefix, margins[0] ?? "");
}

/** A line that was not edited keeps an `@` that it could do without. */
function keepEscapes(before: string, after: string): string {
  if (!before.includes("@<<")) return after;
  const rows = new Set(before.split("\n"));
  const written = new Map(
    [...rows].map((row) => [row.replace(/(?<!@)@<</g, "<<"), row]),
  );
  return after
    .split("\n")
    .map((row) => (rows.has(row) ? row : (written.get(row) ?? row)))
    .join("\n");
}
