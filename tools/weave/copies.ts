import { readFileSync, realpathSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname, resolve } from "node:path";
import { isWithin } from "../project/disk.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";

/** The files that the site holds only because something names them. */
export class Copies {
  /** By path in the site, the file that it is a copy of. */
  readonly files = new Map<string, string>();
  readonly #project: Project;
  readonly #pages: ReadonlyMap<string, unknown>;

  constructor(project: Project, pages: ReadonlyMap<string, unknown>) {
    this.#project = project;
    this.#pages = pages;
  }

  outputAt(path: string): Output | undefined {
    return this.#project.outputAt(path);
  }

  kindOf(path: string): "file" | "folder" | undefined {
    const file = resolve(this.#project.root, path);
    if (this.#project.outputAt(file)) return "file";
    try {
      const stats = statSync(file);
      if (stats.isFile()) return "file";
      return stats.isDirectory() ? "folder" : undefined;
    } catch {
      return undefined;
    }
  }

  /** Symbolic links are followed, so that none can publish a file from elsewhere. */
  isInProject(path: string, documents: string): boolean {
    const { root } = this.#project;
    const file = resolve(root, path);
    if (this.#project.outputAt(file)) return true;
    return [root, resolve(root, documents)].some((folder) =>
      isWithin(realPath(folder), realPath(file)),
    );
  }

  /** Takes a file in, at `wanted` if that is free. Gives its path in the site. */
  add(path: string, wanted: string): string {
    const file = resolve(this.#project.root, path);
    const isFree = (copy: string): boolean =>
      !/^\.(\.\/|literate-)/.test(copy) &&
      !this.#pages.has(copy) &&
      (this.files.get(copy) ?? file) === file;
    const name = path.replaceAll("../", "");
    let copy = isFree(wanted) ? wanted : `woven/linked/${name}`;
    for (let n = 2; !isFree(copy); n++) copy = `woven/linked/${n}/${name}`;
    this.files.set(copy, file);
    return copy;
  }

  /** The text of a style sheet, page or drawing, which may name more files. */
  textOf(path: string): string | undefined {
    if (!/^\.(css|html?|svg)$/i.test(extname(path))) return undefined;
    const file = resolve(this.#project.root, path);
    return this.#project.outputAt(file)?.text ?? readFileSync(file, "utf8");
  }

  async read(file: string): Promise<string | Uint8Array> {
    return this.#project.outputAt(file)?.text ?? readFile(file);
  }
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
