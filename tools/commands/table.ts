import { defaultFolder, defaultOut } from "../project/defaults.js";
import type { Call, Outcome } from "./shell/call.js";

export interface Flag {
  /** What the help calls the flag's value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export interface Command {
  readonly name: string;
  readonly operands: string;
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  /** Whatever follows the first operand is for another program to read. */
  readonly passesOn?: boolean;
  /** On demand, so that tangling never waits for TypeScript or Vite. */
  load(): Promise<{ default(call: Call): Outcome | Promise<Outcome> }>;
}

const force: Flag = {
  help: "overwrite files that literate did not write, or that were edited",
};

const declare: Flag = {
  help: 'also write x.d.md.ts, the types of import "./x.md"',
};

const manual: Flag = {
  value: "DIR",
  help: "add this folder's plain Markdown to the site, as its manual",
};

const project: Flag = {
  value: "FILE",
  help: "the tsconfig to go by (default: the nearest tsconfig.json)",
};

function out(help: string): Flag {
  return { value: "DIR", help };
}

export const commands: readonly Command[] = [
  {
    name: "tangle",
    operands: "[PATH…]",
    summary: "write the documents' modules and source maps",
    flags: {
      out: out(`where to write (default: ${defaultOut.src})`),
      declare,
      force,
      watch: { help: "keep running, and follow edits both ways" },
      check: { help: "write nothing, and exit 1 if a file is out of date" },
    },
    load: () => import("./tangle.js"),
  },
  {
    name: "stitch",
    operands: "[PATH…]",
    summary: "carry edits of tangled files back into the documents",
    flags: {
      out: out(`where the files were tangled to (default: ${defaultOut.src})`),
      "dry-run": { help: "write nothing, and print the diff" },
    },
    load: () => import("./stitch.js"),
  },
  {
    name: "weave",
    operands: "[PATH…]",
    summary: "write the documents as a site",
    flags: {
      out: out(`where to write (default: ${defaultOut.site})`),
      manual,
      force,
    },
    load: () => import("./weave.js"),
  },
  {
    name: "check",
    operands: "[PATH…]",
    summary: "report chunk errors, broken links and type errors",
    flags: {
      out: out("where the outputs would lie (default: with their documents)"),
      project,
      manual,
    },
    load: () => import("./check.js"),
  },
  {
    name: "build",
    operands: "[PATH…]",
    summary: "check, then tangle and weave",
    flags: {
      out: out("where to put src/ and site/ (default: dist)"),
      declare,
      manual,
      force,
    },
    load: () => import("./build.js"),
  },
  {
    name: "format",
    operands: "[PATH…]",
    summary: "format the chunks with the project's Prettier",
    flags: {
      check: { help: "write nothing, and exit 1 if a document would change" },
    },
    load: () => import("./format.js"),
  },
  {
    name: "compile",
    operands: "[PATH…]",
    summary: "write JavaScript, declarations and maps to publish",
    flags: {
      out: out("where to write (default: dist/lib)"),
      project,
      "no-check": { help: "do not check the types first" },
      force,
    },
    load: () => import("./compile.js"),
  },
  {
    name: "dev",
    operands: "[PATH…]",
    summary: "serve the site, and follow edits",
    flags: {
      port: { value: "N", help: "default: the first free one from 5173" },
      host: { value: "ADDRESS", help: "default: 127.0.0.1, this machine only" },
      manual,
    },
    load: () => import("./dev.js"),
  },
  {
    name: "run",
    operands: "FILE.md [ARG…]",
    summary: "run a document's program in Node",
    flags: {},
    passesOn: true,
    load: () => import("./run.js"),
  },
  {
    name: "import",
    operands: "FILE_OR_FOLDER…",
    summary: "make documents of existing source files",
    flags: { into: out(`where to write (default: ${defaultFolder})`) },
    load: () => import("./import.js"),
  },
  {
    name: "lsp",
    operands: "[PATH…]",
    summary: "serve an editor: types, completion and rename in chunks",
    flags: {
      stdio: { help: "talk to the editor on standard input and output" },
      clientProcessId: { value: "PID", help: "end when this process does" },
      out: out("where the outputs would lie (default: with their documents)"),
      project,
    },
    load: () => import("./lsp.js"),
  },
  {
    name: "init",
    operands: "[DIR]",
    summary: "start a new literate project, overwriting nothing",
    flags: {},
    load: () => import("./init.js"),
  },
];
