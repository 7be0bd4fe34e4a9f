import { distance } from "fastest-levenshtein";
import type { LiterateDocument, Piece } from "../document/model.js";
import { normalizePath, resolveFrom } from "../document/paths.js";
import type { Chunk, Graph, Scope } from "./model.js";

interface QualifiedName {
  /** Where the other document may be, likeliest first. */
  readonly paths: readonly string[];
  readonly name: string;
}

/** Splits `other.md::name`, as written in the document at `from`. */
export function qualify(from: string, name: string): QualifiedName | undefined {
  const match =
    name.includes("::") && /^(.+?\.(?:md|markdown))::(.+)$/i.exec(name);
  if (!match) return undefined;
  const [, path = "", local = ""] = match;
  return { paths: [resolveFrom(from, path), normalizePath(path)], name: local };
}

/** For each other document that this one names, where it may be. */
export function documentsNamedIn(
  document: LiterateDocument,
): (readonly string[])[] {
  const named = [
    ...document.pieces,
    ...document.pieces
      .flatMap((piece) => piece.marks)
      .filter((mark) => !mark.inText),
    ...document.figures,
  ];
  return named
    .map(({ name }) => qualify(document.path, name ?? "")?.paths)
    .filter((paths) => paths !== undefined);
}

/**
 * Native names belong to their document. Entangled's belong to a namespace,
 * which by default is the whole project.
 */
export class Names {
  readonly #documents = new Map<string, LiterateDocument>();
  readonly #own: Map<LiterateDocument, Scope>;
  readonly #namespaces = new Map<string, Scope>();

  constructor(
    documents: readonly LiterateDocument[],
    known: Graph["standalone"],
  ) {
    this.#own = new Map(known);
    for (const document of documents) {
      this.#documents.set(document.path.normalize(), document);
    }
  }

  scopeOf(document: LiterateDocument): Scope {
    return scopeIn(this.#own, document);
  }

  /** The scope in which a piece defines its name, and the name within it. */
  homeOf(document: LiterateDocument, piece: Piece): [Scope, string] {
    if (piece.isStrict)
      return [
        this.#namespace(document.namespace),
        piece.name ?? piece.file ?? "",
      ];
    // No reference can contain "<", so none finds a chunk that has only a file.
    const name = piece.name ?? `<${normalizePath(piece.file ?? "")}`;
    if (piece.dialect === "native") return [this.scopeOf(document), name];
    if (piece.name === undefined) return [this.#namespace(""), name];
    return this.#inNamespace(document, name);
  }

  /** The scopes that a reference searches, nearest first, and for what name. */
  searchFor(
    from: LiterateDocument,
    written: string,
  ): [Scope, string][] | undefined {
    const qualified = qualify(from.path, written);
    if (qualified) {
      const other = qualified.paths
        .map((path) => this.#documents.get(path.normalize()))
        .find((document) => document !== undefined);
      return other && this.searchFor(other, qualified.name);
    }
    return [
      [this.scopeOf(from), written],
      this.#inNamespace(from, written),
      [this.#namespace(""), written],
    ];
  }

  find(from: LiterateDocument, written: string): Chunk | undefined {
    const own = this.#own.get(from)?.get(written);
    if (own) return own;
    for (const [scope, name] of this.searchFor(from, written) ?? []) {
      const chunk = scope.get(name);
      if (chunk) return chunk;
    }
    return undefined;
  }

  /** The defined name nearest to `written`, if one is within `slips` edits. */
  nearest(
    from: LiterateDocument,
    written: string,
    slips: number,
  ): string | undefined {
    let best: string | undefined;
    let least = slips + 1;
    for (const [scope, name] of this.searchFor(from, written) ?? []) {
      for (const other of scope.keys()) {
        if (Math.abs(other.length - name.length) >= least) continue;
        if (other.startsWith("<") || other === "*") continue;
        const apart = slipsBetween(name, other);
        if (apart >= least) continue;
        best = written.slice(0, -name.length) + other;
        least = apart;
      }
    }
    return best;
  }

  #inNamespace(from: LiterateDocument, name: string): [Scope, string] {
    const split = name.lastIndexOf("::");
    if (split < 0) return [this.#namespace(from.namespace), name];
    return [this.#namespace(name.slice(0, split)), name.slice(split + 2)];
  }

  #namespace(name: string): Scope {
    return scopeIn(this.#namespaces, name);
  }
}

function scopeIn<Key>(scopes: Map<Key, Scope>, key: Key): Scope {
  let scope = scopes.get(key);
  if (!scope) scopes.set(key, (scope = new Map<string, Chunk>()));
  return scope;
}

/** Wrong case and two swapped neighbours each count as one slip. */
function slipsBetween(a: string, b: string): number {
  if (a.toLowerCase() === b.toLowerCase()) return 1;
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  const at = a.split("").findIndex((char, i) => char !== b[i]);
  return a[at] === b[at + 1] && a[at + 1] === b[at] ? 1 : edits;
}
