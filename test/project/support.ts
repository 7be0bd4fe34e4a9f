import { TypeService } from "../../tools/language/service.js";
import { checkTypes } from "../../tools/language/type-errors.js";
import { languageHostOf } from "../../tools/project/language-host.js";
import { Project } from "../../tools/project/project.js";
import { project } from "../commands/support.js";

/** The model of a user's folder with these files in it. */
export function open(files, options = {}) {
  const app = project(files);
  return { app, model: new Project({ root: app.folder, ...options }) };
}

/** Each type error as `path:line code`. */
export function typeErrorsOf(model) {
  const types = new TypeService(languageHostOf(model));
  return checkTypes(types).map(
    ({ path, line, code }) => `${path}:${line} ${code}`,
  );
}

/** The smallest libraries that TypeScript works with, since it is slow to read them. */
export function tsconfig(compilerOptions = {}, rest = {}) {
  const base = { strict: true, module: "preserve", lib: ["es5"], types: [] };
  return JSON.stringify({
    compilerOptions: { ...base, ...compilerOptions },
    ...rest,
  });
}
