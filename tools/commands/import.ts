import { readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { decode, maxDocumentBytes } from "../document/decode.js";
import { isScriptPath, withoutExtension } from "../document/paths.js";
import { defaultFolder } from "../project/defaults.js";
import { fileInTheWay, look, lookExactly, pathFrom } from "../project/disk.js";
import { documentFor } from "../project/import/document.js";
import { walk, type Found } from "../project/import/walk.js";
import { createFiles } from "../project/write/replace.js";
import { failure, wrongCall } from "../terminal/failure.js";
import { count, printable, say, showProgress } from "../terminal/print.js";
import type { Call } from "./shell/call.js";

interface Candidate extends Found {
  /** Where it is to tangle to. */
  readonly path: string;
}

export default function importFiles({ operands, flags }: Call): number {
  if (operands.length === 0) throw wrongCall("import needs a file or a folder");
  const into = flags.get("into") ?? defaultFolder;
  const blocked = fileInTheWay(into);
  if (blocked) throw wrongCall(`${blocked} is a file, not a folder`);
  const all = candidatesOf(operands, resolve(into));
  // An imported Markdown file is an output, and lies among the documents.
  const taken = new Set(all.map(({ path }) => path.toLowerCase()));
  const documents = new Map<string, string>();
  const existing: string[] = [];
  all.forEach((candidate, i) => {
    const shown = printable(pathFrom(".", candidate.file));
    showProgress(`Importing ${i + 1}/${all.length}: ${shown}`);
    const made = convert(candidate);
    if ("skipped" in made) return say(`skipped ${shown}: ${made.skipped}`);
    const file = join(into, nameFor(candidate.path, taken));
    if (!lookExactly(file)) documents.set(file, made.markdown);
    else if (
      !look(file)?.isFile() ||
      readFileSync(file, "utf8") !== made.markdown
    ) {
      existing.push(pathFrom(".", file));
    }
  });
  if (existing.length > 0) {
    throw failure(
      `nothing was imported, since these exist already: ${existing.join(", ")}; move them, or choose another folder with --into`,
    );
  }
  createFiles(documents);
  say(`${pathFrom(".", into)}: ${count(documents.size, "document")} written`);
  return 0;
}

function candidatesOf(operands: readonly string[], into: string): Candidate[] {
  const byPath = new Map<string, Candidate>();
  for (const operand of operands) {
    const top = resolve(operand);
    const stats = look(top);
    if (!stats) throw wrongCall(`there is no file or folder ${operand}`);
    if (!stats.isFile() && !stats.isDirectory()) {
      throw wrongCall(`${operand} is neither a file nor a folder`);
    }
    for (const found of stats.isFile() ? [{ file: top }] : walk(top, into)) {
      const path = stats.isFile() ? basename(top) : pathFrom(top, found.file);
      const key = "skipped" in found ? found.file : path;
      const other = byPath.get(key)?.file ?? found.file;
      if (other !== found.file) {
        const both = [other, found.file].map((file) => pathFrom(".", file));
        throw failure(
          `${both.join(" and ")} would both tangle to ${path}; import a folder that holds both`,
        );
      }
      byPath.set(key, { ...found, path });
    }
  }
  return [...byPath.values()];
}

function convert({
  file,
  path,
  skipped,
}: Candidate): { markdown: string } | { skipped: string } {
  if (skipped !== undefined) return { skipped };
  const { size, mode } = statSync(file);
  if (size > maxDocumentBytes / 2) return { skipped: "larger than 32 MB" };
  const bytes = readFileSync(file);
  const decoded = decode(path, bytes);
  if (!("encoding" in decoded) || decoded.encoding !== "utf-8") {
    return { skipped: "binary, or not in UTF-8" };
  }
  const text = bytes.toString();
  if (/\r(?!\n)/.test(text)) {
    return { skipped: "Markdown cannot hold its lone carriage returns" };
  }
  const executable = (mode & 0o100) !== 0;
  const markdown = documentFor({ path, text, executable });
  return markdown
    ? { markdown }
    : { skipped: "it would not tangle back the same" };
}

/** `a.ts` gets `a.md` and `a.css` gets `a.css.md`. No document is hidden. */
function nameFor(path: string, taken: Set<string>): string {
  const visible = path.replace(/(^|\/)\./g, "$1dot-");
  const stem = isScriptPath(path) ? withoutExtension(visible) : visible;
  let name = `${stem}.md`;
  for (let n = 1; taken.has(name.toLowerCase()); n++) {
    name = `${visible}${n > 1 ? `-${n}` : ""}.md`;
  }
  taken.add(name.toLowerCase());
  return name;
}
