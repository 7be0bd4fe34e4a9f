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
    return this.serviceOf(this.#compilationOf(output));
  }

  serviceOf({ name }: Compilation): ts.LanguageService {
    return this.#service(name, () => this.#named(name));
  }

  /**
   * For what is asked at each keystroke. It leaves out the figures, which may be
   * most of a book's outputs, and which no module should import from.
   */
  typingServiceFor(output: Output): ts.LanguageService {
    const { host } = this;
    const compilation = this.#compilationOf(output);
    if (
      output.kind === "figure" ||
      withoutFigures(host, compilation) === compilation
    )
      return this.serviceOf(compilation);
    return this.#service(`${compilation.name} less figures`, () => {
      const whole = this.#named(compilation.name);
      return whole && withoutFigures(host, whole);
    });
  }

  #compilationOf(output: Output): Compilation {
    const file = this.host.fileOf(output);
    const all = this.host.compilations();
    const compilation =
      all.find(({ outputs }) => outputs.includes(file)) ?? all[0];
    if (!compilation) throw new Error(`no compilation holds ${file}`);
    return compilation;
  }

  #named(name: string): Compilation | undefined {
    return this.host.compilations().find((each) => each.name === name);
  }

  #service(
    key: string,
    current: () => Compilation | undefined,
  ): ts.LanguageService {
    const service =
      this.#services.get(key) ??
      ts.createLanguageService(
        serviceHostOf(this.host, current, this.#files),
        this.#registry,
      );
    this.#services.set(key, service);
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

const knownWithoutFigures = new WeakMap<Compilation, Compilation>();

/** The very same compilation, if it has none. */
function withoutFigures(host: LanguageHost, whole: Compilation): Compilation {
  const known = knownWithoutFigures.get(whole);
  if (known) return known;
  const outputs = whole.outputs.filter(
    (file) => host.outputAt(file)?.kind !== "figure",
  );
  const rest =
    outputs.length < whole.outputs.length ? { ...whole, outputs } : whole;
  knownWithoutFigures.set(whole, rest);
  return rest;
}
