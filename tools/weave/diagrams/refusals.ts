import type { Refusal } from "../drawings.js";

export interface Statement {
  readonly text: string;
  readonly row: number;
}

export function mistake({ row }: Statement, reason: string): Refusal {
  const message = `bad diagram: ${reason}`;
  return { severity: "error", code: "bad-diagram", message, row };
}

export function unsupported({ row }: Statement, what: string): Refusal {
  const message = `cannot draw ${what}, so the diagram stays as code`;
  return { severity: "warning", code: "unsupported-diagram", message, row };
}

/** Mermaid has more syntax than we draw, so only a plain slip is an error. */
export function unreadable(statement: Statement): Refusal {
  const { text } = statement;
  if (/^--[->]|([-=.][-=.>]>|---|->)\s*(\|[^|]*\|)?$/.test(text))
    return mistake(statement, `the arrow in "${text}" lacks an end`);
  const bare = text.replace(/"[^"]*"|:.*/g, "");
  if (/\[[^\]]*$|\([^)]*$|\{[^}]+$|"/.test(bare))
    return mistake(statement, `a bracket or quote in "${text}" is not closed`);
  return unsupported(statement, `"${text}"`);
}
