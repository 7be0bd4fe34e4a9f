import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { hasErrors } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import { failure } from "../../terminal/failure.js";
import { count, say, showProgress } from "../../terminal/print.js";
import { report } from "../../terminal/report.js";
import { look, lookExactly, pathFrom, unlessAbsent } from "../disk.js";
import { dropOriginals, keepOriginal, missingOriginals } from "./originals.js";
import type { Plan, Write } from "./plan.js";
import { formatRecord, type WriteRecord } from "./record.js";
import { makeFolder, sweep, writeLike } from "./replace.js";

const stagingPrefix = ".literate-staging-";

/** Reports, then carries out every plan or none. Returns the exit status. */
export function conclude(
  diagnostics: readonly Diagnostic[],
  plans: readonly Plan[],
): number {
  const all = [...diagnostics, ...plans.flatMap((plan) => plan.diagnostics)];
  const status = report(all);
  if (hasErrors(all)) return status;
  showProgress("Writing…");
  commit(plans);
  for (const plan of plans) say(summaryOf(plan));
  return status;
}

export function summaryOf({ folder, writes, removals }: Plan): string {
  const removed = removals.length > 0 ? `, ${removals.length} removed` : "";
  return writes.length + removals.length === 0
    ? `${pathFrom(".", folder)}: nothing to change`
    : `${pathFrom(".", folder)}: ${count(writes.length, "file")} written${removed}`;
}

/**
 * Files are written aside and then renamed into place, so none is ever seen
 * half written, and a full disk stops us before anything has changed.
 * `whenReady` is called between the two.
 */
export function commit(plans: readonly Plan[], whenReady?: () => void): void {
  for (const { folder } of plans) sweep(folder, stagingPrefix);
  const made: string[] = [];
  const stagings = new Set<string>();
  try {
    const ready = plans.filter(hasWork).map((plan) => {
      const staging = join(plan.folder, stagingPrefix + process.pid);
      made.unshift(...makeFolder(staging));
      stagings.add(staging);
      return stage(plan, join(staging, plan.writer));
    });
    for (const plan of plans) checkUntouched(plan);
    whenReady?.();
    made.length = 0;
    for (const finish of ready) finish();
  } finally {
    for (const each of stagings)
      fs.rmSync(each, { recursive: true, force: true });
    for (const each of made) removeIfEmpty(each);
  }
}

function hasWork(plan: Plan): boolean {
  const { folder, writes, removals, before, after, originals } = plan;
  return (
    writes.length + removals.length > 0 ||
    formatRecord(before) !== formatRecord(after) ||
    missingOriginals(folder, originals).length > 0
  );
}

/** Writes everything to files whose names start with `stem`; the rest is renaming. */
function stage(plan: Plan, stem: string): () => void {
  const { folder, writes, removals, before, after, recordFile } = plan;
  const originals = missingOriginals(folder, plan.originals);
  writes.forEach((write, i) => stageFile(`${stem}-${i}`, write));
  for (const [hash, bytes] of originals) {
    // An output may be private.
    fs.writeFileSync(`${stem}.${hash}`, bytes, { mode: 0o600 });
  }
  const record = look(recordFile);
  writeLike(`${stem}-both`, formatRecord(merged(before, after)), record);
  writeLike(`${stem}-after`, formatRecord(after), record);

  return () => {
    for (const [hash] of originals)
      keepOriginal(folder, hash, `${stem}.${hash}`);
    // If we are killed from here on, the next run knows both versions as ours.
    fs.renameSync(`${stem}-both`, recordFile);
    for (const path of removals) remove(folder, path);
    writes.forEach(({ path }, i) => {
      makeFolder(dirname(join(folder, path)));
      fs.renameSync(`${stem}-${i}`, join(folder, path));
    });
    fs.renameSync(`${stem}-after`, recordFile);
    if (plan.writer === "tangle") dropOriginals(folder, before, after);
  };
}

function stageFile(file: string, write: Write): void {
  const { bytes, mode, executable, replaces } = write;
  if (mode !== undefined || !executable) {
    writeLike(file, bytes, replaces, mode);
  } else if (replaces) {
    const runs = (replaces.mode & 0o100) !== 0;
    // Whoever may read it may run it.
    const added = runs ? 0 : (replaces.mode & 0o444) >> 2;
    writeLike(file, bytes, replaces, replaces.mode | added);
  } else fs.writeFileSync(file, bytes, { mode: 0o777 });
}

/** An editor may have saved a file since the plan looked at it. */
function checkUntouched({ folder, writes }: Plan): void {
  for (const { path, replaces } of writes) {
    const now = replaces && lookExactly(join(folder, path));
    if (!now) continue;
    if (now.ctimeMs === replaces.ctimeMs && now.size === replaces.size)
      continue;
    const shown = pathFrom(".", join(folder, path));
    throw failure(`${shown} has just changed, so nothing was written`);
  }
}

function merged(before: WriteRecord, after: WriteRecord): WriteRecord {
  const both = new Map(before);
  for (const [path, entry] of after) {
    const hashes = [...(before.get(path)?.hashes ?? []), ...entry.hashes];
    both.set(path, { ...entry, hashes: [...new Set(hashes)] });
  }
  return both;
}

/** Removes a file, and the folders that this leaves empty. */
function remove(folder: string, path: string): void {
  unlessAbsent(() => fs.unlinkSync(join(folder, path)));
  let above = dirname(path);
  while (above !== "." && removeIfEmpty(join(folder, above))) {
    above = dirname(above);
  }
}

function removeIfEmpty(folder: string): boolean {
  const isEmpty = unlessAbsent(() => fs.readdirSync(folder))?.length === 0;
  if (isEmpty) fs.rmdirSync(folder);
  return isEmpty;
}
