// What TypeScript needs in order to check the figures' code with no disk.

import { posix } from "node:path";
import ts from "typescript";
import type { Compilation } from "../language/host.js";
import { TypeService } from "../language/service.js";
import type { TypeSnapshot } from "../page/editor/types/protocol.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";

/** Stands for the project's folder, whose real place is nobody else's business. */
const root = "/project";

const services = new WeakMap<Project, TypeService>();

interface Seen {
  readonly files: Record<string, string>;
  readonly imports: Record<string, Record<string, ts.ResolvedModuleFull>>;
}

export function typesScript(
  types: TypeService,
  modules: readonly Output[],
): string {
  const json = JSON.stringify(snapshotOf(types, modules));
  return `globalThis.wovenTypes = ${JSON.stringify(json)};\n`;
}

/** Kept, so that a dev server parses the libraries only once. */
export function serviceOf(project: Project): TypeService {
  const service =
    services.get(project) ?? new TypeService(languageHostOf(project));
  services.set(project, service);
  return service;
}

function snapshotOf(
  types: TypeService,
  modules: readonly Output[],
): TypeSnapshot {
  const { host } = types;
  const wanted = new Set(modules.map((each) => host.fileOf(each)));
  const seen: Seen = { files: {}, imports: {} };
  const compilations = host.compilations().flatMap((compilation) => {
    const outputs = compilation.outputs.filter((file) => wanted.has(file));
    // The project's other sources are not ours to publish, unless a figure imports them.
    const others = [
      ...compilation.others.filter(isDeclarationFile),
      ...compilation.outputs.filter(
        (file) =>
          isDeclarationFile(file) ||
          /^declare (global|module)\b/m.test(host.readFile(file) ?? ""),
      ),
    ];
    return outputs.length > 0
      ? record(types, { ...compilation, outputs, others }, seen)
      : [];
  });
  const outputs = host
    .tangled()
    .outputs.map((each): [string, string] => [
      each.path,
      published(host.root, host.fileOf(each)),
    ]);
  const libraries = published(
    host.root,
    posix.dirname(host.defaultLibrary({})),
  );
  return {
    root,
    outputs: Object.fromEntries(outputs),
    libraries,
    compilations,
    ...seen,
  };
}

/** Notes what a program of only these outputs reads. Nothing is parsed twice. */
function record(
  types: TypeService,
  compilation: Compilation,
  seen: Seen,
): TypeSnapshot["compilations"][number] {
  const { host } = types;
  const { options, outputs, others } = compilation;
  const nameOf = (file: string): string => published(host.root, file);
  const whole = types.serviceOf(compilation).getProgram();
  const program = ts.createProgram([...outputs, ...others], options, {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => host.root,
    getSourceFile: (file) => whole?.getSourceFile(file),
    readFile(file) {
      const text = host.readFile(file);
      if (text !== undefined && posix.basename(file) === "package.json") {
        // It says whether the files below it are ES modules.
        const { type } = (ts.parseConfigFileTextToJson(file, text).config ??
          {}) as { type?: unknown };
        seen.files[nameOf(file)] = JSON.stringify({ type });
      }
      return text;
    },
    resolveModuleNameLiterals: (literals, importer, _, __, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        const found = host.resolveModule(literal.text, importer, options, mode);
        if (found.resolvedModule) {
          const {
            resolvedFileName,
            extension,
            isExternalLibraryImport = false,
          } = found.resolvedModule;
          (seen.imports[nameOf(importer)] ??= {})[literal.text] = {
            resolvedFileName: nameOf(resolvedFileName),
            extension,
            isExternalLibraryImport,
          };
        }
        return found;
      }),
  });
  const files = program
    .getSourceFiles()
    .filter(({ fileName }) => !host.outputAt(fileName));
  for (const { fileName, text } of files) seen.files[nameOf(fileName)] = text;
  const outside = files
    .filter((file) => !program.isSourceFileDefaultLibrary(file))
    .map(({ fileName }) => fileName);
  return {
    // What `types` brought in is among the files, so the page need not look for it.
    options: { ...withoutPaths(options), types: [] },
    outputs: outputs.map(nameOf),
    others: [...new Set([...others, ...outside])].map(nameOf),
  };
}

function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

/** Those options serve to find files, which has been done. */
function withoutPaths(options: ts.CompilerOptions): ts.CompilerOptions {
  const kept = Object.entries(options).filter(
    ([name]) =>
      !/^(paths|baseUrl|typeRoots|plugins|project)$|(Path|Dirs?|File)$/.test(
        name,
      ),
  );
  return Object.fromEntries(kept);
}

function published(projectRoot: string, file: string): string {
  const path = posix.relative(`/${projectRoot}`, `/${file}`);
  const inPackages = /\/node_modules\/.*/.exec(path);
  return path.startsWith("../") && inPackages
    ? inPackages[0]
    : posix.join(root, path);
}
