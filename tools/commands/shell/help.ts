import { defaultFolder } from "../../project/defaults.js";
import { commands, type Command } from "../table.js";
import { ownPackage } from "../../project/own-package.js";

const aboutPaths = `PATH is a Markdown document or a folder of them (default: ${defaultFolder}/).`;

export function version(): string {
  return ownPackage().version;
}

export function overview(): string {
  const rows = commands.map(({ name, operands, summary }): Row => [
    `${name} ${operands}`,
    summary,
  ]);
  return [
    "Literate programming for TypeScript.",
    "Usage: literate COMMAND",
    `Commands:\n${columns(rows)}`,
    `Flags:\n${columns([
      ["--help", "show this, or after a command, its flags"],
      ["--version", "show the version"],
    ])}`,
    `${aboutPaths}\nExit status is 0, 1 for errors in the documents, 2 for a wrong call.`,
  ].join("\n\n");
}

export function helpFor({ name, operands, summary, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, help }]): Row => [
    value ? `--${flag} ${value}` : `--${flag}`,
    help,
  ]);
  return [
    `Usage: literate ${name} ${operands}`,
    `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`,
    ...(operands.includes("PATH") ? [aboutPaths] : []),
    `Flags:\n${columns([...rows, ["--help", "show this"]])}`,
  ].join("\n\n");
}

type Row = readonly [string, string];

function columns(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows
    .map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
    .join("\n");
}
