import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Linter } from "eslint";
import type ts from "typescript";
import { languageHostOf } from "../project/language-host.js";
import { createProgram } from "../project/program.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import type { Modules } from "./processor.js";

type Options = Linter.ParserOptions & { filePath?: string };
type Parsed = Linter.ESLintParseResult;

interface TypeScriptParser {
  parseForESLint(code: string, options: Options): Parsed;
}

/** By project and compilation. */
const programs = new WeakMap<Project, Map<string, ts.Program>>();

/**
 * typescript-eslint looks for a module on disk. This gives it a program in
 * which the outputs lie, and leaves the parsing to it or to ESLint's own parser.
 */
export function createParser(modules: Modules): {
  parseForESLint(code: string, options: Options): Parsed;
} {
  return {
    parseForESLint(code, options) {
      const name = resolve(options.filePath ?? "");
      const { project, output } = modules.get(name) ?? {};
      if (!project || !output)
        throw new Error(`${name} is not a tangled module`);
      const typed = Boolean(options.projectService ?? options.project);
      if (!typed && /jsx?$/.test(output.path)) {
        const espree = requireBeside("eslint", project)("espree") as {
          parse(code: string, options: Options): Parsed["ast"];
        };
        return { ast: espree.parse(code, options) };
      }
      const require = requireBeside("typescript-eslint", project);
      const parser = parserFrom(require);
      const filePath = project.fileOf(output);
      if (!typed) return parser.parseForESLint(code, { ...options, filePath });
      // Its rules know the kinds of node by their numbers in its own TypeScript.
      const program = programOf(
        require("typescript") as typeof ts,
        project,
        output,
      );
      return parser.parseForESLint(code, {
        ...options,
        filePath,
        project: false,
        projectService: false,
        programs: [program],
      });
    },
  };
}

function parserFrom(require: NodeJS.Require): TypeScriptParser {
  try {
    return require("@typescript-eslint/parser") as TypeScriptParser;
  } catch (cause) {
    const advice = "npm install --save-dev typescript-eslint";
    throw new Error(`TypeScript chunks need a parser: ${advice}`, { cause });
  }
}

/** Loads what the project's copy of a package would. */
function requireBeside(name: string, { root }: Project): NodeJS.Require {
  const paths = [root, import.meta.dirname];
  const own = createRequire(import.meta.url);
  try {
    return createRequire(own.resolve(`${name}/package.json`, { paths }));
  } catch {
    // Older set-ups install the parser by itself.
    return createRequire(resolve(root, "package.json"));
  }
}

function programOf(
  typescript: typeof ts,
  project: Project,
  output: Output,
): ts.Program {
  const host = languageHostOf(project);
  const file = host.fileOf(output);
  const compilation = host
    .compilations()
    .find(({ outputs }) => outputs.includes(file)) ?? {
    name: file,
    options: host.configs.optionsOf(file),
    outputs: [file],
    others: [],
    errors: [],
  };
  const known = programs.get(project) ?? new Map<string, ts.Program>();
  programs.set(project, known);
  const previous = known.get(compilation.name);
  const settingsOf = (roots: readonly string[], options: object): string =>
    JSON.stringify([roots, options]);
  const isCurrent =
    previous &&
    settingsOf(previous.getRootFileNames(), previous.getCompilerOptions()) ===
      settingsOf(
        [...compilation.outputs, ...compilation.others],
        compilation.options,
      ) &&
    previous
      .getSourceFiles()
      .filter(({ fileName }) => !fileName.includes("/node_modules/"))
      .every(({ fileName, text }) => host.readFile(fileName) === text);
  if (isCurrent) return previous;
  const program = createProgram(typescript, host, compilation, previous);
  known.set(compilation.name, program);
  return program;
}
