import type { Declaration } from "../language/declarations.js";
import type { Facts } from "../language/facts.js";
import type { Piece } from "../document/model.js";
import type { Output } from "../tangle/model.js";
import type { Book } from "./book.js";
import type { Highlighter } from "./highlight.js";
import type { Links } from "./links.js";

/** The pages and files that the weaver adds to the documents' own. */
export const sitePaths = {
  front: "index.html",
  chunks: "woven/chunks.html",
  identifiers: "woven/identifiers.html",
  files: "woven/files.html",
  api: "woven/api.html",
  searchIndex: "woven/search-index.js",
  sources: "woven/sources.js",
  packages: "woven/packages.js",
  asset: (name: string): string => `woven/${name}`,
  file: ({ path }: Output): string => `woven/files/${path}.html`,
} as const;

/** What TypeScript adds to the pages. */
export interface Knowledge {
  readonly facts: Facts;
  readonly declarations: readonly Declaration[];
  readonly declaredIn: ReadonlyMap<Piece, readonly Declaration[]>;
}

/** What every page is made from. */
export interface Context {
  readonly book: Book;
  readonly links: Links;
  readonly highlighter: Highlighter;
  /** The page under run/ of each browser program, by its output's path. */
  readonly programs: ReadonlyMap<string, string>;
  /** The pieces that some figure is made of. */
  readonly editable: ReadonlySet<Piece>;
  /** The modules that the API reference covers. */
  readonly apiEntries: readonly Output[];
  /** Worked out on first use. Nothing, when weaving without types. */
  readonly knowledge: () => Knowledge | undefined;
}
