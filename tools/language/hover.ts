import ts from "typescript";
import type { Position, Range } from "../document/model.js";
import type { Chunk } from "../tangle/model.js";
import { documentationOf } from "./documentation.js";
import { mentionAt } from "./mentions.js";
import type { TypeService } from "./service.js";
import { rangeOf, sitesAt } from "./sites.js";

export interface Description {
  readonly code: string;
  readonly language: string;
  /** Markdown. */
  readonly documentation: string;
}

export interface Hover extends Description {
  readonly range: Range;
}

const mostLines = 40;

export function hoverAt(types: TypeService, at: Position): Hover | undefined {
  const mention = mentionAt(types.host.tangled().graph, at);
  if (mention?.chunk) {
    return { range: mention.range, ...describeChunk(mention.chunk) };
  }
  const [site] = sitesAt(types, at);
  const info = site?.service.getQuickInfoAtPosition(site.file, site.offset);
  if (!site || !info) return undefined;
  return {
    range: rangeOf(types, site, info.textSpan),
    code: ts.displayPartsToString(info.displayParts),
    language: "ts",
    documentation: documentationOf(info),
  };
}

export function describeChunk({ pieces }: Chunk): Description {
  const lines = pieces.flatMap(({ code }) => code.split("\n").slice(0, -1));
  const hidden = lines.length - mostLines;
  const places = pieces.map(({ path, line }) => `\`${path}:${line}\``);
  return {
    code: lines.slice(0, mostLines).join("\n"),
    language: pieces[0]?.language || "ts",
    documentation: `${hidden > 0 ? `And ${hidden} more. ` : ""}Defined at ${places.join(", ")}.`,
  };
}
