import { parseArgs } from "node:util";
import { distance } from "fastest-levenshtein";
import { commands, type Command } from "../table.js";
import type { Call } from "./call.js";
import { wrongCall } from "../../terminal/failure.js";
import { helpFor, overview, version } from "./help.js";

type CommandCall = Call & { readonly command: Command };

/** The call that the words make, or the text that they ask to see. */
export function readCall([first, ...rest]: string[]): CommandCall | string {
  if (first === undefined) {
    throw wrongCall("name a command; `literate --help` lists them");
  }
  if (first === "--version" || first === "-v") return version();
  if (["--help", "-h", "help"].includes(first)) {
    return rest[0] ? helpFor(commandNamed(rest[0])) : overview();
  }
  return readFlags(commandNamed(first), rest);
}

function commandNamed(name: string): Command {
  const command = commands.find((each) => each.name === name);
  if (command) return command;
  const kind = name.startsWith("-") ? "flag" : "command";
  const names = commands.map((each) => each.name);
  const hint = suggest(name, names) ?? "see `literate --help`";
  throw wrongCall(`unknown ${kind} ${name}; ${hint}`);
}

function readFlags(command: Command, args: string[]): CommandCall | string {
  const known = new Map(Object.entries(command.flags));
  const options = Object.fromEntries(
    [...known].map(([name, { value }]) => [
      name,
      { type: value ? "string" : "boolean" } as const,
    ]),
  );
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const operands: string[] = [];
  const flags = new Map<string, string>();
  for (const token of tokens) {
    if (token.kind === "positional") {
      operands.push(token.value);
      if (!command.passesOn) continue;
      operands.push(...args.slice(token.index + 1));
      break;
    }
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (name === "help" || name === "h") return helpFor(command);
    if (name === "version") return version();
    const flag = known.get(name);
    if (!flag) {
      const names = [...known.keys()].map((each) => `--${each}`);
      const hint =
        suggest(rawName, names) ?? `see \`literate ${command.name} --help\``;
      throw wrongCall(`unknown flag ${rawName}; ${hint}`);
    }
    if (flag.value && (!value || (!inlineValue && value.startsWith("-")))) {
      throw wrongCall(`${rawName} needs a value: ${rawName} ${flag.value}`);
    }
    if (!flag.value && inlineValue) {
      throw wrongCall(`${rawName} takes no value`);
    }
    flags.set(name, value ?? "");
  }
  return { command, operands, flags };
}

function suggest(word: string, known: string[]): string | undefined {
  const near = known.find((each) => distance(word, each) <= 2);
  return near && `did you mean ${near}?`;
}
