// beautiful-mermaid passes over what it cannot read, and would draw half a
// diagram without a word. So it is given only statements that it understands.

import type { Refusal } from "../drawings.js";
import { readFlowchart } from "./flowchart.js";
import {
  mistake,
  unreadable,
  unsupported,
  type Statement,
} from "./refusals.js";

interface Grammar {
  readonly known: readonly RegExp[];
  readonly opens: RegExp;
  /** What may stand in a block, if that is not more statements. */
  readonly member?: RegExp;
}

const grammars: Record<string, Grammar> = {
  sequenceDiagram: {
    opens: /^(loop|alt|opt|par|critical|break|rect)(\s|$)/,
    known: [
      /^(participant|actor)\s+\S+(\s+as\s+.+)?$/,
      /^note\s+(left of|right of|over)\s+[^:]+:\s*.+$/i,
      /^(else|and)(\s|$)/,
      /^(de)?activate\s+\S+$/,
      // The library takes a name such as "parser" for the start of a block.
      /^(?!loop|alt|opt|par|critical|break|rect|else|and)[^\s<:]+?\s*--?(>>?|[)x])\s*[+-]?[^\s:]+\s*:\s*.+$/,
    ],
  },
  stateDiagram: {
    opens: /^state\s+("[^"]+"\s+as\s+)?[\w\p{L}]+\s*\{$/u,
    known: [
      /^direction\s+(TD|TB|LR|BT|RL)$/,
      /^state\s+"[^"]+"\s+as\s+[\w\p{L}]+$/u,
      /^(\[\*\]|[\w\p{L}-]+)\s*-->\s*(\[\*\]|[\w\p{L}-]+)(\s*:(?!::).+)?$/u,
      /^[\w\p{L}-]+\s*:(?!::).+$/u,
    ],
  },
  classDiagram: {
    opens: /^class\s+\S+\s*\{$/,
    member: /./,
    known: [
      /^direction\s/,
      /^class\s+[^\s[]+(\s*\{\s*<<\w+>>\s*\})?$/,
      /^\S+\s+("[^"]*"\s+)?((<\|?|[*o])--|--(\|?>|[*o])?|<\|?\.\.|\.\.\|?>)\s+("[^"]*"\s+)?[^\s:]+(\s*:.+)?$/,
      /^[^\s:]+\s*:(?!.*(--|\.\.\|?>)).+$/,
    ],
  },
  erDiagram: {
    opens: /^\S+\s*\{$/,
    member: /^\S+\s+\S/,
    known: [/^direction\s/, /^\S+\s+[|o}{]{2}(--|\.\.)[|o}{]{2}\s+\S+\s*:.+$/],
  },
  xychart: {
    opens: /^$/,
    known: [
      /^(title|y-axis)\s+"[^"]+"$/,
      /^x-axis\s+("[^"]*"\s*)?\[[^\]]+\]$/,
      /^[xy]-axis\s+("[^"]*"\s+)?-?[\d.]+\s*-->\s*-?[\d.]+$/,
      /^(bar|line)\s+\[[\d\s,.+-]+\]$/,
    ],
  },
};

/** The diagram as the library must be given it, or why it cannot be drawn. */
export function readDiagram(source: string): string | Refusal {
  const statements = source
    .replace(/^---\n[^]*?\n---$/m, (front) => front.replace(/./g, ""))
    .split("\n")
    .map((line, row) => ({ text: line.trim(), row }))
    .filter(({ text }) => !/^($|%%|acc(Title|Descr)\s*:)/.test(text));
  const [header, ...body] = statements;
  if (!header) return mistake({ text: "", row: 0 }, "it is empty");
  const type = /^[^\s;]*/.exec(header.text)?.[0] ?? "";
  if (type === "graph" || type === "flowchart")
    return readFlowchart(statements);
  const name = type.replace(/-(v2|beta)$/, "");
  const grammar = Object.hasOwn(grammars, name) && grammars[name];
  if (!grammar) return unsupported(header, `diagrams of the type "${type}"`);
  const opening = header.text.replace(type, name).replace(/;$/, "");
  const texts = body.map(({ text }) => text);
  return findRefusal(body, grammar) ?? [opening, ...texts].join("\n");
}

function findRefusal(
  statements: readonly Statement[],
  { known, opens, member }: Grammar,
): Refusal | undefined {
  const open: Statement[] = [];
  for (const statement of statements) {
    const { text } = statement;
    const allowed = member && open.length > 0 ? [member] : known;
    if (text === "end" || text === "}") {
      if (!open.pop()) return mistake(statement, `"${text}" closes nothing`);
    } else if (opens.test(text)) open.push(statement);
    else if (!allowed.some((each) => each.test(text)))
      return unreadable(statement);
  }
  return open[0] && mistake(open[0], `"${open[0].text}" is never closed`);
}
