import type { Token } from "markdown-it";
import { decodeUrl, figureIn, figureName } from "../document/figures.js";
import { normalizeLanguage } from "../document/languages.js";
import { splitFrontMatter } from "../document/markdown.js";
import type { LiterateDocument, Piece } from "../document/model.js";
import { slug, withoutExtension } from "../document/paths.js";
import { isRecord, readYaml } from "../document/yaml.js";
import { noteLabel } from "./markdown/citations.js";
import { anchorsOf } from "./markdown/headings.js";
import { linesBefore } from "./markdown/offsets.js";
import { plainText } from "./markdown/text.js";
import { prose } from "./prose.js";
import { idsInHtml } from "./raw-html.js";

export interface Section {
  /** The first is the one to link to. */
  readonly anchors: readonly string[];
  readonly title: string;
  /** Such as [2, 1] for the first subsection of the second section. */
  readonly counters: readonly number[];
  readonly pieces: Piece[];
  readonly paragraphs: string[];
}

/** A token, with the line from 0 on which it starts. */
export interface Located {
  readonly token: Token;
  readonly line: number;
  readonly inList: boolean;
}

/** What a document holds, whatever book it is in. */
export interface Outline {
  readonly title: string;
  /** The heading that gives the title, if one does. */
  readonly titleTokens: Token[];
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
  readonly formulas: readonly Located[];
  readonly diagrams: readonly Located[];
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
  const located = locateAll(parsed);
  const anchors = new Set(located.flatMap(({ token }) => idsIn(token)));
  const uniqueId = idMaker(anchors);
  const { tokens, notes } = takeNotes(parsed);
  const { title, titleTokens } = takeTitle(tokens, yaml, document.name);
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
    anchors: titleTokens[0] ? anchorsOf(titleTokens[0]) : [],
    title,
  });
  const isDrawn = ({ token, line }: Located, language: string): boolean =>
    token.type === "fence" &&
    !pieces.has(line) &&
    languageOf(token) === language;
  return {
    title,
    titleTokens,
    tokens,
    sections,
    headings,
    figures,
    notes,
    pieces,
    pieceIds,
    anchors,
    mentions: located.filter(({ token }) =>
      /^(link_open|image|code_inline|html_)/.test(token.type),
    ),
    formulas: located.filter(
      (each) => each.token.type === "maths" || isDrawn(each, "math"),
    ),
    diagrams: located.filter((each) => isDrawn(each, "mermaid")),
  };
}

export function languageOf({ info }: Token): string {
  return normalizeLanguage(/[\w+#-]+/.exec(info)?.[0] ?? "");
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

function idsIn(token: Token): readonly string[] {
  return token.type.startsWith("html_")
    ? idsInHtml(token.content)
    : anchorsOf(token);
}

/** The tokens at every depth, but for mere text. */
function locateAll(blocks: readonly Token[]): Located[] {
  const located: Located[] = [];
  let line = 0;
  let listDepth = 0;
  const add = (token: Token, at: number): void => {
    if (token.type !== "text")
      located.push({ token, line: at, inList: listDepth > 0 });
  };
  for (const block of blocks) {
    line = block.map?.[0] ?? line;
    if (block.type.startsWith("list_item")) listDepth += block.nesting;
    add(block, line);
    for (const child of block.children ?? []) {
      const at = line + linesBefore(child, block);
      for (const each of [child, ...(child.children ?? [])]) add(each, at);
    }
  }
  return located;
}

function takeNotes(
  parsed: readonly Token[],
): Pick<Outline, "tokens" | "notes"> {
  const tokens: Token[] = [];
  const notes = new Map<string, Token[]>();
  const open: Token[][] = [];
  for (const token of parsed) {
    if (token.type === "footnote_reference_open") {
      // Of two notes with one label, the first is cited. No label has a space.
      const label = noteLabel(token);
      const note: Token[] = [];
      notes.set(notes.has(label) ? `${label} ${notes.size}` : label, note);
      open.push(note);
    } else if (token.type === "footnote_reference_close") open.pop();
    else (open.at(-1) ?? tokens).push(token);
  }
  return { tokens, notes };
}

/** The front matter's title, else an opening `#` heading, else the file's name. */
function takeTitle(
  tokens: Token[],
  yaml: string,
  name: string,
): Pick<Outline, "title" | "titleTokens"> {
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
    return {
      title: text.trim() || withoutExtension(name),
      titleTokens: tokens.splice(at, 3),
    };
  }
  return { title: stated ?? withoutExtension(name), titleTokens: [] };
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
    const isLive = (token: Token): boolean =>
      /^(run|output)$/.test(figureIn(token)?.kind ?? "");
    const isFigure = (token: Token): boolean =>
      isLive(token) ||
      (token.type === "image" && token.content !== "" && !figureIn(token));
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
  opening: Pick<Section, "anchors" | "title">,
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
        (child) =>
          (child.type === "citation" && notes.get(noteLabel(child))) || [],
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
      anchors: anchorsOf(token),
      title: plainText(tokens.slice(i + 1, i + 2)).trim(),
      counters: open.map(({ count }) => count),
      pieces: [],
      paragraphs: [],
    };
    sections.push(section);
    headings.set(token, section);
  });
  return { sections, headings };
}
