import ts from "typescript";

/** What to write for a specifier. `node` is the import, export or call. */
export type Rewrite = (
  specifier: ts.StringLiteralLike,
  node: ts.Node,
) => string;

/** A last stage of emitting, for JavaScript and declarations alike. */
export function rewriting<Root extends ts.SourceFile | ts.Bundle>(
  rewrite: Rewrite,
): ts.TransformerFactory<Root> {
  return (context) => {
    const { factory } = context;
    const texts = new Map<ts.Node, string>();
    const visit = (node: ts.Node): ts.Node => {
      const text = texts.get(node);
      if (text !== undefined) return factory.createStringLiteral(text);
      const specifier = specifierOf(node);
      if (specifier && ts.isStringLiteralLike(specifier)) {
        const rewritten = rewrite(specifier, node);
        if (rewritten !== specifier.text) texts.set(specifier, rewritten);
      }
      return ts.visitEachChild(node, visit, context);
    };
    return (root) => visit(root) as Root;
  };
}

/** Bundlers import JSON unasked, and Node and browsers only when told to. */
export const markingJson: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const { factory } = context;
  const json = factory.createStringLiteral("json");
  const type = factory.createIdentifier("type");
  const attributes = factory.createImportAttributes(
    factory.createNodeArray([factory.createImportAttribute(type, json)]),
  );
  const objectOf = (name: string, value: ts.Expression): ts.Expression =>
    factory.createObjectLiteralExpression([
      factory.createPropertyAssignment(name, value),
    ]);
  const visit = (node: ts.Node): ts.Node => {
    const from = specifierOf(node);
    if (
      !from ||
      !ts.isStringLiteralLike(from) ||
      !from.text.endsWith(".json")
    ) {
      return ts.visitEachChild(node, visit, context);
    }
    if (ts.isImportDeclaration(node) && !node.attributes) {
      const { modifiers, importClause } = node;
      // prettier-ignore
      return factory.updateImportDeclaration(node, modifiers, importClause, from, attributes);
    }
    if (ts.isExportDeclaration(node) && !node.attributes) {
      const { modifiers, isTypeOnly, exportClause } = node;
      // prettier-ignore
      return factory.updateExportDeclaration(node, modifiers, isTypeOnly, exportClause, from, attributes);
    }
    if (!isImportCall(node) || node.arguments.length > 1) return node;
    const given = [from, objectOf("with", objectOf("type", json))];
    return factory.updateCallExpression(node, node.expression, [], given);
  };
  return (file) => ts.visitEachChild(file, visit, context);
};

/** Whether an import asks for a name other than `default`. */
export function importsByName(node: ts.Node): boolean {
  const names = ts.isImportDeclaration(node)
    ? node.importClause?.namedBindings
    : ts.isExportDeclaration(node) && node.exportClause;
  if (!names || !("elements" in names)) return false;
  return names.elements.some(
    ({ name, propertyName = name }) => propertyName.text !== "default",
  );
}

export function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    return node.moduleSpecifier;
  }
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isModuleDeclaration(node)) return node.name;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
    return node.argument.literal;
  }
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const [first, second] = node.arguments ?? [];
  const callee = ts.isIdentifier(node.expression) && node.expression.text;
  const isBesideModule =
    second !== undefined &&
    ts.isPropertyAccessExpression(second) &&
    ts.isMetaProperty(second.expression);
  const loads = callee === "require" || (callee === "URL" && isBesideModule);
  return loads || isImportCall(node) ? first : undefined;
}

function isImportCall(node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    node.expression.kind === ts.SyntaxKind.ImportKeyword
  );
}
