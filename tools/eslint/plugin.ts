import type { ESLint, Linter } from "eslint";
import { defaultFolder } from "../project/defaults.js";
import { ownPackage } from "../project/own-package.js";
import { createParser } from "./parser.js";
import { createProcessor, type Modules } from "./processor.js";

export interface Options {
  /** The folder of documents, from the project's root; by default, `literate`. */
  readonly folder?: string;
}

/** Flat configuration, to go after any that sets a parser. */
export function configure({
  folder = defaultFolder,
}: Options = {}): Linter.Config[] {
  const meta = { name: "literate", version: ownPackage().version };
  const modules: Modules = new Map();
  const documents = `${folder}/**/*.{md,markdown}`.replace(/^\.\//, "");
  return [
    {
      name: "literate/documents",
      files: [documents],
      processor: { meta, ...createProcessor(folder, modules) },
    },
    {
      name: "literate/modules",
      files: [`${documents}/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}`],
      languageOptions: { parser: { meta, ...createParser(modules) } },
    },
  ];
}

const recommended = configure();

const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config[] } } = {
  meta: { name: "literate" },
  processors: { chunks: recommended[0]?.processor as Linter.Processor },
  configs: { recommended },
};

export default plugin;
