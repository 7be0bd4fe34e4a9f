import type { LiterateDocument } from "../document/model.js";
import { withoutExtension } from "../document/paths.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import type { Cache } from "./cache.js";
import { sitePaths } from "./context.js";
import { Html, markup, urlFrom } from "./html.js";
import { once } from "../document/once.js";
import { currentMap, keepMap, type KeptMap } from "./source-maps.js";

interface Script {
  readonly code: string;
  readonly map: KeptMap | undefined;
}

interface Program extends Script {
  readonly css: string;
  /** If it was bundled with others: its script's name among theirs, and those it needs. */
  readonly shared?: { readonly own: string; readonly needs: readonly string[] };
}

interface Together {
  /** By the output's path. */
  readonly programs: Partial<Record<string, Program>>;
  readonly scripts: Record<string, Script>;
}

/** Runs the CommonJS modules that the scripts before it have brought. */
const starter = `(function require(name) {
  const module = wovenModules[name];
  if (!module.exports) module(require, (module.exports = {}));
  return module.exports;
})`;

/**
 * The scripts of a site's programs. Figures share the modules that they have
 * in common. A document's main program stands alone, and can be copied away.
 */
export class Bundles {
  readonly #project: Project;
  readonly #pages: ReadonlyMap<string, string>;
  readonly #cache: Cache | undefined;
  readonly #documents: ReadonlyMap<string, LiterateDocument>;
  readonly #programs = new Map<Output, Promise<Program>>();
  readonly #together = once(() =>
    this.remember("figures", () => this.#bundleFigures()),
  );

  constructor(
    project: Project,
    pages: ReadonlyMap<string, string>,
    cache: Cache | undefined,
  ) {
    this.#project = project;
    this.#pages = pages;
    this.#cache = cache;
    this.#documents = new Map(
      project.tangled.graph.documents.map((each) => [each.path, each]),
    );
  }

  /** What a program's page needs to run it. */
  async markupFor(entry: Output): Promise<{ script: Html; css: string }> {
    const page = this.#pages.get(entry.path) ?? "";
    const { css, shared } = await this.#programOf(entry);
    const paths = [
      ...(shared?.needs ?? []).map(sitePaths.shared),
      scriptOf(page),
    ];
    const tags = paths.map(
      (path) => markup`<script src="${urlFrom(page, path)}"></script>`,
    );
    // An error that is made in a script from disk is reported only as "Script error."
    const start =
      shared &&
      new Html(
        `<script>try { ${starter}("./${shared.own}"); } catch (cause) { throw new Error(cause?.message ?? cause, { cause }); }</script>`,
      );
    return { script: markup`${tags}${start}`, css };
  }

  async scriptFor(entry: Output, path: string): Promise<string> {
    return withMapLink(await this.#programOf(entry), path);
  }

  async mapFor(entry: Output, path: string): Promise<string> {
    const program = await this.#programOf(entry);
    return this.#mapOf(program, program.shared && path);
  }

  /** The scripts that figures share, with their maps and the documents that these name. */
  async sharedFiles(): Promise<Map<string, string>> {
    const { programs, scripts } = await this.#together();
    const files = new Map<string, string>();
    for (const [name, script] of Object.entries(scripts)) {
      const path = sitePaths.shared(name);
      files.set(path, withMapLink(script, path));
      if (script.map) files.set(`${path}.map`, this.#mapOf(script, path));
    }
    for (const script of [
      ...Object.values(programs),
      ...Object.values(scripts),
    ]) {
      for (const source of script?.map?.map.sources ?? []) {
        const text = this.#documents.get(source)?.text;
        if (text !== undefined && this.#canShareText)
          files.set(sitePaths.markdown + source, text);
      }
    }
    return files;
  }

  /** Keeps something that is made by bundling until the code changes. */
  remember<Value>(name: string, make: () => Promise<Value>): Promise<Value> {
    if (!this.#cache) return make();
    return this.#cache.remember(name, async () => {
      const value = await make();
      const { filesBundled } = await import("../bundle/build.js");
      return { value, read: filesBundled(this.#project) };
    });
  }

  get #canShareText(): boolean {
    return [...this.#documents.keys()].every(
      (path) => !/^\.\.\/|[#?%:]/.test(path),
    );
  }

  #mapOf({ map }: Script, sharingPath: string | undefined): string {
    const root =
      sharingPath && this.#canShareText
        ? urlFrom(sharingPath, sitePaths.markdown)
        : undefined;
    return map ? currentMap(map, this.#documents, root) : "";
  }

  #programOf(entry: Output): Promise<Program> {
    const program =
      this.#programs.get(entry) ??
      this.#together().then(
        ({ programs }) =>
          programs[entry.path] ??
          this.remember(`program ${entry.path}`, () =>
            this.#bundleAlone(entry),
          ),
      );
    this.#programs.set(entry, program);
    return program;
  }

  async #bundleAlone(entry: Output): Promise<Program> {
    const { bundleProgram } = await import("../bundle/program.js");
    const name = scriptOf(this.#pages.get(entry.path) ?? "").replace(
      /^.*\//,
      "",
    );
    const bundle = await bundleProgram(this.#project, entry, name);
    return { ...this.#kept(bundle), css: bundle.css };
  }

  async #bundleFigures(): Promise<Together> {
    const figures = this.#project.tangled.outputs.filter(
      ({ kind, path }) => kind !== "main" && this.#pages.has(path),
    );
    const together: Together = { programs: {}, scripts: {} };
    if (figures.length === 0) return together;
    const { bundleTogether } = await import("../bundle/shared.js");
    const { programs, scripts } = await bundleTogether(this.#project, figures);
    const unclaimed = new Map(scripts);
    for (const [{ path }, { css, ...shared }] of programs) {
      const own = scripts.get(shared.own);
      if (own) together.programs[path] = { ...this.#kept(own), css, shared };
      unclaimed.delete(shared.own);
    }
    for (const [name, script] of unclaimed)
      together.scripts[name] = this.#kept(script);
    return together;
  }

  #kept({ script, sourceMap }: { script: string; sourceMap: string }): Script {
    return {
      code: script,
      map: sourceMap ? keepMap(sourceMap, this.#documents) : undefined,
    };
  }
}

export function scriptOf(page: string): string {
  return `${withoutExtension(page)}.js`;
}

function withMapLink({ code, map }: Script, path: string): string {
  return map
    ? `${code}\n//# sourceMappingURL=${urlFrom(path, `${path}.map`)}\n`
    : code;
}
