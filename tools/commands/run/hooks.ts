// Node's module hooks, which serve tangled modules from memory. They stand
// behind tsx's, so tsx compiles what they load as it would a file.

import type { LoadHook, ResolveHook } from "node:module";

export interface Module {
  readonly format: "module" | "json";
  readonly source: string;
  /** The URL of its document, from which packages and real files are found. */
  readonly document: string;
}

export interface Program {
  readonly modules: ReadonlyMap<string, Module>;
  /** From every URL that means a module to that module's own. */
  readonly aliases: ReadonlyMap<string, string>;
}

let program: Program = { modules: new Map(), aliases: new Map() };

export function initialize(data: Program): void {
  program = data;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { modules, aliases } = program;
  const parentURL = context.parentURL ?? "file:///";
  const document = modules.get(parentURL)?.document;
  if (/^(\.|\/|file:)/.test(specifier) && parentURL.startsWith("file:")) {
    for (const base of [parentURL, document ?? parentURL]) {
      const url = aliases.get(new URL(specifier, base).href);
      const format = url && modules.get(url)?.format;
      if (url && format) return { url, format, shortCircuit: true };
    }
  }
  if (!document) return next(specifier, context);
  try {
    return await next(specifier, { ...context, parentURL: document });
  } finally {
    // All hooks share one context, and tsx goes on to read the importer in it.
    context.parentURL = parentURL;
  }
};

export const load: LoadHook = (url, context, next) => {
  const module = program.modules.get(url);
  if (!module) return next(url, context);
  return { format: module.format, source: module.source, shortCircuit: true };
};
