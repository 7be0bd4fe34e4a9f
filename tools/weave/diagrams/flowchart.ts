import type { Refusal } from "../drawings.js";
import { mistake, unreadable, type Statement } from "./refusals.js";

const setting = /^(classDef|class|style|linkStyle|direction)\s/;
const name = /^\s*([\w\p{L}]+(?:-[\w\p{L}]+)*)/u;
const shape = /^(?:\[+[^\]]+\]+|\(+[^)]+\)+|\{+[^}]+\}+|>[^\]]+\])/;
const style = /^:::\w+(?:-\w+)*/;
const labelledLink = /^\s*(<?)(--|==|-\.)(?![->=.])(.+?)(?:--+|==+|\.+-)(>?)/;
const plainLink =
  /^\s*(<?)(--+(?=[->])|==+(?=[=>])|-\.+(?=-))[-=]?(>?)(?![ox]\s)\s*(?:\|([^|]*)\|)?/;
const punctuation = "[](){}|;";
const standIns = 0xe000;

/**
 * Spells a flowchart in the one way that the library reads rightly: a
 * statement to a line, spaces around links, and a shape at every mention.
 */
export function readFlowchart(lines: readonly Statement[]): string | Refusal {
  const [header, ...body] = lines.flatMap(({ text, row }) =>
    hideQuoted(text)
      .split(/(?<![&#]\w+);/)
      .map((each) => ({ text: each.trim(), row }))
      .filter((each) => each.text !== ""),
  );
  const direction = header?.text.split(/\s+/)[1] ?? "TD";
  const nodes = new Map<string, Node>();
  const open: Statement[] = [];
  const parts: (string | Node)[][] = [];
  for (const statement of body) {
    const { text, row } = statement;
    if (/^subgraph\s/.test(text)) open.push(statement);
    if (text === "end" && !open.pop())
      return mistake(statement, '"end" closes nothing');
    const isKept = /^(subgraph\s|end$)/.test(text) || setting.test(text);
    const chain = isKept ? [text] : readChain(text, nodes);
    if (!chain) return unreadable({ text: showQuoted(text), row });
    parts.push(chain);
  }
  if (open[0]) return mistake(open[0], "this subgraph has no end");
  const spelled = parts.map((chain) =>
    chain
      .map((each) => (typeof each === "string" ? each : each.id + each.shape))
      .join(""),
  );
  return [`flowchart ${direction}`, ...spelled].join("\n");
}

interface Node {
  readonly id: string;
  shape: string;
}

/** Nodes with links or `&` between them. */
function readChain(
  text: string,
  nodes: Map<string, Node>,
): (string | Node)[] | undefined {
  const chain: (string | Node)[] = [];
  let rest = text;
  const take = (pattern: RegExp): string[] | undefined => {
    const match = pattern.exec(rest) ?? undefined;
    rest = rest.slice(match?.[0].length);
    return match;
  };
  for (let id = take(name)?.[1]; id !== undefined; id = take(name)?.[1]) {
    // The library's names are in ASCII.
    const node =
      nodes.get(id) ??
      (/^[\w-]+$/.test(id)
        ? { id, shape: "" }
        : { id: `node_${nodes.size}`, shape: `[${id}]` });
    nodes.set(id, node);
    node.shape = take(shape)?.[0] ?? node.shape;
    chain.push(node, take(style)?.[0] ?? "");
    if (rest === "") return chain;
    const link = take(/^\s*&/) ? " & " : takeLink(take);
    if (!link) break;
    chain.push(link);
  }
  return undefined;
}

function takeLink(
  take: (pattern: RegExp) => string[] | undefined,
): string | undefined {
  const plain = take(plainLink);
  const [, tail, line, third, fourth] = plain ?? take(labelledLink) ?? [];
  if (line === undefined) return undefined;
  const [head, label] = plain ? [third, fourth] : [fourth, third];
  const stroke = line.slice(0, 2);
  const end = stroke === "-." ? `-${head}` : head || stroke.charAt(0);
  return ` ${tail}${stroke}${end}${label ? `|${label.trim()}|` : ""} `;
}

/** The library would end a quoted label at a bracket in it. */
function hideQuoted(text: string): string {
  return text.replace(/"[^"]*"/g, (quoted) =>
    quoted.replace(/[[\](){}|]|(?<![&#]\w+);/g, (char) =>
      String.fromCharCode(standIns + punctuation.indexOf(char)),
    ),
  );
}

export function showQuoted(text: string): string {
  return text.replace(/[\ue000-\ue007]/g, (char) =>
    punctuation.charAt(char.charCodeAt(0) - standIns),
  );
}
