import { figureName } from "../document/figures.js";
import { isScriptPath } from "../document/paths.js";
import { blankScriptText } from "../document/script-text.js";
import {
  packageKey,
  type EditableFigure,
  type EditableSource,
  type Sources,
} from "../page/protocol.js";
import { importedFrom, resolveImport } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { loadAsset } from "./assets.js";
import { numberIn, type Book, type Chapter } from "./book.js";
import type { Project } from "../project/project.js";
import { sitePaths, type Context } from "./context.js";
import { heightOf } from "./figure.js";
import { urlFrom } from "./html.js";

/** The outputs that figures and checks run or import: all that a reader can edit. */
export function modulesOfFigures(tangled: Tangled): Output[] {
  const paths = new Set(
    [...tangled.figures].flatMap(([{ kind }, path]) =>
      kind === "output" ? [] : path,
    ),
  );
  const entries = tangled.outputs.filter(({ path }) => paths.has(path));
  return [...importedFrom(tangled, entries)];
}

/** The documents, for the tangler in the page. It loads with the editor. */
export async function sourcesScript({ book }: Context): Promise<string> {
  const documents = book.tangled.graph.documents
    .filter(({ pieces, figures }) => pieces.length + figures.length > 0)
    .map(
      ({ path, name, text, supporting, saved, namespace }): EditableSource => {
        const chapter = book.chapterAt(path);
        return {
          ...(saved ?? { text, encoding: "utf-8", byteOrderMark: false }),
          path,
          name,
          supporting,
          privateNames: namespace === path,
          url: chapter && urlFrom(sitePaths.sources, chapter.page),
        };
      },
    );
  const figures = book.chapters.flatMap((chapter) => figuresOf(book, chapter));
  const sources: Sources = {
    documents,
    figures,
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
  shown: readonly Output[],
): Promise<string> {
  const [first, ...rest] = shown.flatMap((importer) =>
    outsideImports(project.tangled, importer).map((specifier) => ({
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

function outsideImports(tangled: Tangled, module: Output): string[] {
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
  if (module.path.endsWith("x") && /<\/|\/>/.test(code))
    specifiers.push("react/jsx-runtime");
  return specifiers.flatMap((each) =>
    each === undefined || resolveImport(tangled, module, each) ? [] : each,
  );
}
