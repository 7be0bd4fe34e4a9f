import ts from "typescript";

const builtIns =
  "https://developer.mozilla.org/docs/Web/JavaScript/Reference/Global_Objects";
const webApis = "https://developer.mozilla.org/docs/Web/API";

/** MDN's page for a symbol that TypeScript's own libraries declare. */
export function mdnPageOf(symbol: ts.Symbol): string | undefined {
  const declarations = symbol.declarations ?? [];
  for (const declaration of declarations) {
    const node = ts.isVariableDeclaration(declaration)
      ? declaration.parent.parent
      : declaration;
    const comment = node.getSourceFile().text.slice(node.pos, node.getStart());
    const stated = /\[MDN Reference\]\((https:[^)\s]+)\)/.exec(comment)?.[1];
    if (stated) return stated;
  }
  const [first] = declarations;
  if (!first) return undefined;
  if (first.getSourceFile().fileName.includes("lib.dom")) {
    return symbol.name === "console" ? `${webApis}/console` : undefined;
  }
  // The language's own objects state no page, but theirs follow a pattern.
  const owner = ts.isInterfaceDeclaration(first.parent)
    ? first.parent.name.text.replace(/^Readonly|Constructor$/g, "")
    : undefined;
  if (owner !== undefined) {
    return owner in globalThis
      ? `${builtIns}/${owner}/${symbol.name}`
      : undefined;
  }
  return symbol.name in globalThis ? `${builtIns}/${symbol.name}` : undefined;
}
