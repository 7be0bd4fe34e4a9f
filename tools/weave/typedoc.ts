import * as typedoc from "typedoc";
import ts from "typescript";
import type { Output } from "../tangle/model.js";
import type { Origin } from "../tangle/origins.js";
import { apiAnchor } from "../language/declarations.js";
import type { TypeService } from "../language/service.js";

/** An export, or a member of one, as TypeDoc describes it. */
export interface ApiItem {
  readonly name: string;
  readonly anchor: string;
  readonly kind: string;
  /** One for each overload. The doc is in Markdown. */
  readonly forms: readonly { signature: string; doc: string }[];
  /** The names of its own type parameters, which hide exports of those names. */
  readonly typeParameters: readonly string[];
  readonly origin: Origin | undefined;
  readonly members: readonly ApiItem[];
}

type Reflection = typedoc.DeclarationReflection;
const { ReflectionKind: Kind } = typedoc;

// TypeDoc would convert each inherited member again for every heir, only for us
// to drop it. That is slow, and it has no option against it.
typedoc.Context.prototype.shouldIgnore = function (symbol): boolean {
  const heir =
    this.scope.kindOf(Kind.ClassOrInterface) &&
    this.getSymbolFromReflection(this.scope);
  const isInherited =
    heir &&
    symbol.declarations?.every(
      ({ parent }) =>
        (ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent)) &&
        !heir.declarations?.includes(parent),
    );
  return (
    isInherited === true || this.converter.shouldIgnore(symbol, this.checker)
  );
};

/** Has TypeDoc read the tangled modules, from the program already in memory. */
export async function readApi(
  project: TypeService,
  entries: readonly Output[],
): Promise<ApiItem[]> {
  const app = await typedoc.Application.bootstrap(
    {
      name: "api",
      logLevel: "None",
      readme: "none",
      disableSources: true,
      excludeInternal: true,
      excludePrivate: true,
      excludeProtected: false,
      excludeExternals: true,
      sort: ["source-order"],
    },
    [],
  );
  const origins = new Map<typedoc.Reflection, Origin | undefined>();
  app.converter.on(
    typedoc.Converter.EVENT_CREATE_DECLARATION,
    (context, reflection) => {
      const node =
        context.getSymbolFromReflection(reflection)?.declarations?.[0];
      origins.set(reflection, node && project.originOfNode(node));
    },
  );

  // TypeDoc would widen a method's `U extends T` to the bound of its class's T.
  app.converter.on(
    typedoc.Converter.EVENT_CREATE_SIGNATURE,
    (_, { typeParameters = [] }, node) => {
      typeParameters.forEach((parameter, i) => {
        const written = node?.typeParameters?.[i];
        const bound = written && "constraint" in written && written.constraint;
        if (bound) parameter.type = new typedoc.UnknownType(bound.getText());
      });
    },
  );

  function itemOf(reflection: Reflection, anchor: string): ApiItem {
    const own = (reflection.children ?? []).filter(
      (child) => !child.flags.isInherited,
    );
    return {
      name: reflection.name,
      anchor,
      kind: Kind.singularString(reflection.kind).toLowerCase(),
      forms: formsOf(reflection),
      typeParameters: [reflection, ...(reflection.signatures ?? [])].flatMap(
        ({ typeParameters = [] }) => typeParameters.map(({ name }) => name),
      ),
      origin: origins.get(reflection),
      members: own.map((child) => itemOf(child, `${anchor}.${child.name}`)),
    };
  }

  return entries.flatMap((entry) => {
    const sourceFile = project.sourceFileOf(entry);
    if (!sourceFile) return [];
    const program = project.programOf(entry);
    const module = app.converter.convert([
      { displayName: entry.path, program, sourceFile },
    ]);
    return (module.children ?? []).map((child) =>
      itemOf(child, apiAnchor(entries, entry, child.name)),
    );
  });
}

