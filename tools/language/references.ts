import type ts from "typescript";
import { formatPosition, rangeFrom } from "../document/diagnostics.js";
import type { Position, Range } from "../document/model.js";
import { mentionAt, mentionsOf } from "./mentions.js";
import { uniqueBy } from "./ranges.js";
import type { TypeService } from "./service.js";
import { rangeOf, sitesAt, type Site } from "./sites.js";

/** A chunk used in two places may mean two things, and then both are given. */
export function definitionsAt(types: TypeService, at: Position): Range[] {
  const { graph } = types.host.tangled();
  const chunk = mentionAt(graph, at)?.chunk;
  if (chunk) {
    const headers = mentionsOf(graph, chunk).filter(isHeader);
    return headers.map(({ range }) => range);
  }
  const found = sitesAt(types, at).flatMap(({ service, file, offset }) =>
    (service.getDefinitionAtPosition(file, offset) ?? []).map(
      ({ fileName, textSpan, kind }) => {
        const output = types.host.outputAt(fileName);
        const isModule = textSpan.start === 0 && /^(module|script)$/.test(kind);
        return output && isModule
          ? rangeFrom(output.piece, 0)
          : rangeOf(types, { service, file: fileName }, textSpan);
      },
    ),
  );
  return uniqueBy(found, formatPosition);
}

function isHeader({ kind }: { kind: string }): boolean {
  return kind === "header";
}

export function referencesAt(
  types: TypeService,
  at: Position,
  withDefinitions: boolean,
): Range[] {
  const { graph } = types.host.tangled();
  const chunk = mentionAt(graph, at)?.chunk;
  if (chunk) {
    return mentionsOf(graph, chunk)
      .filter((mention) => withDefinitions || !isHeader(mention))
      .map(({ range }) => range);
  }
  const uses = followUses(types, at, ({ service, file, offset }) =>
    service.getReferencesAtPosition(file, offset),
  );
  const left = withDefinitions ? [] : definitionsAt(types, at);
  const ranges = [...left, ...uses.map(({ range }) => range)];
  return uniqueBy(ranges, formatPosition).slice(left.length);
}

export interface Use extends Site {
  readonly range: Range;
  readonly location: ts.RenameLocation;
}

/**
 * Every use of a name. One in a shared chunk stands in several modules, perhaps
 * for a different variable in each, so the search goes on from each of those.
 */
export function followUses(
  types: TypeService,
  at: Position,
  search: (site: Site) => readonly ts.RenameLocation[] | undefined,
): Use[] {
  const uses: Use[] = [];
  const waiting = sitesAt(types, at);
  const isFound = ({ service, file, offset }: Site): boolean =>
    uses.some(
      (use) =>
        use.offset === offset && use.file === file && use.service === service,
    );
  for (let site; (site = waiting.shift());) {
    if (isFound(site)) continue;
    for (const location of search(site) ?? []) {
      const { fileName: file, textSpan, prefixText, suffixText } = location;
      const found = { ...site, file, offset: textSpan.start };
      if (isFound(found)) continue;
      const range = rangeOf(types, found, textSpan);
      uses.push({ ...found, range, location });
      const twins = [...sitesAt(types, range), ...elsewhere(types, found)];
      // `{ x }` is two names at once, so a plain use is a surer start.
      if (prefixText ?? suffixText) waiting.push(...twins);
      else waiting.unshift(...twins);
    }
  }
  return uses;
}

/** The same place of the same file, under the project's other tsconfigs. */
function elsewhere(types: TypeService, site: Site): Site[] {
  return types.host
    .compilations()
    .map((compilation) => ({ ...site, service: types.serviceOf(compilation) }))
    .filter(({ service }) => service !== site.service)
    .filter(({ service }) => service.getProgram()?.getSourceFile(site.file));
}
