import { accessSync, constants, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { encode } from "../../document/decode.js";
import { failure } from "../../terminal/failure.js";
import type { Project } from "../project.js";
import { replaceFiles } from "./replace.js";

/** Saves new texts of documents in their own encodings, unless one has changed meanwhile. */
export function saveDocuments(
  { root, tangled }: Project,
  texts: ReadonlyMap<string, string>,
): void {
  const files = new Map<string, Uint8Array>();
  for (const { path, saved } of tangled.graph.documents) {
    const text = texts.get(path);
    if (text === undefined || !saved) continue;
    const file = resolve(root, path);
    // Renaming over a file would pay no heed to its being read-only.
    accessSync(file, constants.W_OK);
    if (!readFileSync(file).equals(encode(saved.text, saved))) {
      throw failure(`${path} has just changed, so nothing was written`);
    }
    files.set(file, encode(text, saved));
  }
  replaceFiles(files);
}
