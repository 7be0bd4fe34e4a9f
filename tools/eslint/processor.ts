import { basename, dirname, join, resolve } from "node:path";
import type { Linter } from "eslint";
import type { Diagnostic } from "../document/model.js";
import { isScriptPath } from "../document/paths.js";
import { look, pathFrom } from "../project/disk.js";
import { isFoundIn } from "../project/find.js";
import { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import { messagesIn } from "./messages.js";

/** What is being linted, by the name that ESLint gives it inside its document. */
export type Modules = Map<string, { project: Project; output: Output }>;

interface Visit {
  readonly project: Project;
  readonly path: string;
  readonly outputs: readonly Output[];
  readonly errors: readonly Diagnostic[];
}

/** Hands ESLint every whole module that has lines from a document. */
export function createProcessor(
  folder: string,
  modules: Modules,
): Linter.Processor {
  const projects = new Map<string, Project>();
  const visits = new Map<string, Visit>();

  function projectOf(file: string): Project {
    const root = rootOf(file, folder);
    const path = isFoundIn(resolve(root, folder), file) ? folder : file;
    const key = resolve(root, path);
    const project =
      projects.get(key) ?? new Project({ root, folder, paths: [path] });
    projects.set(key, project);
    return project;
  }

  return {
    supportsAutofix: true,

    preprocess(marked, name) {
      const file = resolve(name);
      const project = projectOf(file);
      const path = pathFrom(project.root, file);
      const text = marked.replace(/^\uFEFF/, "");
      project.refresh();
      const reading = project.readings.get(file);
      const saved = reading && "saved" in reading ? reading.saved : undefined;
      // ESLint reads UTF-16 as nonsense, and the file itself will do.
      if (saved?.text !== text && !text.includes("\0")) {
        project.setText(file, text);
      }

      const { diagnostics, outputs: all } = project.tangled;
      const errors = diagnostics.filter(({ severity }) => severity === "error");
      const faulty = new Set(errors.map((each) => each.path));
      const outputs = all.filter(
        ({ path: made, pieces }) =>
          isScriptPath(made) &&
          pieces.some((piece) => piece.path === path) &&
          !pieces.some((piece) => faulty.has(piece.path)),
      );
      visits.set(name, { project, path, outputs, errors });
      return outputs.map((output, i) => {
        const filename = basename(output.path);
        modules.set(join(file, `${i}_${filename}`), { project, output });
        return { text: output.text, filename };
      });
    },

    postprocess(lists, name) {
      const visit = visits.get(name);
      if (!visit) return [];
      const { project, path, outputs, errors } = visit;
      const messages = messagesIn(project.tangled, path, outputs, lists);
      visits.delete(name);
      modules.clear();
      if (project.files.unsaved.size > 0)
        project.setText(resolve(name), undefined);
      const own = errors.filter((each) => each.path === path);
      return [...own.map(asMessage), ...messages];
    },
  };
}

function asMessage({ line, column, message }: Diagnostic): Linter.LintMessage {
  return { ruleId: null, fatal: true, severity: 2, line, column, message };
}

/** An editor's ESLint need not run in the project's own folder. */
function rootOf(file: string, folder: string): string {
  for (let at = dirname(file); at !== dirname(at); at = dirname(at)) {
    const holdsFolder = folder !== "." && isFoundIn(resolve(at, folder), file);
    if (holdsFolder || look(join(at, "package.json"))) return at;
  }
  return process.cwd();
}
