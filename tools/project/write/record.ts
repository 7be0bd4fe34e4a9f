import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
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
  /** Other documents that put lines into it without being referred to. */
  readonly contributors?: readonly string[] | undefined;
}

/** The files in an output folder that are ours, by their path in it. */
export type WriteRecord = ReadonlyMap<string, Entry>;

/** Each has a record of its own, so that two can share a folder. */
export type Writer = "tangle" | "weave" | "compile";

export function recordFileIn(folder: string, writer: Writer): string {
  return join(folder, `.literate-${writer}.json`);
}

/** Whether these bytes are ours, but for line ends that a checkout changed. */
export function isRecorded(bytes: Buffer, hashes: readonly string[]): boolean {
  if (hashes.includes(hashOf(bytes))) return true;
  const lf = withLf(bytes);
  return [lf, lf.replaceAll("\n", "\r\n")].some((text) =>
    hashes.includes(hashOf(Buffer.from(text, "latin1"))),
  );
}

export function withLf(bytes: Buffer): string {
  return bytes.toString("latin1").replaceAll("\r\n", "\n");
}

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
  const { contributors = [] } = isRecord(entry) ? entry : {};
  return (
    staysInside(path) &&
    isRecord(entry) &&
    Array.isArray(entry.hashes) &&
    ["string", "undefined"].includes(typeof entry.document) &&
    Array.isArray(contributors) &&
    contributors.every((each) => typeof each === "string")
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
