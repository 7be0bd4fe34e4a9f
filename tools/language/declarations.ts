import ts from "typescript";
import type { Output } from "../tangle/model.js";
import type { Origin } from "../tangle/origins.js";
import type { TypeService } from "./service.js";

/** A name declared at the top of a module, or as a member of one that is. */
export interface Declaration {
  readonly name: string;
  /** The class or interface, for a member. */
  readonly owner: string | undefined;
  readonly kind: string;
  readonly origin: Origin;
  /** Its anchor in the API reference, if it is there. */
  readonly api: string | undefined;
}

const kinds = new Map([
  [ts.SyntaxKind.ClassDeclaration, "class"],
  [ts.SyntaxKind.InterfaceDeclaration, "interface"],
  [ts.SyntaxKind.TypeAliasDeclaration, "type"],
  [ts.SyntaxKind.EnumDeclaration, "enum"],
  [ts.SyntaxKind.FunctionDeclaration, "function"],
  [ts.SyntaxKind.VariableDeclaration, "variable"],
  [ts.SyntaxKind.MethodDeclaration, "method"],
  [ts.SyntaxKind.MethodSignature, "method"],
  [ts.SyntaxKind.PropertyDeclaration, "property"],
  [ts.SyntaxKind.PropertySignature, "property"],
  [ts.SyntaxKind.GetAccessor, "property"],
]);

/** An export's anchor names its module only where there are several. */
export function apiAnchor(
  entries: readonly Output[],
  entry: Output,
  name: string,
): string {
  return entries.length > 1 ? `${entry.path}:${name}` : name;
}

export function findDeclarations(
  project: TypeService,
  apiEntries: readonly Output[],
): Declaration[] {
  const anchors = exportAnchors(project, apiEntries);
  const found = new Map<string, Declaration>();

  function add(node: ts.Declaration, owner?: Declaration): void {
    const name = ts.getNameOfDeclaration(node);
    const kind = kinds.get(node.kind);
    const origin = project.originOfNode(node);
    if (!name || !ts.isMemberName(name) || !kind || !origin) return;
    const memberAnchor =
      owner?.api && isPublic(node, name)
        ? `${owner.api}.${name.text}`
        : undefined;
    const api = anchors.get(node) ?? memberAnchor;
    const declaration = {
      name: name.text,
      owner: owner?.name,
      kind,
      origin,
      api,
    };
    // A chunk may be tangled into several modules, and exported by only one.
    const key = `${origin.path}:${origin.line}:${origin.column}`;
    if (api ?? !found.has(key)) found.set(key, declaration);
    if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) {
      for (const member of node.members) add(member, declaration);
    }
  }

  for (const output of project.scripts) {
    for (const statement of project.sourceFileOf(output)?.statements ?? []) {
      if (!ts.isVariableStatement(statement)) {
        if (kinds.has(statement.kind))
          add(statement as ts.DeclarationStatement);
      } else if (output.kind !== "figure") {
        for (const each of statement.declarationList.declarations) add(each);
      }
    }
  }
  return [...found.values()];
}

function exportAnchors(
  project: TypeService,
  entries: readonly Output[],
): Map<ts.Node, string> {
  const anchors = new Map<ts.Node, string>();
  for (const entry of entries) {
    const checker = project.programOf(entry).getTypeChecker();
    const file = project.sourceFileOf(entry);
    const module = file && checker.getSymbolAtLocation(file);
    for (const exported of module ? checker.getExportsOfModule(module) : []) {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      for (const node of symbol.declarations ?? []) {
        if (isHidden(node) || anchors.has(node)) continue;
        anchors.set(node, apiAnchor(entries, entry, exported.name));
      }
    }
  }
  return anchors;
}

function isPublic(node: ts.Declaration, name: ts.MemberName): boolean {
  const isPrivate =
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;
  return !isPrivate && !ts.isPrivateIdentifier(name) && !isHidden(node);
}

/** TypeDoc leaves out what carries one of these tags. */
function isHidden(node: ts.Node): boolean {
  return ts
    .getJSDocTags(node)
    .some(({ tagName }) =>
      /^(internal|hidden|ignore|private)$/.test(tagName.text),
    );
}
