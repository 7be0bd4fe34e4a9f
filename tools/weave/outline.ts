import type { Token } from "markdown-it";
import { decodeUrl, figureName } from "../document/figures.js";
import { splitFrontMatter } from "../document/markdown.js";
import type { LiterateDocument, Piece } from "../document/model.js";
import { slug, withoutExtension } from "../document/paths.js";
import { isRecord, readYaml } from "../document/yaml.js";
import { plainText, prose } from "./prose.js";

export interface Section {
  readonly id: string;
  readonly title: string;
  /** Such as [2, 1] for the first subsection of the second section. */
  readonly counters: readonly number[];
  readonly pieces: Piece[];
  readonly paragraphs: string[];
}

/** An inline token, with the line from 0 on which its block starts. */
export interface Located {
  readonly token: Token;
  readonly line: number;
  readonly inList: boolean;
}

/** What a document holds, whatever book it is in. */
export interface Outline {
  readonly title: string;
  readonly titleId: string;
  /** Without the title, the notes, and the paragraphs around figures. */
  readonly tokens: Token[];
  /** The first is what comes before any heading. */
  readonly sections: readonly Section[];
  readonly headings: ReadonlyMap<Token, Section>;
  readonly figures: ReadonlyMap<Token, { id: string; count: number }>;
  readonly notes: ReadonlyMap<string, Token[]>;
  /** By the line, from 0, of the opening fence. */
  readonly pieces: ReadonlyMap<number, Piece>;
  readonly pieceIds: ReadonlyMap<Piece, string>;
  readonly anchors: ReadonlySet<string>;
  /** Links, images, code spans and raw HTML. */
  readonly mentions: readonly Located[];
}

const outlines = new WeakMap<LiterateDocument, Outline>();

export function outlineOf(document: LiterateDocument): Outline {
  const outline = outlines.get(document) ?? readOutline(document);
  outlines.set(document, outline);
  return outline;
}

function readOutline(document: LiterateDocument): Outline {
  const { yaml, body } = splitFrontMatter(document.text);
  const parsed = prose.parse(body, {});
  const mentions = findMentions(parsed);
  const anchors = new Set(
    parsed.flatMap(idsIn).concat(mentions.flatMap(({ token }) => idsIn(token))),
  );
  const uniqueId = idMaker(anchors);
  const { tokens, notes } = takeNotes(parsed);
  const { title, titleId } = takeTitle(tokens, yaml, document.name);
  const pieces = new Map(
    document.pieces.map((piece) => [piece.line - 1, piece]),
  );
  const pieceIds = new Map(
    document.pieces.map((piece) => [
      piece,
      uniqueId(`chunk-${slug(piece.name ?? piece.file ?? "")}`),
    ]),
  );
  const figures = markFigures(tokens, uniqueId);
  const { sections, headings } = readSections(tokens, pieces, notes, {
    id: titleId,
    title,
  });
  return {
    title,
    titleId,
    tokens,
    sections,
    headings,
    figures,
    notes,
    pieces,
    pieceIds,
    anchors,
    mentions,
  };
}

function idMaker(taken: Set<string>): (wanted: string) => string {
  const counts = new Map<string, number>();
  return (wanted) => {
    let id = wanted;
    while (taken.has(id)) {
      const count = (counts.get(wanted) ?? 1) + 1;
      counts.set(wanted, count);
      id = `${wanted}-${count}`;
    }
    taken.add(id);
    return id;
  };
}

function headingId(heading: Token): string {
  const stated = heading.meta?.id;
  return typeof stated === "string" ? stated : String(heading.attrGet("id"));
}

