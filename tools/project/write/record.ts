import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { normalizePath } from "../../document/paths.js";
import { isRecord } from "../../document/yaml.js";
import { pathFrom, unlessAbsent } from "../disk.js";
import { failure } from "../../terminal/failure.js";

const version = 1;

export interface Entry {
  /** What we wrote there. During a write, both the old and the new. */
  readonly hashes: readonly string[];
  /** The document that asked for the file, relative to the output folder. */
  readonly document?: string | undefined;
}

/** The files in an output folder that are ours, by their path in it. */
export type WriteRecord = ReadonlyMap<string, Entry>;

export function hashOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("base64url");
}

/** A missing or damaged record claims nothing, which is the safe side. */
export function readRecord(file: string): WriteRecord {
  const text = unlessAbsent(() => readFileSync(file, "utf8"));
  const stored = parseJson(text ?? "{}");
  if (!isRecord(stored)) return new Map();
  if (Number(stored.version) > version) {
    throw failure(
      `${pathFrom(".", file)} was written by a newer literate; upgrade, or empty that folder`,
    );
  }
  const files = isRecord(stored.files) ? Object.entries(stored.files) : [];
  return new Map(files.filter(isSound));
}

export function formatRecord(record: WriteRecord): string {
  const files = Object.fromEntries(record);
  return `${JSON.stringify({ version, files }, null, 2)}\n`;
}

/** Whether a path with `/` stays below the folder it is relative to. */
export function staysInside(path: string): boolean {
  const escapes = /^(\/|[a-z]:|\.\.(\/|$)|$)|[\\\0]/i.test(path);
  return !escapes && path === normalizePath(path);
}

function isSound(pair: [string, unknown]): pair is [string, Entry] {
  const [path, entry] = pair;
  return (
    staysInside(path) &&
    isRecord(entry) &&
    Array.isArray(entry.hashes) &&
    ["string", "undefined"].includes(typeof entry.document)
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
