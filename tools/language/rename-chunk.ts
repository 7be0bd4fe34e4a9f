import { formatPosition } from "../document/diagnostics.js";
import { slug } from "../document/paths.js";
import type { Chunk, Graph } from "../tangle/model.js";
import { nameInUrl } from "./completion.js";
import { mentionsIn, type Mention } from "./mentions.js";
import { Refusal, type TextEdit } from "./ranges.js";

/** The part of a chunk's name that every mention of it ends in. */
export function localNameOf({ name, pieces }: Chunk): string {
  if (name === "*") {
    throw new Refusal("<<*>> is the document's module, and keeps that name.");
  }
  return pieces[0]?.dialect === "native" ? name : name.replace(/^.*::/, "");
}

export function renameChunk(
  graph: Graph,
  chunk: Chunk,
  name: string,
): TextEdit[] {
  const old = localNameOf(chunk);
  const fault = faultIn(name, chunk);
  if (fault) throw new Refusal(`A chunk's name ${fault}.`);
  const edits: TextEdit[] = [];
  for (const document of graph.documents) {
    const mentions = mentionsIn(graph, document);
    for (const mention of mentions.filter((each) => each.chunk === chunk)) {
      const written = mention.name.slice(0, -old.length) + name;
      const taken = mention.kind !== "link" && graph.find(document, written);
      if (taken && taken !== chunk) {
        const at = formatPosition(taken.pieces[0] ?? mention.range);
        throw new Refusal(`There is a chunk <<${name}>> already, at ${at}.`);
      }
      edits.push({ range: mention.range, text: spell(mention, written) });
    }
    const captured = mentions.find((each) => isPlainText(each, name));
    if (captured && graph.find(document, old) === chunk) {
      const at = formatPosition(captured.range);
      throw new Refusal(`The code at ${at} would become a reference to it.`);
    }
  }
  return edits;
}

function faultIn(name: string, { pieces }: Chunk): string | undefined {
  if (name === "" || name === "*") return "cannot be empty, or *";
  if (name !== name.trim()) return "cannot start or end with a space";
  if (/[<>`"\n\r\t]|::/.test(name)) return 'cannot contain <, >, `, " or ::';
  const isForeign = pieces.some(({ dialect }) => dialect !== "native");
  return isForeign && !/^[\p{L}_][\p{L}\p{N}_./-]*$/u.test(name)
    ? "is one word in Entangled's syntax"
    : undefined;
}

/** As `<<b>>` is in `a<<b>>c`, for as long as no chunk has that name. */
function isPlainText({ name, chunk, piece }: Mention, wanted: string): boolean {
  const marks = !chunk && name === wanted ? piece?.marks : undefined;
  return !!marks?.some((mark) => mark.kind === "inline" && mark.name === name);
}

/** A name as it must be written in the place of a mention. */
export function spell({ kind }: Mention, name: string): string {
  if (kind === "link") return slug(name);
  if (kind === "figure") return nameInUrl(name);
  const isWord = kind === "header" || kind === "try";
  return isWord && /[\s'“„‘«]/.test(name) ? `"${name}"` : name;
}
