import { figureName } from "../document/figures.js";
import { isScriptPath } from "../document/paths.js";
import { blankScriptText } from "../document/script-text.js";
import type {
  CompilerSettings,
  EditableFigure,
  EditableSource,
  Sources,
} from "../page/protocol.js";
import {
  modulesFrom,
  type Aliases,
  needsVite,
  outputMeant,
  packageKey,
} from "../page/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { loadAsset } from "./assets.js";
import { numberIn, type Book, type Chapter } from "./book.js";
import type { Project } from "../project/project.js";
import { sitePaths, type Context } from "./context.js";
import { heightOf } from "./figure.js";
import { urlFrom } from "./html.js";

/** The outputs that figures and checks run or import: all that a reader can edit. */
export function modulesOfFigures(tangled: Tangled, aliases: Aliases): Output[] {
  const entries = [...tangled.figures].flatMap(([{ kind }, path]) =>
    kind === "output" ? [] : path,
  );
  return modulesFrom(tangled, aliases, entries);
}

/** The documents, for the tangler in the page. It loads with the editor. */
export async function sourcesScript(
  { book }: Context,
  settings: CompilerSettings,
): Promise<string> {
  const documents = book.tangled.graph.documents
    .filter(({ pieces, figures }) => pieces.length + figures.length > 0)
    .map(
      ({
        path,
        name,
        text,
        supporting,
        folder,
        saved,
        options,
      }): EditableSource => {
        const chapter = book.chapterAt(path);
        return {
          ...(saved ?? { text, encoding: "utf-8", byteOrderMark: false }),
          path,
          name,
          supporting,
          folder,
          options,
          url: chapter && urlFrom(sitePaths.sources, chapter.page),
        };
      },
    );
  const figures = book.chapters.flatMap((chapter) => figuresOf(book, chapter));
  const sources: Sources = {
    documents,
    figures,
    ...settings,
    sandbox: await loadAsset("sandbox.js"),
  };
  return `globalThis.wovenSources = ${JSON.stringify(sources)};\n`;
}

function figuresOf({ tangled }: Book, chapter: Chapter): EditableFigure[] {
  const { document, outline } = chapter;
  return Array.from(outline.figures).flatMap(([image, { count }]) => {
    const request = document.figures.find(
      ({ kind, name }) => kind === "run" && name === figureName(image),
    );
    const entry = request && tangled.figures.get(request);
    if (entry === undefined || !request) return [];
    const label = `Figure ${numberIn(chapter, count)} (${outline.title})`;
    return {
      entry,
      label,
      path: document.path,
      line: request.line,
      height: heightOf(image),
    };
  });
}

/**
 * What the figures import from outside the documents, in one bundle so that
 * they share it. It is text, because a sandboxed frame can load no file.
 */
export async function packagesScript(
  project: Project,
  settings: CompilerSettings,
): Promise<string> {
  const { tangled } = project;
  const shown = modulesOfFigures(tangled, settings.aliases);
  const [first, ...rest] = shown.flatMap((importer) =>
    outsideImports(tangled, settings, importer).map((specifier) => ({
      importer,
      specifier,
    })),
  );
  let packages = { script: "", css: "" };
  if (first) {
    const { bundle } = await import("../bundle/program.js");
    const { script, css } = await bundle(
      project,
      "packages.js",
      [first, ...rest],
      (id, { importer, specifier }) =>
        `wovenImports.set(${JSON.stringify(packageKey(importer.path, specifier))}, () => import(${id}));`,
    );
    packages = {
      script: script.replace(/\/\/# sourceMappingURL=.*\s*$/, ""),
      css,
    };
  }
  return `globalThis.wovenPackages = ${JSON.stringify(packages)};\n`;
}

function outsideImports(
  tangled: Tangled,
  { aliases, options }: CompilerSettings,
  module: Output,
): string[] {
  if (!isScriptPath(module.path)) return [];
  const { text } = module;
  const code = blankScriptText(text);
  const starts = code.matchAll(
    /\b(?:(?:import|export)\s(?!type\s+[\w{*])[\s\w$,*{}]*?\bfrom\b|import\s*?\(|import\b)/g,
  );
  const specifiers = Array.from(starts, (match) => {
    const rest = text.slice(match.index + match[0].length);
    return /^\s*["']([^"'\n]+)["']/.exec(rest)?.[1];
  });
  const own = options[module.path];
  const hasJsx = module.path.endsWith("x") && /<\/|\/>/.test(code);
  if (hasJsx && own?.jsxRuntime === "automatic")
    specifiers.push(`${own.jsxImportSource}/jsx-runtime`);
  return specifiers
    .filter((each) => each !== undefined)
    .filter(
      (each) => needsVite(each) || !outputMeant(tangled, aliases, module, each),
    );
}
