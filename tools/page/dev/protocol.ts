// What `literate dev` and the pages that it serves say to each other.

export const devPaths = {
  script: "/@literate/dev.js",
  channel: "/@literate/channel.js",
  save: "/@literate/save",
} as const;

/** After a page's address, asks for it with types, however long they take. */
export const typedQuery = "typed";

export const tokenHeader = "x-literate-token";

/** The server sends `News` under this name. A page sends it to ask for them. */
export const newsEvent = "literate:news";

export interface Mistake {
  readonly place: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly excerpt: string | undefined;
}

export interface News {
  /** Grows whenever the pages' text may have changed. */
  readonly edition: number;
  /** The entries of the programs that have changed. */
  readonly rerun: readonly string[];
  readonly mistakes: readonly Mistake[];
}

/** The part of Vite's `import.meta.hot` that a page uses. */
export interface Channel {
  on(event: string, listener: (news: News) => void): void;
  send(event: string): void;
}

declare global {
  var wovenFollow: ((channel: Channel) => void) | undefined;
}
