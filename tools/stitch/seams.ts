import { hunksOf, matchLines, slidesOf, type Hunk } from "./hunks.js";
import type { Copy, Layout, Stretch } from "./layout.js";
import {
  commonPrefix,
  indentOf,
  isBlank,
  lastWhere,
  linesOf,
  startsOf,
} from "./lines.js";
import { splitLines, splitWithin, type Split } from "./split.js";

/** A change that runs over a seam in such a way that it cannot be divided. */
export interface Blur {
  readonly hunk: Hunk;
  /** The number of the stretch that starts at the seam. */
  readonly stretch: number;
}

/** Finds where the seams between an output's pieces lie in its edited text. */
export class Seams {
  /** Where each stretch starts in the edited text, and then where that ends. */
  readonly starts: number[] = [];
  readonly blurs: Blur[] = [];
  /** Lines inserted between pieces, and the copy that was chosen for them. */
  readonly choices: { line: number; copy: Copy }[] = [];
  readonly #stretches: readonly Stretch[];
  readonly #before: string[];
  readonly #after: string[];
  readonly #oldStarts: number[];
  readonly #newStarts: number[];
  readonly #hunks: Hunk[];

  constructor(layout: Layout, edited: string) {
    this.#stretches = layout.stretches;
    this.#before = linesOf(layout.text);
    this.#after = linesOf(edited);
    this.#oldStarts = startsOf(this.#before);
    this.#newStarts = startsOf(this.#after);
    const partners = matchLines(this.#before, this.#after);
    this.#hunks = hunksOf(partners, this.#after.length);
    this.#hunks.forEach((hunk, i) => this.#slide(hunk, i));
    this.#placeAll();
    this.starts.push(edited.length);
  }

  /** The line of the edited text that an offset is on, from 0. */
  lineAt(offset: number): number {
    return lastWhere(this.#newStarts, (start) => start <= offset);
  }

  /** How much further these copies are indented, if they moved as a whole. */
  shiftOf(copies: readonly Copy[]): number {
    const end = (copies.at(-1)?.stretches.at(-1) ?? 0) + 1;
    let first = this.#oldLineOf(copies[0]?.stretches[0] ?? 0);
    let last = this.#oldLineOf(end) - 1;
    while (first < last && isBlank(this.#before[first])) first++;
    while (first < last && isBlank(this.#before[last])) last--;
    if (first > last) return 0;
    const [top, bottom] = [this.#shiftAt(first), this.#shiftAt(last)];
    return top < 0 || bottom > 0 ? Math.min(top, bottom) : 0;
  }

  #oldLineOf(stretch: number): number {
    const offset = this.#stretches[stretch]?.start ?? Infinity;
    return lastWhere(this.#oldStarts, (start) => start <= offset);
  }

  /** The hunk that holds an old line, or else the line and its partner. */
  #changeOf(line: number): Hunk {
    const hunk = this.#hunks[lastWhere(this.#hunks, (h) => h.from <= line)];
    if (hunk && hunk.from <= line && line < hunk.to) return hunk;
    const newFrom = line + (hunk && hunk.to <= line ? hunk.newTo - hunk.to : 0);
    return { from: line, to: line + 1, newFrom, newTo: newFrom + 1 };
  }

  /** A rewritten line is taken to be the new one that starts most like it. */
  #shiftAt(line: number): number {
    const old = this.#before[line] ?? "";
    const { newFrom, newTo } = this.#changeOf(line);
    let [shift, most] = [0, 0];
    for (const now of this.#after.slice(newFrom, newTo)) {
      const shared = commonPrefix(old.trim(), now.trim()).length;
      const by = indentOf(now).length - indentOf(old).length;
      const better = shared - most || Math.abs(shift) - Math.abs(by);
      if (better > 0) [shift, most] = [by, shared];
    }
    return shift;
  }

  #fits(copy: Copy | undefined, from: number, to: number): boolean {
    if (!copy?.parent) return true;
    const shift = this.shiftOf([copy]);
    return this.#after.slice(from, to).every((line) => {
      if (isBlank(line)) return true;
      if (shift === 0) return line.startsWith(copy.indent);
      return indentOf(line).length >= copy.indent.length + shift;
    });
  }

  /** Slides a hunk over equal lines, to lie within one piece if it can. */
  #slide(hunk: Hunk, i: number): void {
    const stretchAt = (offset: number): number =>
      lastWhere(this.#stretches, ({ start }) => start <= offset);
    const costOf = ({ from, to, newFrom, newTo }: Hunk): number => {
      const [start = 0, end = 0] = [this.#oldStarts[from], this.#oldStarts[to]];
      const owner = stretchAt(start);
      if (from < to) return stretchAt(end - 1) - owner;
      if (start === 0 || stretchAt(start - 1) !== owner) return 1;
      return this.#fits(this.#stretches[owner]?.copy, newFrom, newTo) ? 0 : 2;
    };
    const neighbours = [this.#hunks[i - 1], this.#hunks[i + 1]];
    let least = Infinity;
    for (const each of slidesOf(hunk, this.#before, this.#after, neighbours)) {
      const cost = costOf(each);
      if (cost < least) [this.#hunks[i], least] = [each, cost];
      if (cost === 0) return;
    }
  }

  #placeAll(): void {
    const stretches = this.#stretches;
    // The old and the new line of the last seam that was placed.
    let passed = { from: 0, newFrom: 0 };
    this.starts.push(0);
    for (let i = 1; i < stretches.length; i = this.starts.length) {
      const { start, seam } = stretches[i] as Stretch;
      const line = this.#oldLineOf(i);
      if (seam !== "line") {
        this.#placeWithin(i, line, start, seam);
        continue;
      }
      // Several seams coincide where pieces nest, or one follows another.
      let last = i;
      while (isSeamAt(stretches[last + 1], start)) last++;
      const newFrom = this.#placeBetween(i, last, line, passed);
      passed = { from: line, newFrom };
    }
  }

  #placeWithin(
    stretch: number,
    line: number,
    offset: number,
    seam: "open" | "close",
  ): void {
    const hunk = this.#changeOf(line);
    const before = this.#before.slice(hunk.from, hunk.to).join("\n");
    const after = this.#after.slice(hunk.newFrom, hunk.newTo).join("\n");
    const into = offset - (this.#oldStarts[hunk.from] ?? 0);
    const found =
      before === after ? into : splitWithin(before, after, into, seam);
    if (found === undefined || hunk.newFrom === hunk.newTo) {
      this.blurs.push({ hunk, stretch });
    }
    const at = (this.#newStarts[hunk.newFrom] ?? 0) + (found ?? 0);
    // Where a chunk's text was deleted, its two edges may have crossed.
    const floor = seam === "close" ? (this.starts.at(-1) ?? 0) : 0;
    this.#put(Math.max(at, floor), hunk);
  }

  /** Places the seams that start the stretches `first` to `last`. */
  #placeBetween(
    first: number,
    last: number,
    line: number,
    passed: Pick<Hunk, "from" | "newFrom">,
  ): number {
    const near = this.#hunks[lastWhere(this.#hunks, (h) => h.from <= line)];
    const hunk = near && near.from <= line && line <= near.to && near;
    const change = hunk || this.#changeOf(line);
    let split = { first: change.newFrom, last: change.newFrom };
    if (hunk) {
      const rest = passed.from >= hunk.from ? { ...hunk, ...passed } : hunk;
      const { newFrom } = rest;
      const untouched = { ...rest, newFrom: Math.max(newFrom, hunk.newFrom) };
      const found = this.#split(untouched, line, first - 1, last);
      if (found) split = found;
      else this.blurs.push({ hunk, stretch: last });
    }
    const home = this.#homeOf(split, first - 1, last);
    for (let i = first; i <= last; i++) {
      const newLine = i <= home ? split.first : split.last;
      this.#put(this.#newStarts[newLine] ?? 0, change);
    }
    return split.last;
  }

  /** Divides a hunk's new lines between the stretches `upper` and `lower`. */
  #split(
    { from, to, newFrom, newTo }: Hunk,
    line: number,
    upper: number,
    lower: number,
  ): Split | undefined {
    if (from === to || newFrom === newTo)
      return { first: newFrom, last: newTo };
    const split = splitLines(
      this.#before.slice(from, line),
      this.#before.slice(line, to),
      this.#after.slice(newFrom, newTo),
    );
    if (!split) return undefined;
    let [first, last] = [newFrom + split.first, newFrom + split.last];
    const fits = (stretch: number, at: number): boolean =>
      this.#fits(this.#stretches[stretch]?.copy, at, at + 1);
    // At a hunk's edge, new lines stay with those they replace if they fit.
    if (line === to) while (first < last && fits(upper, first)) first++;
    if (line === from) {
      const end = last;
      for (last = first; last < end && !fits(lower, last);) last++;
    }
    return { first, last };
  }

  /** The deepest stretch that inserted lines fit, and of equals the first. */
  #homeOf({ first, last }: Split, upper: number, lower: number): number {
    if (first === last) return upper;
    const fitting = this.#stretches
      .slice(upper, lower + 1)
      .map(({ copy }, i) => ({ copy, stretch: upper + i }))
      .filter(({ copy }) => this.#fits(copy, first, last));
    const [home] = fitting.sort((a, b) => b.copy.depth - a.copy.depth);
    if (home) this.choices.push({ line: first, copy: home.copy });
    return home?.stretch ?? upper;
  }

  #put(offset: number, hunk: Hunk): void {
    const previous = this.starts.at(-1) ?? 0;
    if (offset < previous)
      this.blurs.push({ hunk, stretch: this.starts.length });
    this.starts.push(Math.max(offset, previous));
  }
}

function isSeamAt(stretch: Stretch | undefined, start: number): boolean {
  return stretch?.seam === "line" && stretch.start === start;
}
