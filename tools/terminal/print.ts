import { fstatSync } from "node:fs";
import type { Diagnostic } from "../document/model.js";

// Opening standard error takes time, and a pipe or a file is no terminal.
const interactive =
  fstatSync(2).isCharacterDevice() &&
  process.stderr.isTTY &&
  process.env.TERM !== "dumb";
const styles = { error: "1;31", warning: "1;33", strong: "1", faint: "2" };
let showingProgress = false;

export function paint(style: keyof typeof styles, text: string): string {
  if (!interactive || process.env.NO_COLOR) return text;
  return `\x1b[${styles[style]}m${text}\x1b[0m`;
}

/** Says on a terminal what is taking the time. The next line replaces it. */
export function showProgress(text: string): void {
  if (!interactive) return;
  const width = process.stderr.columns || 80;
  clearProgress();
  process.stderr.write(paint("faint", printable(text).slice(0, width - 1)));
  showingProgress = true;
}

export function clearProgress(): void {
  if (showingProgress) process.stderr.write("\r\x1b[K");
  showingProgress = false;
}

/** Prints a result, on standard output. */
export function say(text: string): void {
  clearProgress();
  console.log(text);
}

export function printLine(
  place: string,
  severity: Diagnostic["severity"],
  message: string,
): void {
  clearProgress();
  const label = paint(severity, `${severity}:`);
  const where = paint("strong", `${printable(place)}:`);
  console.error(`${where} ${label} ${printable(message)}`);
}

/** A document's text must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