function formsOf(reflection: Reflection): ApiItem["forms"] {
  const { name, signatures, getSignature, setSignature } = reflection;
  const doc = docOf(reflection);
  if (signatures && !reflection.kindOf(Kind.Interface)) {
    const keyword = reflection.kindOf(Kind.Function) ? "function " : "";
    const mark = reflection.flags.isOptional ? "?" : "";
    return signatures.map((each) => ({
      signature: callText(
        keyword + modifiersOf(reflection) + name + mark,
        each,
      ),
      doc: docOf(each) || doc,
    }));
  }
  if (getSignature) {
    const access = modifiersOf(reflection) + (setSignature ? "" : "readonly ");
    const signature = `${access}${name}: ${String(getSignature.type)}`;
    return [
      { signature, doc: docOf(getSignature) || docOf(setSignature) || doc },
    ];
  }
  return [{ signature: declarationText(reflection), doc }];
}

function modifiersOf({ flags }: Reflection): string {
  const { isProtected, isStatic, isAbstract, isReadonly } = flags;
  return Object.entries({
    protected: isProtected,
    static: isStatic,
    abstract: isAbstract,
    readonly: isReadonly,
  })
    .map(([word, applies]) => (applies ? `${word} ` : ""))
    .join("");
}

function declarationText(reflection: Reflection): string {
  const { name, flags, type, extendedTypes, setSignature } = reflection;
  const generic = name + typeParametersText(reflection.typeParameters);
  const bases = extendedTypes ? ` extends ${extendedTypes.join(", ")}` : "";
  if (reflection.kindOf(Kind.Class))
    return `${modifiersOf(reflection)}class ${generic}${bases}`;
  if (reflection.kindOf(Kind.Interface)) return `interface ${generic}${bases}`;
  if (reflection.kindOf(Kind.TypeAlias))
    return `type ${generic} = ${String(type ?? "{ … }")}`;
  const valueType = type ?? setSignature?.parameters?.[0]?.type;
  const keyword = flags.isConst ? "const " : modifiersOf(reflection);
  return `${keyword}${name}${flags.isOptional ? "?" : ""}${valueType ? `: ${String(valueType)}` : ""}`;
}

function callText(head: string, call: typedoc.SignatureReflection): string {
  const parameters = (call.parameters ?? []).map(
    ({ name, flags, type, defaultValue }) => {
      const optional =
        flags.isOptional || defaultValue !== undefined ? "?" : "";
      const shown = name.startsWith("__") ? nameForPattern(type) : name;
      return `${flags.isRest ? "..." : ""}${shown}${optional}: ${String(type)}`;
    },
  );
  const isConstructor = call.kindOf(Kind.ConstructorSignature);
  const start = `${head}${isConstructor ? "" : typeParametersText(call.typeParameters)}(`;
  const end = isConstructor ? ")" : `): ${String(call.type)}`;
  const line = start + parameters.join(", ") + end;
  return line.length <= 76 || parameters.length === 0
    ? line
    : `${start}\n  ${parameters.join(",\n  ")},\n${end}`;
}

/** A destructured parameter has no name, so it goes by that of its type. */
function nameForPattern(type: typedoc.SomeType | undefined): string {
  const name = type?.type === "reference" ? type.name : "";
  const word = /[A-Z][a-z]+$/.exec(name)?.[0].toLowerCase();
  return word && !/^(partial|readonly|required|pick|omit|record)$/.test(word)
    ? word
    : "options";
}

function typeParametersText(
  parameters: typedoc.TypeParameterReflection[] = [],
): string {
  const texts = parameters.map(
    ({ name, type, default: fallback }) =>
      name +
      (type ? ` extends ${String(type)}` : "") +
      (fallback ? ` = ${String(fallback)}` : ""),
  );
  return texts.length > 0 ? `<${texts.join(", ")}>` : "";
}

function docOf(reflection: typedoc.Reflection | undefined): string {
  const textOf = (parts: readonly typedoc.CommentDisplayPart[] = []): string =>
    parts
      .map(({ kind, text }) => (kind === "inline-tag" ? `\`${text}\`` : text))
      .join("");
  const comment = reflection?.comment;
  const parameters = reflection?.isSignature()
    ? (reflection.parameters ?? [])
    : [];
  return [
    textOf(comment?.summary),
    ...parameters.map(
      ({ name, comment: own }) => own && `\`${name}\`: ${textOf(own.summary)}`,
    ),
    ...(comment?.blockTags ?? []).map(
      ({ tag, content }) => `*${tag.slice(1)}*\n${textOf(content)}`,
    ),
  ]
    .filter(Boolean)
    .join("\n\n");
}
