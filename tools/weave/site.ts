import { tidy } from "../document/diagnostics.js";
import type { Diagnostic, LiterateDocument, Piece } from "../document/model.js";
import type { TypeService } from "../language/service.js";
import type { Aliases } from "../page/imports.js";
import type { CompilerSettings } from "../page/protocol.js";
import type { Project } from "../project/project.js";
import type { Output, Tangled } from "../tangle/model.js";
import { linkedAssets, loadAsset } from "./assets.js";
import { Book, type Chapter } from "./book.js";
import { Bundles, scriptOf } from "./bundles.js";
import type { Cache, Made } from "./cache.js";
import { CodeRenderer } from "./code.js";
import { sitePaths, type Context } from "./context.js";
import { Copies } from "./copies.js";
import { modulesOfFigures, packagesScript, sourcesScript } from "./editing.js";
import { Drawer } from "./drawings.js";
import { drawingFaultsIn, linkFaultsIn } from "./faults.js";
import { Highlighter } from "./highlight.js";
import { Html } from "./html.js";
import { learn, unpack, type Knowledge } from "./knowledge.js";
import { Links } from "./links.js";
import { once } from "../document/once.js";
import { OutputRunner } from "./output.js";
import { apiPage } from "./pages/api.js";
import { chapterPage, contentsPage } from "./pages/chapter.js";
import { filePage } from "./pages/file.js";
import {
  chunkIndexPage,
  fileIndexPage,
  identifierIndexPage,
} from "./pages/indexes.js";
import { findPrograms, programPage } from "./pages/program.js";
import { searchIndex } from "./search-index.js";
import { SiteFiles, type SiteFile } from "./site-files.js";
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

/** One weave, as its parts see it. */
interface Weaving {
  readonly options: WeaveOptions;
  readonly context: Context;
  readonly files: SiteFiles;
  readonly bundles: Bundles;
  /** Has a page rendered with types and colours. */
  readonly typed: (
    render: (context: Context) => Promise<string> | string,
  ) => SiteFile;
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
    const weaving: Weaving = {
      options,
      context,
      files,
      bundles,
      typed: (render) => () =>
        highlighter.around(async () => render(await informed())),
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
      const made = work.knowledge();
      if (!typeWork) return made;
      // The other process goes on to this while we render the pages.
      api().catch(() => undefined);
      return (await Promise.all([made, meanwhile()]))[0];
    });
    return unpack(packed, api, tangled);
  }
}

/** Does all that needs no types. A failure is met again when its file is made. */
async function workAhead({ context, bundles, files }: Weaving): Promise<void> {
  const { book, highlighter, programs } = context;
  // Asked for now, it is ready by the time that it is wanted.
  files.all
    .get(sitePaths.asset("types.js"))?.()
    .catch(() => undefined);
  const entries = book.tangled.outputs.filter(({ path }) => programs.has(path));
  await Promise.allSettled(entries.map((each) => bundles.markupFor(each)));
  const code = new CodeRenderer(context, sitePaths.front);
  for (const { outline, document, role } of book.chapters) {
    await context.drawingsOf(outline);
    if (role === "manual") continue;
    await highlighter.around(() =>
      document.pieces.map((it) => code.runsOf(it)),
    );
  }
}

function addReference({ files, context, typed }: Weaving): void {
  const { tangled, chapters } = context.book;
  const hasMaths = chapters.some(({ outline }) => outline.formulas.length > 0);
  for (const name of linkedAssets) {
    if (name !== "maths.css" || hasMaths)
      files.add(sitePaths.asset(name), () => loadAsset(name));
  }
  files.add(sitePaths.searchIndex, typed(searchIndex));
  files.add(sitePaths.chunks, () => chunkIndexPage(context));
  files.add(sitePaths.identifiers, typed(identifierIndexPage));
  files.add(sitePaths.files, () => fileIndexPage(context));
  for (const output of tangled.outputs)
    files.add(
      sitePaths.file(output),
      typed((each) => filePage(each, output)),
    );
  if (context.apiEntries.length > 0) files.add(sitePaths.api, typed(apiPage));
}

/** What a page loads when its reader starts to edit. */
function addEditing(
  { files, context, options, bundles }: Weaving,
  settings: () => Promise<CompilerSettings>,
  work: TypeWork,
): void {
  const { project } = options;
  files.add(sitePaths.sources, async () =>
    sourcesScript(context, await settings()),
  );
  files.add(sitePaths.packages, () =>
    bundles.remember("packages", async () =>
      packagesScript(project, await settings()),
    ),
  );
  files.add(sitePaths.asset("types.js"), () =>
    bundles.remember("editor types", () => work.editorTypes()),
  );
}

function addChapters({ files, context, typed }: Weaving): void {
  for (const chapter of context.book.chapters) {
    const at = { path: chapter.document.path, line: 1, column: 1 };
    files.add(
      chapter.page,
      typed((each) => chapterPage(each, chapter)),
      at,
    );
  }
  if (!files.all.has(sitePaths.front))
    files.add(sitePaths.front, () => contentsPage(context));
}

function addProgram(
  { files, context, options, bundles }: Weaving,
  entry: Output,
): void {
  const page = context.programs.get(entry.path);
  if (page === undefined) return;
  const { document } = entry.chunk;
  const title =
    context.book.chapterAt(document.path)?.outline.title ?? document.name;
  const { programScript } = options;
  const render = async (): Promise<string> =>
    programPage({
      title,
      frameScript: await loadAsset("frame.js"),
      ...(programScript
        ? { script: new Html(programScript(entry)), css: "" }
        : await bundles.markupFor(entry)),
    });
  files.add(page, render, entry.piece);
  if (programScript) return;
  const path = scriptOf(page);
  files.add(path, () => bundles.scriptFor(entry, path));
  files.add(`${path}.map`, () => bundles.mapFor(entry, path));
}
