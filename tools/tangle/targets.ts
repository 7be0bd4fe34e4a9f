import { error, formatPosition, warning } from "../document/diagnostics.js";
import { extensionOf, isScriptChunk } from "../document/languages.js";
import type {
  Diagnostic,
  FigureRequest,
  LiterateDocument,
  Piece,
} from "../document/model.js";
import {
  isScriptPath,
  normalizePath,
  slug,
  withoutExtension,
} from "../document/paths.js";
import { reachedFrom, type Linked } from "./graph.js";
import { documentImported, pathsMeant } from "./imports.js";
import { qualify } from "./names.js";
import type { Chunk, Target } from "./model.js";
import { hasSourceMap } from "./source-map.js";
import { importsOf, stemOf, stemsImportedBy } from "./written-imports.js";

/** The pieces of a target's output, where an earlier tangle has found them. */
type KnownPieces = (target: Target) => readonly Piece[] | undefined;

/** Decides which files there are to make, and refuses those that clash. */
export class Targets {
  readonly figures = new Map<FigureRequest, string>();
  readonly #byPath = new Map<string, Target>();
  /** The first target of each chunk. */
  readonly #byChunk = new Map<Chunk, Target>();
  readonly #graph: Linked;
  readonly #diagnostics: Diagnostic[];

  constructor(
    graph: Linked,
    entries: readonly string[],
    diagnostics: Diagnostic[],
    knownPieces: KnownPieces,
  ) {
    this.#graph = graph;
    this.#diagnostics = diagnostics;
    const supporting = new Set(
      graph.documents.filter((each) => each.supporting).map(({ path }) => path),
    );
    for (const chunk of graph.chunks) {
      // Entangled's documents share files, and any of them may ask for one.
      const isAskedFor =
        !chunk.document.supporting ||
        chunk.pieces.some(
          ({ file, path }) => file !== undefined && !supporting.has(path),
        );
      if (isAskedFor) this.#addDeclared(chunk);
    }
    for (const document of graph.documents) {
      if (entries.includes(document.path)) this.#addModule(document);
      if (document.supporting) continue;
      for (const figure of document.figures) this.#addFigure(document, figure);
    }
    this.#addImported(knownPieces);
    for (const target of this.all) this.#checkNeighbours(target);
    this.#warnOfLookalikes();
  }

