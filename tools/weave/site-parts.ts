// Which files a site has, and how each is made.

import type { Position } from "../document/model.js";
import type { CompilerSettings } from "../page/protocol.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import { showProgress } from "../terminal/print.js";
import { linkedAssets, loadAsset } from "./assets.js";
import { scriptOf, type Bundles } from "./bundles.js";
import { sitePaths, type Context } from "./context.js";
import { packagesScript, sourcesScript } from "./editing.js";
import { Html } from "./html.js";
import { apiPage } from "./pages/api.js";
import { chapterPage, contentsPage } from "./pages/chapter.js";
import { filePage } from "./pages/file.js";
import {
  chunkIndexPage,
  fileIndexPage,
  identifierIndexPage,
} from "./pages/indexes.js";
import { programPage } from "./pages/program.js";
import { searchIndex } from "./search-index.js";
import type { SiteFiles } from "./site-files.js";
import type { TypeWork } from "./type-work.js";

/** One weave, as its parts see it. */
export interface Weaving {
  readonly project: Project;
  /** Markup that runs a program, in place of its bundle. */
  readonly programScript: ((entry: Output) => string) | undefined;
  readonly context: Context;
  readonly files: SiteFiles;
  readonly bundles: Bundles;
  /** Adds a page that has coloured code, but needs no types. */
  readonly addColoured: AddPage;
  readonly addTyped: AddPage;
  readonly typedPaths: ReadonlySet<string>;
}

type AddPage = (
  path: string,
  render: (context: Context) => Promise<string> | string,
  at?: Position,
) => void;

/** Does all that needs no types. A failure is met again when its file is asked for. */
export async function workAhead({
  context,
  files,
  typedPaths,
}: Weaving): Promise<void> {
  const { book } = context;
  const editorTypes = sitePaths.asset("types.js");
  const make = (path: string): Promise<unknown> | undefined =>
    files.all
      .get(path)?.()
      .catch(() => undefined);
  void make(editorTypes);
  for (const { outline } of book.chapters) await context.drawingsOf(outline);
  for (const path of files.all.keys()) {
    if (typedPaths.has(path) || path === editorTypes) continue;
    showProgress(`Reading types, and weaving ${path}`);
    await make(path);
  }
  showProgress("Reading types…");
}

export function addReference({
  files,
  context,
  addColoured,
  addTyped,
}: Weaving): void {
  const { tangled, chapters } = context.book;
  const hasMaths = chapters.some(({ outline }) => outline.formulas.length > 0);
  for (const name of linkedAssets) {
    if (name !== "maths.css" || hasMaths)
      files.add(sitePaths.asset(name), () => loadAsset(name));
  }
  addTyped(sitePaths.searchIndex, searchIndex);
  files.add(sitePaths.chunks, () => chunkIndexPage(context));
  addTyped(sitePaths.identifiers, identifierIndexPage);
  files.add(sitePaths.files, () => fileIndexPage(context));
  for (const output of tangled.outputs)
    addColoured(sitePaths.file(output), (each) => filePage(each, output));
  if (context.apiEntries.length > 0) addTyped(sitePaths.api, apiPage);
}

/** What a page loads when its reader starts to edit. */
export function addEditing(
  { files, context, project, bundles }: Weaving,
  settings: () => Promise<CompilerSettings>,
  work: TypeWork,
): void {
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

export function addChapters({
  files,
  context,
  addColoured,
  addTyped,
}: Weaving): void {
  for (const chapter of context.book.chapters) {
    const at = { path: chapter.document.path, line: 1, column: 1 };
    const add = chapter.role === "manual" ? addColoured : addTyped;
    add(chapter.page, (each) => chapterPage(each, chapter), at);
  }
  if (!files.all.has(sitePaths.front))
    files.add(sitePaths.front, () => contentsPage(context));
}

export function addProgram(
  { files, context, programScript, bundles }: Weaving,
  entry: Output,
): void {
  const page = context.programs.get(entry.path);
  if (page === undefined) return;
  const { document } = entry.chunk;
  const title =
    context.book.chapterAt(document.path)?.outline.title ?? document.name;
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
