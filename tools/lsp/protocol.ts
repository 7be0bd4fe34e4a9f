// The two requests beyond the standard. Both take a document and a position.

import type { Position } from "vscode-languageserver";

/** The answer to `literate/tangled`: the output that the position went to. */
export interface TangledPlace {
  readonly path: string;
  readonly text: string;
  readonly position: Position;
}

/** The answer to `literate/woven`. */
export interface WovenPlace {
  /** Relative to the site. */
  readonly url: string;
}
