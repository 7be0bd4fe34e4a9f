import type { Piece } from "../document/model.js";
import type { Output } from "../tangle/model.js";
import type { Book, Chapter } from "./book.js";
import type { Drawings } from "./drawings.js";
import type { Highlighter } from "./highlight.js";
import type { Knowledge } from "./knowledge.js";
import type { Links } from "./links.js";
import type { Outline } from "./outline.js";
import type { Printouts } from "./output.js";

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
  markdown: "woven/markdown/",
  shared: (name: string): string => `woven/shared/${name}`,
  asset: (name: string): string => `woven/${name}`,
  file: ({ path }: Output): string => `woven/files/${path}.html`,
} as const;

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
  /** Nothing, when weaving without types. */
  readonly knowledge?: Knowledge | undefined;
  readonly drawingsOf: (outline: Outline) => Promise<Drawings>;
  /** Runs a chapter's `output:` figures, once. */
  readonly printoutsOf: (chapter: Chapter) => Promise<Printouts>;
}