  get all(): Target[] {
    return [...this.#byPath.values()];
  }

  #addDeclared(chunk: Chunk): void {
    const kind = chunk.name === "*" ? "main" : "file";
    let hasFile = false;
    for (const piece of chunk.pieces) {
      if (piece.file === undefined) continue;
      hasFile = true;
      const fault = faultInPath(piece.file);
      if (fault)
        this.#diagnostics.push(
          error("bad-path", piece, `file=${piece.file} ${fault}`),
        );
      else
        this.#add({
          path: pathOfFile(chunk.document, piece),
          chunk,
          piece,
          kind,
        });
    }
    if (kind === "main" && !hasFile) this.#addBeside(chunk, "", kind);
  }

  #addModule(document: LiterateDocument): void {
    const own = this.#graph.chunks.filter((each) => each.document === document);
    // Its module may import the other files that it makes.
    if (document.supporting) for (const each of own) this.#addDeclared(each);
    const piece = mainPieceOf(document);
    const chunk = own.find(({ pieces }) => piece && pieces.includes(piece));
    if (!chunk) return;
    const declared = this.#byChunk.get(chunk);
    if (declared) this.#add({ ...declared, kind: "main" });
    else this.#addBeside(chunk, "", "main");
  }

  /** Makes the modules that are made only if something imports them. */
  #addImported(knownPieces: KnownPieces): void {
    const mains = this.all.filter(({ kind }) => kind === "main");
    const waiting = new Set(this.#graph.documents);
    for (const { chunk } of mains) waiting.delete(chunk.document);
    for (const each of waiting) if (!each.pieces[0]) waiting.delete(each);
    if (waiting.size === 0) return;
    // Most such documents are imported by nothing, and following imports is slow.
    const imported = new Set(this.#graph.documents.flatMap(stemsImportedBy));
    for (const each of waiting) {
      const stems = [
        each.name,
        ...(each.supporting ? filesMadeBy(each) : []),
      ].map(stemOf);
      if (!stems.some((stem) => stem === "index" || imported.has(stem)))
        waiting.delete(each);
    }
    const seen = new Set<string>();
    // A map's iterator also visits the targets that are added on the way.
    for (const target of this.#byPath.values()) {
      if (waiting.size === 0) return;
      if (!isScriptPath(target.path)) continue;
      const pieces =
        knownPieces(target) ??
        [...reachedFrom([target.chunk])].flatMap((chunk) => chunk.pieces);
      for (const { specifier, meant } of importsOf(target.path, pieces)) {
        if (seen.has(meant)) continue;
        seen.add(meant);
        const paths = pathsMeant(meant);
        if (paths.some((path) => this.#byPath.has(path))) continue;
        const document =
          documentImported([...waiting], target, specifier) ??
          [...waiting].find((each) =>
            filesMadeBy(each).some((path) => paths.includes(path)),
          );
        if (document && waiting.delete(document)) this.#addModule(document);
      }
    }
  }

  #addFigure(document: LiterateDocument, figure: FigureRequest): void {
    const chunk = this.#graph.find(document, figure.name);
    const language = chunk?.pieces[0]?.language ?? "";
    if (!chunk || !isScriptChunk(language)) {
      const why = chunk
        ? `<<${chunk.name}>> is ${language}, not TypeScript or JavaScript`
        : this.#graph.explainMissing(document, figure.name);
      this.#diagnostics.push(
        error("bad-figure", figure, `cannot run this figure: ${why}`),
      );
      return;
    }
    const declared = this.#byChunk.get(chunk);
    this.figures.set(figure, declared?.path ?? this.#addFigureModule(chunk));
  }

  /** Two names may have one slug, so later ones get a number. */
  #addFigureModule(chunk: Chunk): string {
    const name = slug(chunk.name);
    let infix = `.${name}.figure`;
    for (let n = 2; this.#byPath.has(pathBeside(chunk, infix)); n++) {
      infix = `.${name}-${n}.figure`;
    }
    return this.#addBeside(chunk, infix, "figure");
  }

  #addBeside(chunk: Chunk, infix: string, kind: Target["kind"]): string {
    const piece = chunk.pieces[0];
    const path = pathBeside(chunk, infix);
    if (piece) this.#add({ path, chunk, piece, kind });
    return path;
  }

  #add(target: Target): void {
    const other = this.#byPath.get(target.path);
    if (!other || other.piece === target.piece) {
      const { path, chunk, piece, kind } = target;
      const mode = this.#modeOf(target);
      this.#byPath.set(path, { path, chunk, piece, kind, mode });
      if (!this.#byChunk.has(target.chunk))
        this.#byChunk.set(target.chunk, target);
    } else if (other.chunk !== target.chunk) {
      this.#refuse(
        target.piece,
        `two chunks are aimed at ${target.path}: <<${target.chunk.name}>> here, and <<${other.chunk.name}>> at ${formatPosition(other.piece)}`,
      );
    }
  }

  /** As in Entangled, a chunk's first piece may ask for it as well. */
  #modeOf({ chunk, piece }: Target): number | undefined {
    const asker =
      piece.isStrict || !piece.attributes.has("mode")
        ? (chunk.pieces[0] ?? piece)
        : piece;
    const mode = asker.attributes.get("mode");
    if (mode === undefined) return undefined;
    if (/^(0o?)?[0-7]{1,4}$/.test(mode))
      return parseInt(mode.replace("o", ""), 8);
    const message = `mode=${mode} is not in octal, as 755 is, so it is not applied`;
    this.#diagnostics.push(warning("malformed-header", asker, message));
    return undefined;
  }

  #checkNeighbours({ path, piece }: Target): void {
    const mapped = path.replace(/\.map$/, "");
    if (
      mapped !== path &&
      hasSourceMap(mapped) &&
      this.#byPath.get(mapped)?.piece.attributes.has("nomap") === false
    ) {
      this.#refuse(piece, `${path} is taken by the source map of ${mapped}`);
    }
    for (let at = path.indexOf("/"); at >= 0; at = path.indexOf("/", at + 1)) {
      const other = this.#byPath.get(path.slice(0, at));
      if (!other) continue;
      this.#refuse(
        piece,
        `${path} needs ${other.path} to be a folder, but ${formatPosition(other.piece)} makes it a file`,
      );
    }
  }

  #warnOfLookalikes(): void {
    const seen = new Map<string, string>();
    for (const { path, piece } of this.all) {
      const folded = path.normalize().toLowerCase();
      const other = seen.get(folded);
      seen.set(folded, path);
      if (other === undefined) continue;
      const message = `on macOS or Windows, ${path} would be the same file as ${other}`;
      this.#diagnostics.push(warning("output-clash", piece, message));
    }
  }

  #refuse(piece: Piece, message: string): void {
    this.#diagnostics.push(error("output-clash", piece, message));
  }
}

/** Where a document's module starts: at `*`, or else at its first chunk. */
export function mainPieceOf({
  path,
  pieces,
}: LiterateDocument): Piece | undefined {
  return (
    pieces.find(({ name }) => name === "*") ??
    pieces.find(({ name }) => !qualify(path, name ?? ""))
  );
}

/** The paths of the outputs that a document asks for with `file=`. */
export function filesMadeBy(document: LiterateDocument): string[] {
  return document.pieces
    .filter(({ file }) => file !== undefined)
    .map((piece) => pathOfFile(document, piece));
}

function pathOfFile(
  { folder, namespace }: LiterateDocument,
  { file = "", dialect, isStrict }: Piece,
): string {
  // Entangled's documents name their files from one place, wherever they lie.
  const isShared = isStrict ?? (dialect === "entangled" && namespace === "");
  return tidyPath(folder && !isShared ? `${folder}/${file}` : file);
}

function pathBeside({ document, pieces }: Chunk, infix: string): string {
  const extension = extensionOf(pieces[0]?.language ?? "");
  return `${withoutExtension(document.name)}${infix}.${extension}`;
}

function tidyPath(file: string): string {
  return normalizePath(file.replaceAll("\\", "/"));
}

function faultInPath(file: string): string | undefined {
  const path = tidyPath(file);
  if (/^(\/|[a-z]:|\.\.(\/|$))/i.test(path)) return "leaves the output folder";
  if (/\p{Cc}/u.test(path)) return "has a control character in it";
  if (path === "" || /[\\/]$/.test(file)) return "names a folder, not a file";
  const longest = hasSourceMap(path) ? `${path}.map` : path;
  const sizeOf = (name: string): number =>
    new TextEncoder().encode(name).length;
  return longest.split("/").some((name) => sizeOf(name) > 255)
    ? "needs a name of more than 255 bytes, which disks refuse"
    : undefined;
}
