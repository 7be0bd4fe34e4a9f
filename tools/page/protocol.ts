// What the weaver, a woven page and the frames in it say to each other.

import type { Decoded } from "../document/decode.js";
import type { ParseOptions, Source } from "../document/model.js";
import type { Aliases } from "./imports.js";

export interface SearchEntry {
  readonly kind: string;
  readonly title: string;
  readonly where: string;
  readonly text: string;
  /** Relative to the script that holds the entries. */
  readonly url: string;
}

/** What is known about a name: its type, its doc comment as HTML, its API page. */
export type Card = readonly [signature: string, doc: string, api: string];

/** From a figure's frame to the page. */
export type FrameMessage =
  FrameSize | FrameLog | { readonly woven: "error"; readonly message: string };

export interface LogLine {
  /** Of `console`. */
  readonly method: string;
  readonly text: string;
}

export interface FrameLog {
  readonly woven: "log";
  /** The latest that the program has logged. */
  readonly lines: readonly LogLine[];
  /** How many came before those. */
  readonly dropped: number;
}

export interface FrameSize {
  readonly woven: "size";
  readonly height: number;
  /** The width that the content needs, or 0 if it fits. */
  readonly width: number;
  /** The width of a lone picture that almost fills the frame, or 0. */
  readonly snug: number;
  /** The program has logged something, and has nothing else to show. */
  readonly onlyLogs: boolean;
}

/** A document as the editor gets it. Its text has the file's own line ends. */
export interface EditableSource extends Source, Omit<Decoded, "text"> {
  readonly options: ParseOptions;
  /** Its page, relative to the script, unless it is not woven. */
  readonly url: string | undefined;
}

/** A figure, for the editor to show beside the chunk that is being edited. */
export interface EditableFigure {
  readonly entry: string;
  readonly label: string;
  readonly path: string;
  readonly line: number;
  readonly height: string | undefined;
}

/** How a module is compiled, in Sucrase's words. */
export interface ModuleOptions {
  readonly jsxRuntime: "classic" | "automatic";
  readonly jsxImportSource: string;
  readonly jsxPragma: string;
  readonly jsxFragmentPragma: string;
  readonly disableESTransforms: boolean;
  readonly keepUnusedImports: boolean;
}

export interface CompilerSettings {
  readonly aliases: Aliases;
  /** By the path of each output that can be edited. */
  readonly options: Readonly<Record<string, ModuleOptions>>;
}

export interface Sources extends CompilerSettings {
  readonly documents: readonly EditableSource[];
  readonly figures: readonly EditableFigure[];
  /** The script that runs edited code in a frame. */
  readonly sandbox: string;
}

/** Code that a reader may try in place of a chunk's. */
export interface Trial {
  readonly name: string;
  readonly language: string;
  readonly code: string;
}

/** Runs one of the scripts beside book.js, unless that has been done. */
export type LoadScript = (name: string) => Promise<void>;

export interface Editor {
  /** Takes charge of the page as it is now, and applies the stored drafts. */
  start(sources: Sources, base: string, load: LoadScript): void;
  open(chunk: HTMLElement): void;
  check(exercise: HTMLElement): void;
  tryOut(trials: readonly Trial[]): void;
}

/** Stored drafts are told apart by their site, since one origin may hold several. */
export function draftPrefix(base: string): string {
  return `literate-draft:${new URL(".", base).pathname}:`;
}

/** How long the editor waits after a key, in ms, before it runs the code. */
export const typingPause = 300;

/** From the page to a figure's frame, which may have loaded first. */
export const measureRequest = "woven-measure";

declare global {
  var wovenSources: Sources | undefined;
  /** What the figures import from outside the documents, bundled as text. */
  var wovenPackages:
    { readonly script: string; readonly css: string } | undefined;
  /** A `TypeSnapshot`, as JSON. */
  var wovenTypes: string | undefined;
  /** The text of the worker that checks types. */
  var wovenTypeScript: string | undefined;
  var wovenEditor: Editor | undefined;
  /** Set by a server that can write documents. It rejects with the reason. */
  var wovenSave:
    | ((path: string, before: string, after: string) => Promise<void>)
    | undefined;
  var wovenSearchEntries: SearchEntry[] | undefined;
  /** Set by search.js. `base` is what the entries' addresses are relative to. */
  var wovenSearch:
    | ((input: HTMLInputElement, results: HTMLElement, base: string) => void)
    | undefined;
}
