import type { Linter, Rule } from "eslint";
import type { Piece } from "../document/model.js";
import { commonPrefix } from "../stitch/lines.js";
import { stitch } from "../stitch/stitch.js";
import type { Output, Tangled } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";

/** Rules that find something needless, which another module may yet need. */
const findsNeedless = /unused|useless|unnecessary|prefer-(const|readonly)/;

interface Report {
  readonly message: Linter.LintMessage;
  readonly piece: Piece;
  readonly output: Output;
  readonly agreeing: Set<Output>;
}

/** Each output's messages about one document, at their places in it. */
export function messagesIn(
  tangled: Tangled,
  path: string,
  outputs: readonly Output[],
  lists: readonly (readonly Linter.LintMessage[])[],
): Linter.LintMessage[] {
  const reports = new Map<string, Report>();
  outputs.forEach((output, i) => {
    for (const each of lists[i] ?? []) {
      const placed = place(output, each);
      if (placed.piece.path !== path) continue;
      const { line, column, ruleId, message } = placed.message;
      const key = JSON.stringify([line, column, ruleId, message]);
      const first = { ...placed, output, agreeing: new Set<Output>() };
      reports.set(key, reports.get(key) ?? first);
      reports.get(key)?.agreeing.add(output);
    }
  });

  const messages = [...reports.values()].flatMap((report) => {
    const { piece, output, agreeing } = report;
    const { fix, suggestions = [], ...message } = report.message;
    const users = outputs.filter(({ pieces }) => pieces.includes(piece));
    if (agreeing.size < users.length) {
      // A directive that one module does not need has no rule either.
      const rule = message.ruleId ?? (message.fatal ? "" : "unused");
      return findsNeedless.test(rule) ? [] : [message];
    }
    const carry = (each?: Rule.Fix): Rule.Fix | undefined =>
      each && fixIn(tangled, path, output, each);
    const carried = carry(fix);
    const offers = suggestions.flatMap((each) => {
      const fix = carry(each.fix);
      return fix ? { ...each, fix } : [];
    });
    return {
      ...message,
      ...(carried && { fix: carried }),
      ...(offers.length > 0 && { suggestions: offers }),
    };
  });
  return messages.sort((a, b) => a.line - b.line || a.column - b.column);
}

function place(
  output: Output,
  { endLine, endColumn = 1, ...message }: Linter.LintMessage,
): Pick<Report, "message" | "piece"> {
  const { piece: fence } = output;
  const start = originOf(output, message.line - 1, message.column - 1);
  const { line, column, piece, path } = start ?? { ...fence, piece: fence };
  // By its last character, since the next may be another chunk's.
  const last = endLine && originOf(output, endLine - 1, endColumn - 2);
  const endsAfter =
    last &&
    last.path === path &&
    (last.line - line || last.column - column) >= 0;
  const end = endsAfter && {
    endLine: last.line,
    endColumn: last.column + Number(endColumn > 1),
  };
  return { piece, message: { ...message, line, column, ...end } };
}

/** A fix of an output as one of its document, unless it has no clear home there. */
function fixIn(
  tangled: Tangled,
  path: string,
  output: Output,
  { range: [from, to], text }: Rule.Fix,
): Rule.Fix | undefined {
  const edited = output.text.slice(0, from) + text + output.text.slice(to);
  const { documents } = stitch(tangled, new Map([[output, edited]]));
  const after = documents.get(path);
  const { saved } =
    tangled.graph.documents.find((each) => each.path === path) ?? {};
  // ESLint writes one file, and only in UTF-8.
  if (after === undefined || documents.size > 1) return undefined;
  if (saved?.encoding !== "utf-8") return undefined;
  const before = saved.text;
  const start = commonPrefix(before, after).length;
  let [end, newEnd] = [before.length, after.length];
  while (
    Math.min(end, newEnd) > start &&
    before[end - 1] === after[newEnd - 1]
  ) {
    [end, newEnd] = [end - 1, newEnd - 1];
  }
  return { range: [start, end], text: after.slice(start, newEnd) };
}
