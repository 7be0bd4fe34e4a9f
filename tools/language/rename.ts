import ts from "typescript";
import { formatPosition } from "../document/diagnostics.js";
import type { Position, Range } from "../document/model.js";
import { placesOf } from "../tangle/origins.js";
import { mentionAt } from "./mentions.js";
import { preferences } from "./preferences.js";
import { Refusal, textAround, type TextEdit } from "./ranges.js";
import { followUses, type Use } from "./references.js";
import { localNameOf, renameChunk } from "./rename-chunk.js";
import type { TypeService } from "./service.js";
import { rangeOf, sitesAt, type Site } from "./sites.js";

/** The name at a position, if there is one. Throws a Refusal if it must stay. */
export function renamableAt(
  types: TypeService,
  at: Position,
): { range: Range; name: string } | undefined {
  const { graph } = types.host.tangled();
  const mention = mentionAt(graph, at);
  if (mention?.chunk) {
    return { range: mention.range, name: localNameOf(mention.chunk) };
  }
  const [site] = sitesAt(types, at);
  if (!site) return undefined;
  const span = spanToRename(types, site);
  return { range: rangeOf(types, site, span), name: textOf(types, site, span) };
}

/** Throws a Refusal rather than leave any use of a shared chunk behind. */
export function renameAt(
  types: TypeService,
  at: Position,
  name: string,
): TextEdit[] {
  const { graph } = types.host.tangled();
  const chunk = mentionAt(graph, at)?.chunk;
  if (chunk) return renameChunk(graph, chunk, name.normalize());
  const uses = followUses(types, at, (site) => {
    spanToRename(types, site);
    const { service, file, offset } = site;
    return service.findRenameLocations(file, offset, false, false, preferences);
  });
  const edits = new Map<string, TextEdit>();
  for (const use of uses) {
    const { prefixText = "", suffixText = "" } = use.location;
    const text = prefixText + name + suffixText;
    const place = formatPosition(use.range);
    const other = edits.get(place)?.text ?? text;
    if (other !== text) {
      throw new Refusal(
        `The chunk at ${place} is used in several places: one needs "${other}" there, and another "${text}".`,
      );
    }
    refuseIfPieced(types, use);
    edits.set(place, { range: use.range, text });
  }
  const made = [...edits.values()];
  if (uses[0])
    refuseIfUnchecked(
      types,
      textOf(types, uses[0], uses[0].location.textSpan),
      made,
    );
  return made;
}

/** A chunk may also stand where TypeScript does not look, as in a page's script. */
function refuseIfUnchecked(
  types: TypeService,
  old: string,
  edits: readonly TextEdit[],
): void {
  const checked = new Set(types.scripts);
  for (const output of types.host.tangled().outputs) {
    if (checked.has(output)) continue;
    const renamed = edits.flatMap(({ range }) => placesOf(output, range));
    const words = output.text.match(/#?[\p{ID_Continue}$]+/gu) ?? [];
    const count = words.filter((word) => word === old).length;
    if (renamed.length === 0 || count <= renamed.length) continue;
    throw new Refusal(
      `A chunk that has ${old} also goes into ${output.path}, whose other uses of that name TypeScript cannot follow.`,
    );
  }
}

function spanToRename(types: TypeService, site: Site): ts.TextSpan {
  const { service, file, offset } = site;
  const info = service.getRenameInfo(file, offset, preferences);
  if (info.canRename) return info.triggerSpan;
  const at = rangeOf(types, site, ts.createTextSpan(offset, 0));
  const isShared = sitesAt(types, at).length > 1;
  const where = `The chunk at ${formatPosition(at)} is used in several places. In ${types.host.outputAt(file)?.path}: `;
  throw new Refusal((isShared ? where : "") + info.localizedErrorMessage);
}

function refuseIfPieced(types: TypeService, use: Use): void {
  if (!types.host.outputAt(use.file)) return;
  const name = textOf(types, use, use.location.textSpan);
  const [, written] = textAround(types.host.tangled().graph, use.range);
  if (written.startsWith(name)) return;
  throw new Refusal(
    `At ${formatPosition(use.range)}, ${name} is put together from several chunks.`,
  );
}

function textOf(types: TypeService, { file }: Site, span: ts.TextSpan): string {
  const text = types.host.readFile(file) ?? "";
  return text.slice(span.start, ts.textSpanEnd(span));
}
