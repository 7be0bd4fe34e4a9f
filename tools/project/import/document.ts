import { hasErrors } from "../../document/diagnostics.js";
import { fenced } from "../../document/edit.js";
import { languageOf } from "../../document/languages.js";
import { parseDocument } from "../../document/parse.js";
import { isScriptPath } from "../../document/paths.js";
import { escapeCode } from "../../stitch/escape.js";
import { asTangled, linesOf, textOf } from "../../stitch/lines.js";
import { hasSourceMap } from "../../tangle/source-map.js";
import { tangle } from "../../tangle/tangle.js";
import { attributesFor, textToWrite } from "../write/form.js";
import { declarationsIn, type Section } from "./declarations.js";

export interface Original {
  /** What it is to tangle to, from the output folder. */
  readonly path: string;
  readonly text: string;
  readonly executable: boolean;
}

/** A document that is seen to tangle to exactly this file, if one can. */
export function documentFor(original: Original): string | undefined {
  const { path, text } = original;
  const code = asTangled(text);
  const sections = isScriptPath(path) ? declarationsIn(path, code) : [];
  for (const each of sections.length > 0 ? [sections, []] : [[]]) {
    const markdown = markdownOf(original, linesOf(code), each);
    const source = { path: "a.md", name: "a.md", text: markdown };
    const { outputs, diagnostics } = tangle([parseDocument(source)]);
    const made = outputs.find((output) => output.path === path);
    if (made && !hasErrors(diagnostics) && textToWrite(made) === text) {
      return markdown;
    }
  }
  return undefined;
}

function markdownOf(
  original: Original,
  lines: readonly string[],
  sections: readonly Section[],
): string {
  const language = languageOf("", original.path);
  const escaped = (from: number, to?: number): string =>
    escapeCode(
      { dialect: "native", language },
      textOf(lines.slice(from, to)),
      // `a << 2 >> b` reads better as it is, and no chunk has such a name.
      ({ kind, name }) => kind === "line" || name === name.trim(),
    );
  const chunk = (info: string, code: string): string =>
    textOf(fenced(`${language} ${info}`, code));

  const uses = new Map<string, number>();
  const parts: string[] = [];
  let outline = "";
  let at = 0;
  for (const { from, to, name: declared = "" } of sections) {
    const use = (uses.get(declared.normalize()) ?? 0) + 1;
    uses.set(declared.normalize(), use);
    const name = use === 1 ? declared : `${declared}-${use}`;
    outline += `${escaped(at, from)}<<${name}>>\n`;
    parts.push(`## ${codeSpan(name)}\n`, chunk(`#${name}`, escaped(from, to)));
    at = to;
  }
  const title = `# ${codeSpan(original.path)}\n`;
  const whole = chunk(headerOf(original), outline + escaped(at));
  return [title, whole, ...parts].join("\n");
}

function headerOf({ path, text, executable }: Original): string {
  const quote = path.includes('"') ? "'" : /[\s']/.test(path) ? '"' : "";
  return [
    ...(isScriptPath(path) ? ["#*"] : []),
    `file=${quote}${path}${quote}`,
    ...(hasSourceMap(path) ? ["nomap"] : []),
    ...attributesFor(text),
    ...(executable && !text.startsWith("#!") ? ["mode=755"] : []),
  ].join(" ");
}

function codeSpan(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}