function idsIn(token: Token): string[] {
  if (token.type === "heading_open") return [headingId(token)];
  if (!token.type.startsWith("html_")) return [];
  const ids = token.content.matchAll(/\s(?:id|name)=["']([^"']+)/g);
  return Array.from(ids, (match) => match[1] ?? "");
}

function findMentions(tokens: readonly Token[]): Located[] {
  const mentions: Located[] = [];
  let line = 0;
  let listDepth = 0;
  const visit = (token: Token): void => {
    line = token.map?.[0] ?? line;
    if (token.type.startsWith("list_item")) listDepth += token.nesting;
    if (/^(link_open|image|code_inline|html_)/.test(token.type)) {
      mentions.push({ token, line, inList: listDepth > 0 });
    }
    token.children?.forEach(visit);
  };
  tokens.forEach(visit);
  return mentions;
}

function takeNotes(
  parsed: readonly Token[],
): Pick<Outline, "tokens" | "notes"> {
  const tokens: Token[] = [];
  const notes = new Map<string, Token[]>();
  let into = tokens;
  for (const token of parsed) {
    if (token.type === "footnote_reference_open") {
      notes.set(String(token.meta?.label), (into = []));
    } else if (token.type === "footnote_reference_close") into = tokens;
    else into.push(token);
  }
  return { tokens, notes };
}

/** The front matter's title, else an opening `#` heading, else the file's name. */
function takeTitle(
  tokens: Token[],
  yaml: string,
  name: string,
): Pick<Outline, "title" | "titleId"> {
  const values = /^title:/m.test(yaml) ? readYaml(yaml) : undefined;
  const stated =
    isRecord(values) && typeof values.title === "string"
      ? values.title
      : undefined;
  const at = tokens.findIndex(({ type }) => type === "heading_open");
  const heading = tokens[at];
  const text = plainText(tokens.slice(at + 1, at + 2));
  const isOnly = tokens.filter(({ tag }) => tag === "h1").length === 2;
  if (heading?.tag === "h1" && (stated === undefined || isOnly)) {
    tokens.splice(at, 3);
    return { title: text, titleId: headingId(heading) };
  }
  return { title: stated ?? withoutExtension(name), titleId: "" };
}

/** A paragraph of nothing but captioned images or programs becomes figures. */
function markFigures(
  tokens: Token[],
  uniqueId: (wanted: string) => string,
): Outline["figures"] {
  const figures = new Map<Token, { id: string; count: number }>();
  tokens.forEach((inline, i) => {
    const open = tokens[i - 1];
    const close = tokens[i + 1];
    if (open?.type !== "paragraph_open" || !close || !inline.children) return;
    const shown = inline.children.filter(
      ({ type, content }) =>
        type !== "softbreak" && !(type === "text" && content.trim() === ""),
    );
    const isLive = (token: Token): boolean => figureName(token) !== undefined;
    const isFigure = (token: Token): boolean =>
      isLive(token) || (token.type === "image" && token.content !== "");
    if (shown.length === 0 || !(shown.every(isFigure) || shown.some(isLive)))
      return;
    open.tag = close.tag = "div";
    open.hidden = close.hidden = false;
    if (shown.every(isFigure)) open.attrSet("class", "figures");
    for (const image of shown.filter(isFigure)) {
      const file = withoutExtension(decodeUrl(String(image.attrGet("src"))));
      const id = uniqueId(
        `figure-${slug(figureName(image) ?? file.replace(/^.*\//, ""))}`,
      );
      figures.set(image, { id, count: figures.size + 1 });
    }
  });
  return figures;
}

function readSections(
  tokens: readonly Token[],
  pieces: Outline["pieces"],
  notes: Outline["notes"],
  opening: Pick<Section, "id" | "title">,
): Pick<Outline, "sections" | "headings"> {
  let section: Section = {
    ...opening,
    counters: [],
    pieces: [],
    paragraphs: [],
  };
  const sections = [section];
  const headings = new Map<Token, Section>();
  const open: { tag: string; count: number }[] = [];
  tokens.forEach((token, i) => {
    const piece = token.type === "fence" && pieces.get(token.map?.[0] ?? -1);
    if (piece) section.pieces.push(piece);
    if (token.type === "inline" && tokens[i - 1]?.type !== "heading_open") {
      const cited = token.children?.flatMap(
        ({ meta }) => notes.get(String(meta?.label)) ?? [],
      );
      section.paragraphs.push(
        `${plainText([token])} ${plainText(cited ?? [])}`.trim(),
      );
    }
    if (token.type !== "heading_open") return;
    // Depth comes from nesting, so a skipped level leaves no zero in a number.
    const closed = open.findIndex(({ tag }) => tag >= token.tag);
    const sibling = closed < 0 ? undefined : open.splice(closed)[0];
    open.push({ tag: token.tag, count: (sibling?.count ?? 0) + 1 });
    section = {
      id: headingId(token),
      title: plainText(tokens.slice(i + 1, i + 2)),
      counters: open.map(({ count }) => count),
      pieces: [],
      paragraphs: [],
    };
    sections.push(section);
    headings.set(token, section);
  });
  return { sections, headings };
}
