// Entangled does not parse Markdown: it reads lines. So it finds blocks where
// Markdown has none, as in an HTML comment, and misses some that Markdown has.

import type { Slip } from "./dialects/dialect.js";
import type { EntangledSettings } from "./entangled-settings.js";
import { languageOf } from "./languages.js";
import type { Header } from "./model.js";
import { isRecord, readYaml } from "./yaml.js";

/** A fence with a header, or a faulty one. Its lines count from 0, and `end` is past it. */
export interface Block {
  readonly header: Header | Slip;
  readonly first: number;
  readonly end: number;
  readonly column: number;
  readonly content: string;
}

/** The blocks that Entangled would take for chunks. */
export function findBlocks(text: string, settings: EntangledSettings): Block[] {
  const lines = text.split("\n").slice(0, -1);
  const { markers } = settings;
  const [open, close, beginIgnore, endIgnore] = [
    markers.open,
    markers.close,
    markers.begin_ignore,
    markers.end_ignore,
  ].map((source) => new RegExp(`^(?:${source})`)) as [
    RegExp,
    RegExp,
    RegExp,
    RegExp,
  ];
  const match = (pattern: RegExp, line: number): RegExpExecArray | null =>
    pattern.exec(lines[line]?.trimEnd() ?? "");
  const blocks: Block[] = [];
  for (let first = 0; first < lines.length; first++) {
    const isIgnored = match(beginIgnore, first) !== null;
    const opener = isIgnored ? undefined : match(open, first);
    if (opener === null) continue;
    const { indent = "", properties = "" } = opener?.groups ?? {};
    const closes = (line: number): boolean => {
      const closer = match(isIgnored ? endIgnore : close, line);
      const margin = closer?.groups?.indent ?? "";
      return (
        closer !== null && (margin === indent || margin.length < indent.length)
      );
    };
    let last = first + 1;
    while (last < lines.length && !closes(last)) last++;
    const inside = lines.slice(first + 1, last + 1);
    const content = inside
      .slice(0, -1)
      .map(
        (line) =>
          `${line.startsWith(indent) ? line.slice(indent.length) : line}\n`,
      )
      .join("");
    const header =
      last === lines.length
        ? { slip: "Entangled finds no end to this block" }
        : inside.some((line) => line.trim() !== "" && !line.startsWith(indent))
          ? {
              slip: "Entangled needs every line of a block to be indented as its fence is",
            }
          : opener && readBlockHeader(properties, content, settings);
    if (header)
      blocks.push({
        header,
        first,
        end: last + 1,
        column: indent.length + 1,
        content,
      });
    first = last;
  }
  return blocks;
}

const property =
  /\s*(?:#(?<id>[a-z]\S*)|(?<key>[a-z]\S*)\s*=\s*"(?<quoted>[^"\\]*(?:\\.[^"\\]*)*)"|(?<bareKey>[a-z]\S*)\s*=\s*(?<bare>\S+)|\.?(?<word>[a-z]\S*))/giy;

function readBlockHeader(
  info: string,
  content: string,
  settings: EntangledSettings,
): Header | Slip | undefined {
  const values = new Map<string, unknown>();
  const add = (key: string, value: unknown): void =>
    void (values.has(key) || values.set(key, value));
  let language = "";
  for (const { groups = {} } of info.matchAll(property)) {
    language ||= groups.word ?? "";
    if (groups.id) add("#", groups.id);
    const key = groups.key ?? groups.bareKey;
    if (key) add(key, groups.quoted ?? groups.bare);
  }
  const { lines, attributes } = commentHeaderOf(content, language, settings);
  if (attributes instanceof Error)
    return { slip: `the comment header is not YAML: ${attributes.message}` };
  for (const [key, value] of Object.entries(attributes))
    add(key === "id" ? "#" : key, value);

  const [name, file, mode] = ["#", "file", "mode"].map(
    (key) => values.get(key) ?? undefined,
  );
  if (name === undefined && file === undefined) return undefined;
  if (
    ![name, file, attributes.id ?? ""].every(
      (each) => each === undefined || typeof each === "string",
    )
  )
    return {
      slip: "YAML does not read the header's id or file as text; put it in quotes",
    };
  const octal =
    typeof mode === "number"
      ? mode.toString(8)
      : typeof mode === "string"
        ? mode
        : undefined;
  return {
    dialect: "entangled",
    isStrict: true,
    language: languageOf(language, file as string | undefined),
    name: (name as string | undefined)?.normalize(),
    file: file as string | undefined,
    attributes: new Map(octal ? [["mode", octal]] : []),
    headerLines: lines,
  };
}

function commentHeaderOf(
  content: string,
  language: string,
  { hooks, comments }: EntangledSettings,
): { lines: number; attributes: Record<string, unknown> | Error } {
  const none = { lines: 0, attributes: {} };
  const comment = Object.hasOwn(comments, language)
    ? comments[language]
    : undefined;
  if (comment === undefined || !hooks.includes("quarto_attributes"))
    return none;
  const lines = content
    .split("\n")
    .slice(0, -1)
    .map((line) =>
      line.startsWith(comment)
        ? /^\s*\|(.*)/.exec(line.slice(comment.length))?.[1]
        : undefined,
    );
  const count = lines.indexOf(undefined);
  const header = count < 0 ? lines : lines.slice(0, count);
  const attributes =
    header.length > 0 ? readYaml(header.join("\n"), "yaml-1.1") : undefined;
  if (!isRecord(attributes) || Array.isArray(attributes)) return none;
  // Of a block that is all header, Entangled keeps the header as code.
  return { lines: Math.max(count, 0), attributes };
}
