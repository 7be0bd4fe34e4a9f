import { dirname, join } from "node:path";
import { pathFrom } from "./disk.js";
import type { FileFacts, Files } from "./files.js";
import { readRecord, type WriteRecord } from "./write/record.js";

const records = new WeakMap<FileFacts, WriteRecord>();

/** Whether a tangle wrote this file. Such a file never wins over the Markdown. */
export function isTangledCopy(files: Files, file: string): boolean {
  if (/[\\/]node_modules[\\/]/.test(file) || !files.isFile(file)) return false;
  for (let at = file; at !== dirname(at); at = dirname(at)) {
    const recordFile = join(dirname(at), ".literate-tangle.json");
    const facts = files.stat(recordFile);
    if (!facts?.isFile) continue;
    const record = records.get(facts) ?? readRecord(recordFile);
    records.set(facts, record);
    if (record.has(pathFrom(dirname(at), file))) return true;
  }
  return false;
}
