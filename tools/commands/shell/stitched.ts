import { formatPosition } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import type { Gathered } from "../../project/stitch.js";
import { count, printable, say } from "../../terminal/print.js";

const maxNames = 3;

/** The choices that a stitch made are part of its result, and no warnings. */
export function sayNotes(notes: readonly Diagnostic[]): void {
  for (const note of notes) {
    say(printable(`${formatPosition(note)}: note: ${note.message}`));
  }
}

export function stitchedInto(
  folder: string,
  { edited, documents }: Gathered,
): string {
  const listed = (names: string[], noun: string): string =>
    names.length > maxNames ? count(names.length, noun) : names.join(", ");
  const files = [...edited.keys()].map((path) => `${folder}/${path}`);
  return printable(
    `stitched ${listed(files, "file")} into ${listed([...documents.keys()], "document")}`,
  );
}
