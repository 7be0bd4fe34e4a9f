import ts from "typescript";
import type { Piece } from "../document/model.js";
import type { Output } from "../tangle/model.js";
import { originAtOffset, type Origin } from "../tangle/origins.js";
import { mdnPageOf } from "./mdn.js";
import type { TypeService } from "./service.js";
import { callAt, typeAt, signatureOf } from "./signatures.js";

/** What the checker knows about a name. */
export interface Fact {
  readonly signature: string;
  /** The doc comment, in Markdown. */
  readonly doc: string;
  readonly role: "type" | "function" | "value";
  readonly definition: Origin | undefined;
  readonly mdn: string | undefined;
}

/** A use of a name in the Markdown. */
export interface Mention extends Origin {
  readonly length: number;
  readonly fact: Fact;
}

interface Compiler {
  readonly service: ts.LanguageService;
  readonly program: ts.Program;
}

/** What a name stands for where it is used. */
interface Meaning {
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  readonly call: ts.Signature | undefined;
}

const longestSignature = 400;
const typeFlags =
  ts.SymbolFlags.Class |
  ts.SymbolFlags.Interface |
  ts.SymbolFlags.TypeAlias |
  ts.SymbolFlags.TypeParameter |
  ts.SymbolFlags.Enum;

/**
 * Asks the checker about the tangled program and files the answers under the
 * pieces, which is how a lone method gets its types. Good for one update.
 */
export class Facts {
  readonly #project: TypeService;
  readonly #homes = new Map<Piece, Output>();
  readonly #mentions = new Map<Output, Map<Piece, Mention[]>>();
  readonly #known = new Map<ts.Symbol, Map<ts.Type | ts.Signature, Fact>>();

  constructor(project: TypeService) {
    this.#project = project;
    // A piece in several outputs is explained by a module before a figure.
    const isFigure = ({ kind }: Output): number => Number(kind === "figure");
    for (const output of project.scripts.sort(
      (a, b) => isFigure(b) - isFigure(a),
    )) {
      for (const piece of output.pieces) this.#homes.set(piece, output);
    }
  }

  mentionsIn(piece: Piece): readonly Mention[] {
    const output = this.#homes.get(piece);
    if (!output) return [];
    const mentions = this.#mentions.get(output) ?? this.#read(output);
    this.#mentions.set(output, mentions);
    return mentions.get(piece) ?? [];
  }

  #read(output: Output): Map<Piece, Mention[]> {
    const mentions = new Map(
      output.pieces.map((piece) => [piece, [] as Mention[]]),
    );
    const file = this.#project.sourceFileOf(output);
    const compiler = {
      service: this.#project.serviceFor(output),
      program: this.#project.programOf(output),
    };
    const visit = (node: ts.Node): void => {
      if (!ts.isMemberName(node)) return node.forEachChild(visit);
      const start = node.getStart(file);
      const origin = originAtOffset(output, start);
      if (!origin || this.#homes.get(origin.piece) !== output) return;
      const { piece, path, line, column } = origin;
      const fact = this.#factAbout(node, compiler);
      if (fact)
        mentions
          .get(piece)
          ?.push({ piece, path, line, column, length: node.end - start, fact });
    };
    file?.forEachChild(visit);
    return mentions;
  }

  #factAbout(name: ts.MemberName, compiler: Compiler): Fact | undefined {
    const checker = compiler.program.getTypeChecker();
    const named = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    if (!named) return undefined;
    const isImport = named.flags & ts.SymbolFlags.Alias;
    const symbol = isImport ? checker.getAliasedSymbol(named) : named;
    if (!symbol.declarations?.length) return undefined;

    // Narrowing gives one symbol several types; a call may pick an overload.
    const type = typeAt(checker, name, symbol);
    const call = callAt(checker, name, symbol, type);
    const known =
      this.#known.get(symbol) ?? new Map<ts.Type | ts.Signature, Fact>();
    const fact =
      known.get(call ?? type) ??
      this.#describe(name, { symbol, type, call }, compiler);
    if (fact) this.#known.set(symbol, known.set(call ?? type, fact));
    return fact;
  }

  #describe(
    name: ts.MemberName,
    { symbol, type, call }: Meaning,
    { service, program }: Compiler,
  ): Fact | undefined {
    const checker = program.getTypeChecker();
    const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
    const signature =
      signatureOf(checker, symbol, type, call) ?? quickInfo(service, name);
    if (!signature || !declaration) return undefined;
    const builtIn = program.isSourceFileDefaultLibrary(
      declaration.getSourceFile(),
    );
    const doc =
      ts.displayPartsToString(call?.getDocumentationComment(checker)) ||
      ts.displayPartsToString(symbol.getDocumentationComment(checker));
    const callable =
      symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Method);
    return {
      signature:
        signature.length > longestSignature
          ? `${signature.slice(0, longestSignature)}…`
          : signature,
      doc: builtIn ? firstSentence(doc) : doc,
      role: symbol.flags & typeFlags ? "type" : callable ? "function" : "value",
      definition: this.#project.originOfNode(declaration),
      mdn: builtIn ? mdnPageOf(symbol) : undefined,
    };
  }
}

function quickInfo(service: ts.LanguageService, name: ts.Node): string {
  const { fileName } = name.getSourceFile();
  const info = service.getQuickInfoAtPosition(fileName, name.getStart());
  return ts
    .displayPartsToString(info?.displayParts)
    .replace(/^\(alias\) |\n(import|export) \S+$/g, "");
}

/** The platform's comments are long, and MDN is one click away. */
function firstSentence(doc: string): string {
  return (
    doc.replace(/\[MDN Reference\].*/, "").split(/(?<=\.)\s|\n\n/)[0] ?? ""
  );
}
