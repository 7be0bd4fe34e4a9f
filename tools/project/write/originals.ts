// A tangle keeps each text that it wrote, under its hash, so that `stitch` can
// tell an edit of the file from a change to the Markdown.

import * as fs from "node:fs";
import { join } from "node:path";
import { unlessAbsent } from "../disk.js";
import { hashOf, type WriteRecord } from "./record.js";
import { makeFolder } from "./replace.js";

const folderName = ".literate-originals";

export function readOriginal(folder: string, hash: string): Buffer | undefined {
  if (!namesIn(folder).has(`.${hash}`)) return undefined;
  const bytes = fs.readFileSync(join(folder, folderName, `.${hash}`));
  return hashOf(bytes) === hash ? bytes : undefined;
}

/** Of these texts by hash, the ones that are not kept yet. */
export function missingOriginals(
  folder: string,
  texts: ReadonlyMap<string, Buffer>,
): [string, Buffer][] {
  const kept = texts.size > 0 ? namesIn(folder) : undefined;
  return [...texts].filter(([hash]) => !kept?.has(`.${hash}`));
}

/** Moves a staged text in. */
export function keepOriginal(
  folder: string,
  hash: string,
  staged: string,
): void {
  const originals = join(folder, folderName);
  if (makeFolder(originals).length > 0) {
    fs.writeFileSync(join(originals, ".gitignore"), "*\n");
  }
  fs.renameSync(staged, join(originals, `.${hash}`));
}

/** Removes the texts that the record has dropped. */
export function dropOriginals(
  folder: string,
  before: WriteRecord,
  after: WriteRecord,
): void {
  const hashesOf = (record: WriteRecord): string[] =>
    [...record.values()].flatMap(({ hashes }) => hashes);
  const needed = new Set(hashesOf(after));
  const kept = namesIn(folder);
  for (const hash of hashesOf(before)) {
    if (needed.has(hash) || !kept.has(`.${hash}`)) continue;
    fs.rmSync(join(folder, folderName, `.${hash}`), { force: true });
  }
}

function namesIn(folder: string): Set<string> {
  return new Set(unlessAbsent(() => fs.readdirSync(join(folder, folderName))));
}
