import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  isCSSRequest,
  normalizePath,
  type ResolvedConfig,
  type Rolldown,
} from "vite";
import { isScriptPath } from "../document/paths.js";
import { look, pathFrom } from "../project/disk.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";

/** The forms that Vite itself finds by pattern, and then reads without asking any plugin. */
const mentions = {
  css: /(?<=url\(\s*["']?|@(?:import|use)\s+["'])[^"'()\s?#]+/g,
  html: /(?<=\b(?:src|href|poster)=["'])[^"'?#]+/g,
  script:
    /(?<=\bnew\s+URL\(\s*["'`])[^"'`?#]+(?=[^,\n]*,\s*import\.meta\.url)/g,
};

/** Vite reads pictures and the like from disk, so these get a copy in its cache. */
export class AssetCopies {
  readonly #projectOf: () => Project;
  readonly #config: ResolvedConfig;

  constructor(projectOf: () => Project, config: ResolvedConfig) {
    this.#projectOf = projectOf;
    this.#config = config;
  }

  /** The module `id`, if it is to give the output's text or address. */
  moduleFor(
    output: Output,
    id: string,
  ): Rolldown.SourceDescription | undefined {
    const query = /\?.*/.exec(id)?.[0] ?? "";
    const module = (code: string): Rolldown.SourceDescription => ({
      code,
      moduleType: "js",
      map: { mappings: "" },
    });
    if (/[?&]raw\b/.test(query))
      return module(`export default ${JSON.stringify(output.text)};`);
    if (!this.#config.assetsInclude(output.path) && !/[?&]url\b/.test(query))
      return undefined;
    return module(
      `export { default } from ${JSON.stringify(this.#copy(output, []) + query)};`,
    );
  }

  /** The text of `file`, with each mention of such an output pointed at its copy and added to `used`. */
  redirect(text: string, file: string, used: Output[] = []): string {
    const kind = isCSSRequest(file)
      ? "css"
      : file.endsWith(".html")
        ? "html"
        : "script";
    return text.replace(mentions[kind], (path) => {
      const output = this.#mentioned(path, file);
      if (!output || isScriptPath(output.path)) return path;
      if (kind === "html" && !this.#config.assetsInclude(output.path))
        return path;
      used.push(output);
      return `./${pathFrom(dirname(file), this.#copy(output, []))}`;
    });
  }

  #mentioned(path: string, file: string): Output | undefined {
    const project = this.#projectOf();
    if (file.includes("\0")) return undefined;
    return project.outputAt(
      join(path.startsWith("/") ? project.root : dirname(file), path),
    );
  }

  /** Its folder is named for its text, so a copy is never out of date. */
  #copy(output: Output, importers: readonly Output[]): string {
    const text = isCSSRequest(output.path)
      ? this.#moved(output, importers)
      : output.text;
    const hash = createHash("sha256").update(text).digest("hex").slice(0, 16);
    const copy = join(this.#folder, hash, basename(output.path));
    if (!look(copy)) {
      mkdirSync(dirname(copy), { recursive: true });
      writeFileSync(copy, text);
    }
    return normalizePath(copy);
  }

  /** A style sheet whose relative paths still lead where they did. */
  #moved(sheet: Output, importers: readonly Output[]): string {
    const file = this.#projectOf().fileOf(sheet);
    return sheet.text.replace(mentions.css, (path) => {
      const output = this.#mentioned(path, file);
      const isCopied = output && !importers.includes(output);
      const target = isCopied
        ? this.#copy(output, [...importers, sheet])
        : join(dirname(file), path);
      return isCopied || look(target)
        ? pathFrom(join(this.#folder, "hash"), target)
        : path;
    });
  }

  get #folder(): string {
    return join(this.#config.cacheDir, "literate-assets");
  }
}
