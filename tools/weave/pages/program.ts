import { blankScriptText } from "../../document/script-text.js";
import { isScriptPath, withoutExtension } from "../../document/paths.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { Html, markup } from "../html.js";
import { documentHead } from "../layout.js";

const known = new WeakMap<Tangled, ReadonlyMap<string, string>>();

/** The page of each program that a figure shows or that is meant for a browser. */
export function findPrograms(tangled: Tangled): ReadonlyMap<string, string> {
  const pages = known.get(tangled) ?? pagesOf(tangled);
  known.set(tangled, pages);
  return pages;
}

function pagesOf({ outputs, figures }: Tangled): Map<string, string> {
  const shown = new Set(
    [...figures].flatMap(([{ kind }, path]) => (kind === "run" ? path : [])),
  );
  const programs = outputs.filter(
    (output) =>
      shown.has(output.path) ||
      (output.kind === "main" && isBrowserProgram(output)),
  );
  return new Map(
    programs.map(({ path, kind, chunk }) => {
      const stem = withoutExtension(
        kind === "main" ? chunk.document.name : path,
      );
      return [
        path,
        `run/${kind === "figure" ? stem.replace(/\.figure$/, "") : stem}.html`,
      ];
    }),
  );
}

/** It uses the page, and is no library: it exports nothing, or acts on loading. */
function isBrowserProgram({ path, text, chunk }: Output): boolean {
  const usesPage = /(?<![\w$.#])(document|window)\./;
  if (chunk.document.supporting || !isScriptPath(path) || !usesPage.test(text))
    return false;
  if (/^#!|\bfrom\s*["']node:/.test(text)) return false;
  const code = blankScriptText(text);
  if (!/^export\s/m.test(code)) return usesPage.test(code);
  return code
    .split("\n")
    .some(
      (line) =>
        /^\S/.test(line) &&
        usesPage.test(line.replace(/=>.*|\bfunction\b.*/, "")),
    );
}

export interface ProgramPage {
  readonly title: string;
  /** The script that reports to the page around a figure. */
  readonly frameScript: string;
  readonly css: string;
  readonly script: Html;
}

/** Without an initial scale, a phone zooms out to fit a wide program. */
export function programPage({
  title,
  frameScript,
  css,
  script,
}: ProgramPage): string {
  return markup`<!doctype html>
<html lang="en">
<head>
${documentHead(title, "width=device-width")}
<script>${new Html(frameScript)}</script>
${css && markup`<style>${new Html(css.replace(/<\/(?=style)/gi, "<\\/"))}</style>`}
</head>
<body>
${script}
</body>
</html>
`.source;
}
