import type { Header } from "../model.js";

export interface Fence {
  readonly info: string;
  readonly content: string;
}

/** A fence that looks meant as a chunk but cannot be read as one. */
export interface Slip {
  readonly slip: string;
}

/** Reads a fence's header, or returns nothing if it is not in this dialect. */
export type Dialect = (fence: Fence) => Header | Slip | undefined;

/** The words of an info string. Quotes keep a name or a value together. */
export function wordsOf(info: string): string[] {
  return info.match(/(?:#|[^\s="']+=)(?:"[^"]*"|'[^']*')(?!\S)|\S+/g) ?? [];
}

export function unquote(text: string): string {
  return /^(".*"|'.*')$/.test(text) ? text.slice(1, -1) : text;
}

/** `key=value` as a pair. A bare word has an empty value. */
export function attributeOf(word: string): [string, string] {
  const equals = word.indexOf("=");
  if (equals < 0) return [word, ""];
  return [word.slice(0, equals), unquote(word.slice(equals + 1))];
}
