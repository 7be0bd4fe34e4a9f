import ts from "typescript";
import type { Output } from "../tangle/model.js";
import { originOf, type Origin } from "../tangle/origins.js";
import type { Compilation, LanguageHost } from "./host.js";
import { placeAt } from "./lines.js";
import { withoutUnfinished } from "./unfinished.js";

/** TypeScript's view of the outputs. After a change it rechecks only that. */
export class TypeService {
  readonly host: LanguageHost;
  /** The ordinary files that any answer so far has rested on. */
  readonly filesRead = new Set<string>();
  readonly #registry = ts.createDocumentRegistry(true);
  readonly #services = new Map<string, ts.LanguageService>();
  readonly #versions = new Map<string, { text: string; version: number }>();

  constructor(host: LanguageHost) {
    this.host = host;
  }

  /** The outputs that are checked. */
  get scripts(): Output[] {
    const { host } = this;
    const checked = new Set(
      host.compilations().flatMap(({ outputs }) => outputs),
    );
    return host
      .tangled()
      .outputs.filter((each) => checked.has(host.fileOf(each)));
  }

  /** The service of the compilation that an output belongs to. */
  serviceFor(output: Output): ts.LanguageService {
    const file = this.host.fileOf(output);
    const all = this.host.compilations();
    const compilation =
      all.find(({ outputs }) => outputs.includes(file)) ?? all[0];
    if (!compilation) throw new Error(`no compilation holds ${file}`);
    return this.serviceOf(compilation);
  }

  serviceOf({ name }: Compilation): ts.LanguageService {
    const service =
      this.#services.get(name) ??
      ts.createLanguageService(this.#hostFor(name), this.#registry);
    this.#services.set(name, service);
    return service;
  }

  programOf(output: Output): ts.Program {
    const program = this.serviceFor(output).getProgram();
    if (!program) throw new Error("TypeScript made no program");
    return program;
  }

  sourceFileOf(output: Output): ts.SourceFile | undefined {
    return this.programOf(output).getSourceFile(this.host.fileOf(output));
  }

  /** The Markdown behind an offset into a file, if the file is tangled. */
  originAt(file: ts.SourceFile, offset: number): Origin | undefined {
    const output = this.host.outputAt(file.fileName);
    if (!output) return undefined;
    const { line, column } = placeAt(output, offset);
    return originOf(output, line, column);
  }

  /** Where a declaration's name, or any other node, was written. */
  originOfNode(node: ts.Node): Origin | undefined {
    const name = ts.getNameOfDeclaration(node as ts.Declaration) ?? node;
    const file = node.getSourceFile();
    return (
      this.host.outputAt(file.fileName) && this.originAt(file, name.getStart())
    );
  }

  #versionOf(file: string): string {
    const text = this.host.outputAt(file)?.text;
    if (text === undefined) {
      this.filesRead.add(file);
      return this.host.versionOf(file);
    }
    const known = this.#versions.get(file) ?? { text, version: 0 };
    const version = known.version + Number(known.text !== text);
    this.#versions.set(file, { text, version });
    return `output ${version}`;
  }

  #hostFor(name: string): ts.LanguageServiceHost {
    const { host } = this;
    const current = (): Compilation | undefined =>
      host.compilations().find((each) => each.name === name);
    return {
      getProjectVersion: () => String(host.version()),
      getCompilationSettings: () => current()?.options ?? {},
      getCurrentDirectory: () => host.root,
      getDefaultLibFileName: (options) => host.defaultLibrary(options),
      useCaseSensitiveFileNames: () => true,
      getScriptFileNames: () => {
        const { outputs = [], others = [] } = current() ?? {};
        return [...outputs, ...others];
      },
      getScriptVersion: (file) => this.#versionOf(file),
      getScriptSnapshot: (file) => {
        const output = host.outputAt(file);
        const text = output
          ? withoutUnfinished(output.text)
          : host.readFile(file);
        return text === undefined ? text : ts.ScriptSnapshot.fromString(text);
      },
      readFile: (file) => host.readFile(file),
      fileExists: (file) => host.fileExists(file),
      resolveModuleNameLiterals: (literals, importer, _, options, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, options);
          return host.resolveModule(literal.text, importer, options, mode);
        }),
      ...host.extras,
    };
  }
}
