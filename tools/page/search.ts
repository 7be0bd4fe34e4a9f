import MiniSearch from "minisearch";
import { element } from "./dom.js";
import type { SearchEntry } from "./protocol.js";

const mostResults = 30;

globalThis.wovenSearch = (input, results, base): void => {
  const entries = globalThis.wovenSearchEntries ?? [];
  const index = new MiniSearch({
    fields: ["title", "text"],
    tokenize: (text): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [],
    // drawFish is found by "drawfish", by "draw" and by "fish".
    processTerm: (term): string[] =>
      [...new Set([term, ...term.split(/(?<=\p{Ll})(?=\p{Lu})/u)])].map(
        (each) => each.toLowerCase(),
      ),
    searchOptions: {
      boost: { title: 4 },
      prefix: true,
      fuzzy: (term): number => (term.length > 4 ? 1 : 0),
      combineWith: "AND",
      processTerm: (term): string => term.toLowerCase(),
    },
  });
  index.addAll(entries.map(({ title, text }, id) => ({ id, title, text })));
  const status = element("p", { role: "status" });
  const list = element("ul");
  results.replaceChildren(status, list);

  function search(): void {
    const query = input.value.trim();
    const isExact = (entry: SearchEntry): number =>
      Number(
        entry.title.replace(/^<|>$/g, "").toLowerCase() === query.toLowerCase(),
      );
    const found = index
      .search(query)
      .flatMap(({ id, terms }) => {
        const entry = entries[id as number];
        return entry ? { entry, terms } : [];
      })
      .sort((a, b) => isExact(b.entry) - isExact(a.entry));
    status.textContent =
      query &&
      `${found.length || "No"} ${found.length === 1 ? "result" : "results"}`;
    list.replaceChildren(
      ...found
        .slice(0, mostResults)
        .map(({ entry, terms }) => resultFor(entry, terms, base)),
    );
  }

  input.addEventListener("input", search);
  results.parentElement?.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else return;
    event.preventDefault();
  });
  search();
};

function resultFor(
  entry: SearchEntry,
  terms: string[],
  base: string,
): HTMLElement {
  const { kind, title, where, text, url } = entry;
  const link = element(
    "a",
    { href: new URL(url, base).href },
    element(kind === "section" ? "strong" : "code", {}, title),
    " ",
    element("small", {}, kind === "section" ? where : `${kind}, ${where}`),
  );
  if (text) link.append(excerpt(text, terms));
  return element("li", {}, link);
}

/** Terms hold only letters and digits, so they are safe in a pattern. */
function excerpt(text: string, terms: string[]): HTMLElement {
  const pattern = new RegExp(`(${terms.join("|")})`, "iu");
  const start = text.lastIndexOf(" ", text.search(pattern) - 40) + 1;
  const shown = (start > 0 ? "… " : "") + text.slice(start, start + 240);
  const parts = shown
    .split(pattern)
    .map((part, i) => (i % 2 ? element("mark", {}, part) : part));
  return element("span", {}, ...parts);
}
