import { chunkLabel, hrefOf } from "../code.js";
import { sitePaths, type Context } from "../context.js";
import { joined, markup, urlFrom, type Content } from "../html.js";
import { renderPage } from "../layout.js";

interface Entry {
  /** What it is sorted by. */
  readonly name: string;
  readonly line: Content;
}

const symbols = "Symbols";

const alphabet = new Intl.Collator("en", {
  numeric: true,
  sensitivity: "base",
});

export function chunkIndexPage(context: Context): string {
  const { book } = context;
  const path = sitePaths.chunks;
  const entries = book.tangled.graph.chunks.flatMap((chunk) => {
    const [first, ...rest] = chunk.pieces.map((piece) =>
      book.urlOf(path, piece),
    );
    if (first === undefined) return [];
    const more = rest.map(
      (url, i) => markup`<a${hrefOf(url)}>piece ${i + 2}</a>`,
    );
    const where = [book.chapterAt(chunk.document.path)?.outline.title, ...more];
    const line = markup`<a href="${first}"><code>${chunkLabel(chunk)}</code></a> <small>${joined(where, ", ")}</small>`;
    return { name: chunk.name, line };
  });
  return indexPage(context, path, "Index of chunks", entries, initialOf);
}

export function identifierIndexPage(context: Context): string {
  const { book } = context;
  const path = sitePaths.identifiers;
  const entries = (context.knowledge?.declarations ?? []).flatMap(
    ({ name, owner, kind, origin, api }) => {
      const chapter = book.chapterAt(origin.path);
      if (!chapter) return [];
      const where = [
        owner ? `${kind} of ${owner}` : kind,
        chapter.outline.title,
        api && markup`<a href="${urlFrom(path, sitePaths.api, api)}">API</a>`,
      ];
      const line = markup`<a${hrefOf(book.urlOf(path, origin.piece))}><code>${name}</code></a> <small>${joined(where.filter(Boolean), ", ")}</small>`;
      return { name: name.replace(/^#/, ""), line };
    },
  );
  return indexPage(context, path, "Index of identifiers", entries, initialOf);
}

export function fileIndexPage(context: Context): string {
  const path = sitePaths.files;
  const entries = context.book.tangled.outputs.map((output) => ({
    name: `${output.kind === "figure" ? "Programs of figures" : "Files"}\n${output.path}`,
    line: markup`<a href="${urlFrom(path, sitePaths.file(output))}"><code>${output.path}</code></a> <small>${output.text.split("\n").length - 1} lines</small>`,
  }));
  return indexPage(context, path, "Tangled files", entries, (name) =>
    name.replace(/\n.*/s, ""),
  );
}

function initialOf(name: string): string {
  return /^\p{L}/u.exec(name.normalize("NFD"))?.[0].toUpperCase() ?? symbols;
}

function indexPage(
  context: Context,
  path: string,
  title: string,
  entries: Entry[],
  groupOf: (name: string) => string,
): string {
  const groups = new Map<string, Content[]>();
  for (const { name, line } of entries.sort((a, b) =>
    alphabet.compare(a.name, b.name),
  )) {
    const group = groups.get(groupOf(name)) ?? [];
    group.push(markup`<li>${line}</li>\n`);
    groups.set(groupOf(name), group);
  }
  // They sort first, and there may be a `*` for every chapter.
  const rest = groups.get(symbols);
  if (rest && groups.delete(symbols)) groups.set(symbols, rest);
  const idOf = (label: string): string => label.replaceAll(" ", "-");
  const jumps = Array.from(
    groups.keys(),
    (label) => markup`<a href="#${idOf(label)}">${label}</a>`,
  );
  const lists = Array.from(
    groups,
    ([label, lines]) =>
      markup`<h2 id="${idOf(label)}">${label}</h2><ul class="index">${lines}</ul>`,
  );
  const body = markup`<p class="jumps">${jumps}</p>${lists}`;
  return renderPage(context, {
    path,
    title,
    kicker: "Reference",
    kind: "wide",
    body,
  });
}
