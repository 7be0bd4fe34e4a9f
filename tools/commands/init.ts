import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { defaultFolder } from "../project/defaults.js";
import { fileInTheWay, look, lookExactly, pathFrom } from "../project/disk.js";
import { ownPackage } from "../project/own-package.js";
import { createFiles, replaceFile } from "../project/write/replace.js";
import { wrongCall } from "../terminal/failure.js";
import { say } from "../terminal/print.js";
import type { Call } from "./shell/call.js";
import { starterFiles } from "./starter.js";

const hiddenFromPrettier = [
  "# Prettier would take chunks for whole programs; `literate format` formats them.",
  `${defaultFolder}/**/*.md`,
  `${defaultFolder}/**/*.markdown`,
];

export default function init({ operands }: Call): number {
  const [folder = ".", extra] = operands;
  if (extra !== undefined) throw wrongCall("init takes one folder");
  const files = Object.entries(starterFiles());
  for (const [path] of files) {
    const blocked = fileInTheWay(dirname(join(folder, path)));
    if (blocked) throw wrongCall(`${blocked} is a file, not a folder`);
  }
  const needsInstall = !look(join(folder, "package.json"));
  for (const [path, text] of files) {
    const file = join(folder, path);
    const exists = lookExactly(file) !== undefined;
    if (!exists) createFiles(new Map([[file, text]]));
    say(`${exists ? "kept " : "wrote"} ${pathFrom(".", file)}`);
  }
  const ignoreFile = join(folder, ".prettierignore");
  say(
    `${addLines(ignoreFile, hiddenFromPrettier)} ${pathFrom(".", ignoreFile)}`,
  );
  const there = pathFrom(".", folder) === "." ? "" : `, in ${folder}`;
  const next = needsInstall ? "npm install && npm start" : "npx literate dev";
  sayEditors();
  say(`\nNext${there}: ${next}`);
  return 0;
}

function sayEditors(): void {
  const extension = join(ownPackage().folder, "dist/literate.vsix");
  say("\nFor types in chunks:");
  say("  Helix    needs nothing more");
  say("  Neovim   set 'exrc', so that it reads .nvim.lua");
  if (look(extension))
    say(`  VS Code  code --install-extension "${pathFrom(".", extension)}"`);
}

/** Puts lines below what a file says already, and tells what it did. */
function addLines(file: string, lines: readonly string[]): string {
  const before = look(file) ? readFileSync(file) : undefined;
  const text = before?.toString() ?? "";
  if (text.split(/\r?\n/).includes(lines[1] ?? "")) return "kept ";
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const gap = /[^\n]$/.test(text) ? lineEnd : "";
  const added = Buffer.from(gap + lines.join(lineEnd) + lineEnd);
  replaceFile(file, before ? Buffer.concat([before, added]) : added);
  return before ? "added to" : "wrote";
}
