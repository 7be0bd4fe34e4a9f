import { tidy } from "../document/diagnostics.js";
import type { Diagnostic, LiterateDocument, Piece } from "../document/model.js";
import { once } from "../document/once.js";
import type { TypeService } from "../language/service.js";
import type { Aliases } from "../page/imports.js";
import type { Project } from "../project/project.js";
import type { Output, Tangled } from "../tangle/model.js";
import { Book, type Chapter } from "./book.js";
import { Bundles } from "./bundles.js";
import type { Cache, Made } from "./cache.js";
import type { Context } from "./context.js";
import { Copies } from "./copies.js";
import { modulesOfFigures } from "./editing.js";
import { Drawer } from "./drawings.js";
import { drawingFaultsIn, linkFaultsIn } from "./faults.js";
import { Highlighter } from "./highlight.js";
import { learn, unpack, type Knowledge } from "./knowledge.js";
import { Links } from "./links.js";
import { OutputRunner } from "./output.js";
import { findPrograms } from "./pages/program.js";
import { SiteFiles, type SiteFile } from "./site-files.js";
import {
  addChapters,
  addEditing,
  addProgram,
  addReference,
  workAhead,
  type Weaving,
} from "./site-parts.js";
import { findApiEntries, typeWorkHere, type TypeWork } from "./type-work.js";

export interface WeaveOptions {
  readonly project: Project;
  /** The project's, now or when it was last free of errors. */
  readonly tangled: Tangled;
  /** Plain documents, woven under manual/ and never tangled. */
  readonly manual?: readonly LiterateDocument[];
  /** Gives a service that is up to date with `tangled`. Without it, names get no links or types. */
  readonly types?: () => Promise<TypeService>;
  /** Does the work of `types` elsewhere, so that other work can go on here. */
  readonly typeWork?: TypeWork | undefined;
  /** Markup that runs a program, for a server that needs no bundles. */
  readonly programScript?: (entry: Output) => string;
}

export interface Site {
  /** By path in the site. Nothing is rendered until it is asked for. */
  readonly files: ReadonlyMap<string, SiteFile>;
  /** One of `files`. A page is found without following every link in the book. */
  fileAt(path: string): SiteFile | undefined;
  /** The files whose names are known only once the programs are bundled. */
  sharedFiles(): Promise<ReadonlyMap<string, string>>;
  /** The files on disk that it has copies of. */
  readonly linked: ReadonlySet<string>;
  /** Errors here mean that there can be no site. */
  readonly diagnostics: readonly Diagnostic[];
  /** Links that lead nowhere. The site is whole but for them. */
  readonly linkFaults: readonly Diagnostic[];
  /** Formulas and diagrams that stay as code. */
  drawingFaults(): Promise<Diagnostic[]>;
  /** Runs the programs of `output:` figures, and says which failed. */
  outputFaults(): Promise<Diagnostic[]>;
}

/** Weaves sites. Keep one between edits, and it highlights and runs only what changed. */
export class Weaver {
  readonly #cache: Cache | undefined;
  readonly #highlighter: Highlighter;
  readonly #drawer: Drawer;
  readonly #runner = new OutputRunner();

  /** With a cache, it starts from what another process left. */
  constructor(cache?: Cache) {
    this.#cache = cache;
    this.#highlighter = new Highlighter(cache);
    this.#drawer = new Drawer(cache);
  }

