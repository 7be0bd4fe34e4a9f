import { formatPosition, isError } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import type { Mistake } from "../page/dev/protocol.js";
import { quote, report } from "../terminal/report.js";
import { say } from "../terminal/print.js";

/** In the order of their finding, which is from the quickest to the slowest. */
const finders = ["documents", "modules", "prose", "types"] as const;

/** What is wrong now. Each mistake is printed once, when it appears. */
export class Mistakes {
  list: readonly Mistake[] = [];
  readonly #found = new Map<string, readonly Diagnostic[]>();
  readonly #onChange: () => void;
  #printed = new Set<string>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  set(finder: (typeof finders)[number], found: readonly Diagnostic[]): void {
    this.#found.set(finder, found);
    const all: Diagnostic[] = [];
    for (const each of finders) {
      // A slower finder mostly says again, in its own words, what is known.
      const known = new Set(all.filter(isError).map(lineOf));
      const more = this.#found.get(each) ?? [];
      all.push(...more.filter((one) => !known.has(lineOf(one))));
    }
    const news = all.filter((each) => !this.#printed.has(keyOf(each)));
    const keys = new Set(all.map(keyOf));
    if (news.length === 0 && keys.size === this.#printed.size) return;
    this.#printed = keys;
    report(news);
    if (all.length === 0) say("All mended.");
    this.list = quote(all).map((each) => ({
      ...each,
      place: formatPosition(each),
    }));
    this.#onChange();
  }
}

function lineOf({ path, line }: Diagnostic): string {
  return `${path}:${line}`;
}

function keyOf(diagnostic: Diagnostic): string {
  return formatPosition(diagnostic) + diagnostic.message;
}
