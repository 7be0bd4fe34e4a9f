import ts from "typescript";
import type { Output } from "../tangle/model.js";
import { originOf, type Origin } from "../tangle/origins.js";
import type { Compilation, LanguageHost } from "./host.js";
import { placeAt } from "../tangle/places.js";
import { Scripts, serviceHostOf } from "./service-host.js";

/** TypeScript's view of the outputs. After a change it rechecks only that. */
export class TypeService {
  readonly host: LanguageHost;
  readonly #registry = ts.createDocumentRegistry(true);
  readonly #services = new Map<string, ts.LanguageService>();
  readonly #files: Scripts;
  #checked: { version: number; outputs: Output[] } | undefined;

  constructor(host: LanguageHost) {
    this.host = host;
    this.#files = new Scripts(host);
  }

  /** The outputs that are checked. */
  get scripts(): Output[] {
    const { host } = this;
    const version = host.version();
    if (this.#checked?.version === version) return [...this.#checked.outputs];
    const checked = new Set(
      host.compilations().flatMap(({ outputs }) => outputs),
    );
    const outputs = host
      .tangled()
      .outputs.filter((each) => checked.has(host.fileOf(each)));
    this.#checked = { version, outputs };
    return [...outputs];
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
      ts.createLanguageService(
        serviceHostOf(this.host, name, this.#files),
        this.#registry,
      );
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
}
