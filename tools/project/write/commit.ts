import {
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { hasErrors } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import { pathFrom, unlessAbsent } from "../disk.js";
import { codeOf } from "../../terminal/failure.js";
import { report } from "../../terminal/report.js";
import { count, say, showProgress } from "../../terminal/print.js";
import { formatRecord, type WriteRecord } from "./record.js";
import type { Plan } from "./plan.js";

const stagingPrefix = ".literate-staging-";

/** Reports, then carries out every plan or none. Returns the exit status. */
export function conclude(
  diagnostics: readonly Diagnostic[],
  plans: readonly Plan[],
): number {
  const all = [...diagnostics, ...plans.flatMap((plan) => plan.diagnostics)];
  const status = report(all);
  if (hasErrors(all)) return status;
  for (const plan of plans) {
    const folder = pathFrom(".", plan.folder);
    showProgress(`Writing ${folder}…`);
    commit(plan);
    const { writes, removals } = plan;
    const removed = removals.length > 0 ? `, ${removals.length} removed` : "";
    say(
      writes.length + removals.length === 0
        ? `${folder}: nothing to change`
        : `${folder}: ${count(writes.length, "file")} written${removed}`,
    );
  }
  return status;
}

/**
 * Files are written aside and then renamed into place, so none is ever seen
 * half written, and a full disk stops us before anything has changed.
 */
export function commit(plan: Plan): void {
  const { folder, writes, removals, before, after } = plan;
  sweepStaging(folder);
  const same = formatRecord(before) === formatRecord(after);
  if (same && writes.length + removals.length === 0) return;

  const staging = join(folder, stagingPrefix + process.pid);
  const record = (files: WriteRecord): void => {
    writeFileSync(join(staging, "record"), formatRecord(files));
    renameSync(join(staging, "record"), plan.recordFile);
  };
  mkdirSync(staging, { recursive: true });
  try {
    writes.forEach(({ bytes, executable }, i) => {
      const mode = executable ? 0o777 : 0o666;
      writeFileSync(join(staging, String(i)), bytes, { mode });
    });
    // If we are killed from here on, the next run knows both versions as ours.
    record(merged(before, after));
    for (const path of removals) remove(folder, path);
    writes.forEach(({ path }, i) => {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      renameSync(join(staging, String(i)), join(folder, path));
    });
    record(after);
  } finally {
    rmSync(staging, { recursive: true, force: true });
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
  unlessAbsent(() => unlinkSync(join(folder, path)));
  for (let above = dirname(path); above !== "."; above = dirname(above)) {
    if (unlessAbsent(() => readdirSync(join(folder, above)))?.length !== 0) {
      return;
    }
    rmdirSync(join(folder, above));
  }
}

/** Clears up after runs that were killed. */
function sweepStaging(folder: string): void {
  for (const name of unlessAbsent(() => readdirSync(folder)) ?? []) {
    if (!name.startsWith(stagingPrefix)) continue;
    if (isAnotherRun(Number(name.slice(stagingPrefix.length)))) continue;
    rmSync(join(folder, name), { recursive: true, force: true });
  }
}

function isAnotherRun(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (cause) {
    return codeOf(cause) === "EPERM";
  }
}
