// What the weaver, a woven page and the frames in it say to each other.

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

/** From a figure's frame to the page. A width of 0 means that the content fits. */
export type FrameMessage =
  | { readonly woven: "size"; readonly width: number; readonly height: number }
  | { readonly woven: "error"; readonly message: string };

/** From the page to a figure's frame, which may have loaded first. */
export const measureRequest = "woven-measure";

declare global {
  var wovenSearchEntries: SearchEntry[] | undefined;
  /** Set by search.js. `base` is what the entries' addresses are relative to. */
  var wovenSearch:
    | ((input: HTMLInputElement, results: HTMLElement, base: string) => void)
    | undefined;
}
