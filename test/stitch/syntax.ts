import ts from "typescript";

/** A script's syntax tree, without what a formatter may change. */
export function treeOf(text, path = "a.ts") {
  const shape = (node) => {
    if (ts.isParenthesizedExpression(node)) return shape(node.expression);
    if (ts.isParenthesizedTypeNode(node)) return shape(node.type);
    const isWord = ts.isIdentifier(node) || ts.isStringLiteral(node);
    // Keys are quoted or not as the formatter likes.
    if (isWord && node.parent.name === node) return node.text;
    const parts = [
      node.kind,
      node.operator,
      node.flags & ts.NodeFlags.BlockScoped,
    ];
    if (!ts.isSourceFile(node)) parts.push(node.text);
    node.forEachChild((child) => {
      if (!ts.isEmptyStatement(child)) parts.push(shape(child));
    });
    return parts;
  };
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  return JSON.stringify(shape(file));
}
