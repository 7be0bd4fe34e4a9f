import type { Piece } from "../document/model.js";
import { once } from "../document/once.js";
import type { Declaration } from "../language/declarations.js";
import type { Fact, Mention } from "../language/facts.js";
import type { TypeService } from "../language/service.js";
import type { Output, Tangled } from "../tangle/model.js";
import type { Origin } from "../tangle/origins.js";
import type { Made } from "./cache.js";
import type { ApiItem } from "./typedoc.js";

/** What TypeScript adds to the pages. */
export interface Knowledge {
  mentionsIn(piece: Piece): readonly Mention[];
  readonly declarations: readonly Declaration[];
  readonly declaredIn: ReadonlyMap<Piece, readonly Declaration[]>;
  api(): Promise<readonly ApiItem[]>;
}

/** Asks about each module only when a page needs it. */
export async function learn(
  types: TypeService,
  apiEntries: readonly Output[],
): Promise<Knowledge> {
  const { Facts } = await import("../language/facts.js");
  const { findDeclarations } = await import("../language/declarations.js");
  const facts = new Facts(types);
  return {
    ...indexed(findDeclarations(types, apiEntries)),
    mentionsIn: (piece) => facts.mentionsIn(piece),
    api: () => apiOf(types, apiEntries),
  };
}

async function apiOf(
  types: TypeService,
  entries: readonly Output[],
): Promise<ApiItem[]> {
  return entries.length > 0
    ? (await import("./typedoc.js")).readApi(types, entries)
    : [];
}

function indexed(
  declarations: readonly Declaration[],
): Pick<Knowledge, "declarations" | "declaredIn"> {
  const declaredIn = new Map<Piece, Declaration[]>();
  for (const each of declarations) {
    const { piece } = each.origin;
    declaredIn.set(piece, [...(declaredIn.get(piece) ?? []), each]);
  }
  return { declarations, declaredIn };
}

/** Knowledge in which every place is counted from its piece, so that prose may move it. */
export interface Packed {
  /** JSON of the facts and the declarations. */
  readonly described: string;
  /** For each piece, the row, column, length and fact of each mention. */
  readonly mentions: readonly (readonly [number, number, number, number])[][];
}

export async function pack(
  types: TypeService,
  apiEntries: readonly Output[],
): Promise<Made<Packed>> {
  const knowledge = await learn(types, apiEntries);
  const pieces = piecesOf(types.host.tangled());
  const facts = new Map<Fact, number>();
  const mentions = pieces.map((piece) =>
    knowledge.mentionsIn(piece).map(({ line, column, length, fact }) => {
      if (!facts.has(fact)) facts.set(fact, facts.size);
      return [
        line - piece.codeLine,
        column,
        length,
        facts.get(fact) ?? 0,
      ] as const;
    }),
  );
  const described = toJson([[...facts.keys()], knowledge.declarations], pieces);
  return { value: { described, mentions }, read: filesReadBy(types) };
}

/** Packed apart from the rest, for which most pages need not wait. */
export async function packApi(
  types: TypeService,
  apiEntries: readonly Output[],
): Promise<Made<string>> {
  const api = await apiOf(types, apiEntries);
  const value = toJson(api, piecesOf(types.host.tangled()));
  return { value, read: filesReadBy(types) };
}

export function unpack(
  { described, mentions }: Packed,
  packedApi: () => Promise<string>,
  tangled: Tangled,
): Knowledge {
  const pieces = piecesOf(tangled);
  const [facts, declarations] = fromJson(described, pieces) as [
    Fact[],
    Declaration[],
  ];
  const byPiece = new Map(pieces.map((piece, i) => [piece, mentions[i] ?? []]));
  return {
    ...indexed(declarations),
    mentionsIn: (piece) =>
      (byPiece.get(piece) ?? []).map(([row, column, length, fact]) =>
        Object.assign(originIn(piece, row, column), {
          length,
          fact: facts[fact] as Fact,
        }),
      ),
    api: once(async () => fromJson(await packedApi(), pieces) as ApiItem[]),
  };
}

function filesReadBy(types: TypeService): string[] {
  const programs = new Set(types.scripts.map((each) => types.programOf(each)));
  return [...programs]
    .flatMap((program) => program.getSourceFiles())
    .map(({ fileName }) => fileName)
    .filter((file) => !types.host.outputAt(file));
}

function toJson(described: unknown, pieces: readonly Piece[]): string {
  const numbers = new Map(pieces.map((piece, i) => [piece, i]));
  return JSON.stringify(described, (key, value?: Origin) =>
    value && holdsOrigin(key)
      ? [
          numbers.get(value.piece),
          value.line - value.piece.codeLine,
          value.column,
        ].join()
      : value,
  );
}

function fromJson(json: string, pieces: readonly Piece[]): unknown {
  return JSON.parse(json, (key, value: string) => {
    if (!holdsOrigin(key)) return value;
    const [number = 0, row = 0, column = 0] = value.split(",").map(Number);
    const piece = pieces[number];
    return piece && originIn(piece, row, column);
  });
}

function holdsOrigin(key: string): boolean {
  return key === "origin" || key === "definition";
}

function originIn(piece: Piece, row: number, column: number): Origin {
  return { piece, path: piece.path, line: piece.codeLine + row, column };
}

function piecesOf({ graph }: Tangled): Piece[] {
  return graph.documents.flatMap(({ pieces }) => pieces);
}
