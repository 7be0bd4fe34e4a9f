import ts from "typescript";

const { SymbolFlags: Flags, TypeFormatFlags: Format } = ts;
const callable = Flags.Function | Flags.Method;
const format = Format.UseAliasDefinedOutsideCurrentScope;

/**
 * What an editor shows for a class, variable, property or function. Its own answer
 * takes thrice as long, in search of the shortest way to name each type.
 */
export function signatureOf(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
  type: ts.Type,
  call: ts.Signature | undefined,
): string | undefined {
  const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
  if (symbol.flags & (Flags.Class | Flags.Interface))
    return `${symbol.flags & Flags.Class ? "class" : "interface"} ${nameOf(checker, type)}`;
  const label = declaration && labelOf(symbol, declaration);
  if (!label) return undefined;
  const mark = symbol.flags & Flags.Optional ? "?" : "";
  const head = `${label} ${ownerOf(declaration)}${ts.symbolName(symbol)}${mark}`;
  if (!call) return `${head}: ${nameOf(checker, type)}`;
  const flags = format | Format.WriteTypeArgumentsOfSignature;
  const others = type.getNonNullableType().getCallSignatures().length - 1;
  const more =
    others > 0 ? ` (+${others} overload${others > 1 ? "s" : ""})` : "";
  return head + checker.signatureToString(call, undefined, flags) + more;
}

const plain = ts.TypeFlags.Number | ts.TypeFlags.String | ts.TypeFlags.Literal;

/** Following the flow of control is slow, and changes little for these. */
export function typeAt(
  checker: ts.TypeChecker,
  name: ts.Node,
  symbol: ts.Symbol,
): ts.Type {
  if (symbol.flags & Flags.Type) return checker.getDeclaredTypeOfSymbol(symbol);
  const declared = checker.getTypeOfSymbol(symbol);
  return symbol.flags & callable || declared.flags & plain
    ? declared
    : checker.getTypeAtLocation(name);
}

/** Of a function or method, the overload that is meant where `name` stands. */
export function callAt(
  checker: ts.TypeChecker,
  name: ts.Node,
  symbol: ts.Symbol,
  type: ts.Type,
): ts.Signature | undefined {
  if (!(symbol.flags & callable)) return undefined;
  const calls = type.getNonNullableType().getCallSignatures();
  if (calls.length === 1) return calls[0];
  const { parent } = name;
  const callee =
    ts.isPropertyAccessExpression(parent) && parent.name === name
      ? parent
      : name;
  if (ts.isCallExpression(callee.parent) && callee.parent.expression === callee)
    return checker.getResolvedSignature(callee.parent);
  return calls.find(({ declaration }) => declaration === parent) ?? calls[0];
}

const names = new WeakMap<ts.Type, string>();

function nameOf(checker: ts.TypeChecker, type: ts.Type): string {
  const name = names.get(type) ?? checker.typeToString(type, undefined, format);
  names.set(type, name);
  return name;
}

function labelOf(
  { flags }: ts.Symbol,
  declaration: ts.Declaration,
): string | undefined {
  if (flags & Flags.Method) return "(method)";
  if (flags & Flags.Function) return "function";
  if (flags & Flags.PropertyOrAccessor) return "(property)";
  if (!(flags & Flags.Variable)) return undefined;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (ts.isParameter(root)) return "(parameter)";
  const scope = ts.getCombinedNodeFlags(root);
  if (scope & ts.NodeFlags.Using)
    return scope & ts.NodeFlags.Const ? "await using" : "using";
  if (scope & ts.NodeFlags.Const) return "const";
  return scope & ts.NodeFlags.Let ? "let" : "var";
}

function ownerOf({ parent }: ts.Declaration): string {
  const isNamed = ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent);
  return isNamed && parent.name ? `${parent.name.text}.` : "";
}