  weave(options: WeaveOptions): Site {
    const { project, tangled, manual = [] } = options;
    const highlighter = this.#highlighter;
    highlighter.age();
    const files = new SiteFiles();
    const book = new Book(tangled, manual);
    const copies = new Copies(project, files.all);
    const editable = (aliases: Aliases): Set<Piece> =>
      new Set(
        modulesOfFigures(tangled, aliases).flatMap(({ pieces }) => pieces),
      );
    const runs = new Map(
      book.chapters.map((each) => [
        each,
        once(() => this.#runner.runAll(project, tangled, each)),
      ]),
    );
    const context: Context = {
      book,
      highlighter,
      apiEntries: findApiEntries(tangled),
      links: new Links(book, copies, files.all),
      programs: findPrograms(tangled),
      editable: editable({}),
      drawingsOf: (outline) => this.#drawer.drawingsOf(outline),
      printoutsOf: async (chapter) =>
        (await runs.get(chapter)?.()) ?? new Map(),
    };
    const bundles = new Bundles(project, context.programs, this.#cache);
    const work =
      options.typeWork ?? typeWorkHere(project, tangled, options.types);
    const settings = once(() =>
      bundles.remember("compiler settings", () => work.settings()),
    );
    const isEditable = context.editable.size > 0;
    const informed = once(async (): Promise<Context> => {
      const [compiler, knowledge] = await Promise.all([
        isEditable && settings(),
        this.#learn(options, work, () => workAhead(weaving)),
      ]);
      return {
        ...context,
        ...(compiler && { editable: editable(compiler.aliases) }),
        knowledge,
      };
    });
    const typedPaths = new Set<string>();
    const weaving: Weaving = {
      project,
      programScript: options.programScript,
      context,
      files,
      bundles,
      typedPaths,
      addColoured: (path, render, at) =>
        files.add(path, () => highlighter.around(() => render(context)), at),
      addTyped(path, render, at) {
        typedPaths.add(path);
        const make = async (): Promise<string> => render(await informed());
        files.add(path, () => highlighter.around(make), at);
      },
    };
    addReference(weaving);
    if (isEditable) addEditing(weaving, settings, work);
    addChapters(weaving);
    for (const output of tangled.outputs) addProgram(weaving, output);

    // It is by following the links that we find the files to copy.
    const followed = once(() => {
      const faults = book.chapters.flatMap((it) => linkFaultsIn(context, it));
      const all = new Map(files.all);
      for (const [path, file] of copies.files)
        all.set(path, () => copies.read(file));
      return {
        faults: tidy(faults),
        all,
        linked: new Set(copies.files.values()),
      };
    });
    const faultsOf = async (
      find: (chapter: Chapter) => Promise<Diagnostic[]>,
    ): Promise<Diagnostic[]> => {
      const faults: Diagnostic[] = [];
      for (const chapter of book.chapters)
        faults.push(...(await find(chapter)));
      return tidy(faults);
    };
    return {
      get files() {
        return followed().all;
      },
      fileAt: (path) => files.all.get(path) ?? followed().all.get(path),
      sharedFiles: () => bundles.sharedFiles(),
      get linked() {
        return followed().linked;
      },
      diagnostics: files.diagnostics,
      get linkFaults() {
        return followed().faults;
      },
      drawingFaults: () => faultsOf((each) => drawingFaultsIn(context, each)),
      outputFaults: () =>
        faultsOf(async (chapter) =>
          [...(await context.printoutsOf(chapter)).values()].flatMap(
            ({ faults }) => faults,
          ),
        ),
    };
  }

  async #learn(
    { types, typeWork, tangled }: WeaveOptions,
    work: TypeWork,
    meanwhile: () => Promise<unknown>,
  ): Promise<Knowledge | undefined> {
    if (!types) return undefined;
    if (!this.#cache && !typeWork)
      return learn(await types(), findApiEntries(tangled));
    const kept = async <Value>(
      name: string,
      make: () => Promise<Made<Value>>,
    ): Promise<Value> =>
      (await this.#cache?.remember(name, make)) ?? (await make()).value;
    const api = once(() => kept("api", () => work.api()));
    const packed = await kept("types", async () => {
      if (!typeWork) return work.knowledge();
      // Once it has answered, it has the documents. Busy, we could not send them.
      const ahead = work.settings().then(meanwhile);
      const made = work.knowledge();
      // The other process goes on to this while we render the pages.
      api().catch(() => undefined);
      return (await Promise.all([made, ahead]))[0];
    });
    return unpack(packed, api, tangled);
  }
}

/** Broken links, formulas and diagrams. */
export async function proseFaults(
  site: Site | undefined,
): Promise<Diagnostic[]> {
  return site ? [...site.linkFaults, ...(await site.drawingFaults())] : [];
}
