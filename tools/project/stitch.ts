import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { decode } from "../document/decode.js";
import { error, hasErrors, isError } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { hunksBetween } from "../stitch/hunks.js";
import { asTangled, isBlank, linesOf } from "../stitch/lines.js";
import { merge } from "../stitch/merge.js";
import { stitch, type Stitched } from "../stitch/stitch.js";
import { outputsByPath } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";
import { lookExactly, pathFrom } from "./disk.js";
import type { Project } from "./project.js";
import { textRead, textToWrite } from "./write/form.js";
import { readOriginal } from "./write/originals.js";
import {
  hashOf,
  isRecorded,
  readRecord,
  recordFileIn,
  type WriteRecord,
} from "./write/record.js";

export interface Gathered extends Stitched {
  /** The hash of each edited file by its path: now it may be overwritten. */
  readonly edited: ReadonlyMap<string, string>;
}

/** What the edits of a project's tangled files make of its documents. Nothing is written. */
export function gatherEdits(project: Project): Gathered {
  const { tangled, outDir, root } = project;
  const record = readRecord(recordFileIn(outDir, "tangle"));
  const shown = ({ path }: Output): string =>
    pathFrom(root, join(outDir, path));
  const edited = new Map<string, string>();
  const onDisk = new Map<Output, string>();
  const wanted = new Map<Output, string>();
  const diagnostics: Diagnostic[] = [];

  for (const output of tangled.outputs) {
    const file = join(outDir, output.path);
    const hashes = record.get(output.path)?.hashes;
    if (!hashes || !lookExactly(file)?.isFile()) continue;
    const bytes = readFileSync(file);
    if (isRecorded(bytes, hashes)) continue;
    edited.set(output.path, hashOf(bytes));
    const decoded = decode(shown(output), bytes);
    if ("severity" in decoded) {
      diagnostics.push(decoded);
      continue;
    }
    const text = textRead(output, decoded.text);
    const base =
      text === asTangled(output.text) ? text : baseOf(output, outDir, hashes);
    const merged = mergeFile(output, shown(output), base, text);
    onDisk.set(output, text);
    if (typeof merged === "string") wanted.set(output, merged);
    else diagnostics.push(...merged);
  }

  diagnostics.push(...strayEdits(project, record));

  const stitched = stitch(tangled, wanted, (output, line) => {
    const [merged = "", saved = ""] = [wanted.get(output), onDisk.get(output)];
    return `${shown(output)}:${lineIn(saved, merged, line) + 1}`;
  });
  if (!hasErrors(diagnostics)) return { ...stitched, edited };
  diagnostics.push(...stitched.diagnostics.filter(isError));
  return { documents: new Map(), tangled, diagnostics, edited };
}

/** Edited files that came from these documents, which no longer make them. */
function strayEdits(
  { tangled, outDir, root, readings }: Project,
  record: WriteRecord,
): Diagnostic[] {
  return [...record].flatMap(([path, { document = "", hashes }]) => {
    const reading = readings.get(resolve(outDir, document));
    const isGiven = reading && "pieces" in reading && !reading.supporting;
    if (!isGiven || outputsByPath(tangled).has(path)) return [];
    const file = join(outDir, path);
    if (path.endsWith(".map") || !lookExactly(file)?.isFile()) return [];
    if (isRecorded(readFileSync(file), hashes)) return [];
    const at = { path: pathFrom(root, file), line: 1, column: 1 };
    const message = `this file was edited, but ${reading.path} does not make it now; give the paths that tangle was given, or move the edit by hand and delete the file`;
    return error("stitch-stray", at, message);
  });
}

/** The text that was edited. After a killed write, the older of two is the safer. */
function baseOf(
  output: Output,
  folder: string,
  [hash = ""]: readonly string[],
): string | undefined {
  const kept = readOriginal(folder, hash);
  if (kept) return textRead(output, kept.toString());
  // The first release kept no texts, and linked no maps.
  const forms = [textToWrite(output), output.text];
  const unchanged = forms.some((each) => hashOf(Buffer.from(each)) === hash);
  return unchanged ? asTangled(output.text) : undefined;
}

function mergeFile(
  output: Output,
  shown: string,
  base: string | undefined,
  text: string,
): string | Diagnostic[] {
  if (base === undefined) {
    const message = `${shown} and its Markdown have both changed, and the text that they started from was not kept; make the edit in the Markdown, then tangle with --force`;
    return [error("stitch-no-original", output.piece, message)];
  }
  if (isBlank(text) && !isBlank(base)) {
    const message = `${shown} is empty, and would empty all its chunks; delete the file to have it written again`;
    return [error("stitch-empty", output.piece, message)];
  }
  const merged = merge(base, text, asTangled(output.text));
  if (typeof merged === "string") return merged;
  return merged.map(({ editedLine, currentLine }) =>
    error(
      "stitch-conflict",
      originOf(output, currentLine, 0) ?? output.piece,
      `this and ${shown}:${editedLine + 1} were changed in different ways; make them the same, or undo one`,
    ),
  );
}

/** Where a line of the merged text stands in the file. */
function lineIn(saved: string, merged: string, line: number): number {
  if (saved === merged) return line;
  const hunks = hunksBetween(linesOf(merged), linesOf(saved));
  const above = hunks.findLast(({ to }) => to <= line);
  return line + (above ? above.newTo - above.to : 0);
}
