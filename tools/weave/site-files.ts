import { error, warning } from "../document/diagnostics.js";
import type { Diagnostic, Position } from "../document/model.js";
import { once } from "../document/once.js";

/** Makes one file. It may throw a `DiagnosticError`. */
export type SiteFile = () => Promise<string | Uint8Array>;

/** The files of a site, no two of which may take one path. */
export class SiteFiles {
  readonly all = new Map<string, SiteFile>();
  readonly diagnostics: Diagnostic[] = [];
  readonly #byFoldedPath = new Map<string, string>();

  add(
    path: string,
    make: () => ReturnType<SiteFile> | string,
    at?: Position,
  ): void {
    const folded = path.normalize().toLowerCase();
    const other = this.#byFoldedPath.get(folded);
    const advice = "rename this document or chunk";
    if (at && this.all.has(path)) {
      this.diagnostics.push(
        error(
          "page-taken",
          at,
          `the site's page ${path} is already taken; ${advice}`,
        ),
      );
    } else if (at && other) {
      this.diagnostics.push(
        warning(
          "page-taken",
          at,
          `on macOS and Windows, ${path} and ${other} are one page; ${advice}`,
        ),
      );
    }
    this.#byFoldedPath.set(folded, path);
    this.all.set(
      path,
      once(async () => make()),
    );
  }
}
