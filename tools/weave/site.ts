import { readFile } from "node:fs/promises";
import {
  findDeclarations,
  type Declaration,
} from "../language/declarations.js";
import { Facts } from "../language/facts.js";
import type { TypeService } from "../language/service.js";
import { error, tidy } from "../document/diagnostics.js";
import type {
  Diagnostic,
  LiterateDocument,
  Piece,
  Position,
} from "../document/model.js";
import { isScriptPath, withoutExtension } from "../document/paths.js";
import type { Project } from "../project/project.js";
import type { Output, Tangled } from "../tangle/model.js";
import { linkedAssets, loadAsset } from "./assets.js";
import { Book } from "./book.js";
import type { Bundle } from "../bundle/program.js";
import { sitePaths, type Context, type Knowledge } from "./context.js";
import { modulesOfFigures, packagesScript, sourcesScript } from "./editing.js";
import { Highlighter } from "./highlight.js";
import { Html, markup, urlFrom } from "./html.js";
import { Links } from "./links.js";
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

export interface WeaveOptions {
  readonly project: Project;
  /** The project's, now or when it was last free of errors. */
  readonly tangled: Tangled;
  /** Plain documents, woven under manual/ and never tangled. */
  readonly manual?: readonly LiterateDocument[];
  /** Up to date with `tangled`. Without it, names get no links or types. */
  readonly types?: TypeService;
  /** Markup that runs a program, for a server that needs no bundles. */
  readonly programScript?: (entry: Output) => string;
}

/** Makes one file. It may throw a `DiagnosticError`. */
export type SiteFile = () => Promise<string | Uint8Array>;

export interface Site {
  /** By path in the site. Nothing is rendered until it is asked for. */
  readonly files: ReadonlyMap<string, SiteFile>;
  /** The files on disk that it has copies of. */
  readonly linked: ReadonlySet<string>;
  /** Errors here mean that there can be no site. */
  readonly diagnostics: readonly Diagnostic[];
  /** Links that lead nowhere. The site is whole but for them. */
  readonly linkFaults: readonly Diagnostic[];
}

type Add = (
  path: string,
  make: () => ReturnType<SiteFile> | string,
  at?: Position,
) => void;

/** Weaves sites. Keep one between edits, and it highlights only what changed. */
export class Weaver {
  readonly #highlighter = new Highlighter();

  weave(options: WeaveOptions): Site {
    const { project, tangled, manual = [], types } = options;
    const files = new Map<string, SiteFile>();
    const diagnostics: Diagnostic[] = [];
    const add: Add = (path, make, at) => {
      if (at && files.has(path)) {
        diagnostics.push(
          error(
            "page-taken",
            at,
            `the site's page ${path} is already taken; rename this document or chunk`,
          ),
        );
      }
      files.set(
        path,
        once(async () => make()),
      );
    };

    this.#highlighter.age();
    const book = new Book(tangled, manual);
    const apiEntries = findApiEntries(tangled);
    const shown = modulesOfFigures(tangled);
    const context: Context = {
      book,
      apiEntries,
      links: new Links(book, project.root, files),
      highlighter: this.#highlighter,
      programs: findPrograms(tangled),
      editable: new Set(shown.flatMap(({ pieces }) => pieces)),
      knowledge: once(() => types && learn(types, apiEntries)),
    };
    addReference(add, context, types);
    if (shown.length > 0) {
      add(sitePaths.sources, () => sourcesScript(context));
      add(sitePaths.packages, () => packagesScript(project, shown));
    }
    for (const chapter of book.chapters) {
      const at = { path: chapter.document.path, line: 1, column: 1 };
      add(chapter.page, () => chapterPage(context, chapter), at);
    }
    if (!files.has(sitePaths.front))
      add(sitePaths.front, () => contentsPage(context));
    for (const output of tangled.outputs)
      addProgram(add, context, options, output);

    const linkFaults = tidy(
      book.chapters.flatMap((chapter) => context.links.check(chapter)),
    );
    const copies = Array.from(
      context.links.copies,
      ([path, file]): [string, SiteFile] => [path, () => readFile(file)],
    );
    return {
      files: new Map([...files, ...copies]),
      linked: new Set(context.links.copies.values()),
      diagnostics,
      linkFaults,
    };
  }
}

function addReference(
  add: Add,
  context: Context,
  types: TypeService | undefined,
): void {
  for (const name of linkedAssets)
    add(sitePaths.asset(name), () => loadAsset(name));
  add(sitePaths.searchIndex, () => searchIndex(context));
  add(sitePaths.chunks, () => chunkIndexPage(context));
  add(sitePaths.identifiers, () => identifierIndexPage(context));
  add(sitePaths.files, () => fileIndexPage(context));
  for (const output of context.book.tangled.outputs) {
    add(sitePaths.file(output), () => filePage(context, output));
  }
  if (context.apiEntries.length === 0) return;
  add(sitePaths.api, async () => {
    const { readApi } = await import("./typedoc.js");
    return apiPage(
      context,
      types ? await readApi(types, context.apiEntries) : [],
    );
  });
}

function addProgram(
  add: Add,
  context: Context,
  options: WeaveOptions,
  entry: Output,
): void {
  const page = context.programs.get(entry.path);
  if (page === undefined) return;
  const { document } = entry.chunk;
  const title =
    context.book.chapterAt(document.path)?.outline.title ?? document.name;
  const render = async (script: Html, css = ""): Promise<string> =>
    programPage({
      title,
      script,
      css,
      frameScript: await loadAsset("frame.js"),
    });
  const { programScript } = options;
  if (programScript) {
    add(page, () => render(new Html(programScript(entry))), entry.piece);
    return;
  }
  const path = `${withoutExtension(page)}.js`;
  const bundle = once(async (): Promise<Bundle> => {
    const { bundleProgram } = await import("../bundle/program.js");
    return bundleProgram(options.project, entry, path.replace(/^.*\//, ""));
  });
  const script = markup`<script src="${urlFrom(page, path)}"></script>`;
  add(page, async () => render(script, (await bundle()).css), entry.piece);
  add(path, async () => (await bundle()).script);
  add(`${path}.map`, async () => (await bundle()).sourceMap);
}

/** The front page's module if it exports anything, else every module that does. */
function findApiEntries({ outputs }: Tangled): Output[] {
  const modules = outputs.filter(
    ({ kind, path, text, chunk }) =>
      kind !== "figure" &&
      !chunk.document.supporting &&
      isScriptPath(path) &&
      /^export\s(?!\{\})/m.test(text),
  );
  const front = modules.filter(
    ({ path }) => withoutExtension(path) === "index",
  );
  return front.length > 0
    ? front
    : modules.filter(({ path }) => /tsx?$/.test(path));
}

function learn(types: TypeService, apiEntries: readonly Output[]): Knowledge {
  const declarations = findDeclarations(types, apiEntries);
  const declaredIn = new Map<Piece, Declaration[]>();
  for (const each of declarations) {
    const { piece } = each.origin;
    declaredIn.set(piece, [...(declaredIn.get(piece) ?? []), each]);
  }
  return { facts: new Facts(types), declarations, declaredIn };
}

function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
