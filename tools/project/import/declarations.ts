import ts from "typescript";
import { lastWhere, linesOf, startsOf } from "../../stitch/lines.js";

/** Whole lines of a script, from 0 and without the end. */
export interface Section {
  from: number;
  to: number;
  /** What they declare. Comments and other statements have no name. */
  name: string | undefined;
  readonly isComment: boolean;
}

/** A script's top-level declarations, each with the comment right above it. */
export function declarationsIn(path: string, code: string): Section[] {
  const sections: Section[] = [];
  for (const next of sectionsIn(path, code)) {
    const last = sections.at(-1);
    const sharesLine = last !== undefined && next.from < last.to;
    if (sharesLine || (last?.isComment && last.to === next.from)) {
      sections.pop();
      const isComment = last.isComment && next.isComment;
      const name = last.name ?? next.name;
      const to = Math.max(last.to, next.to);
      sections.push({ from: last.from, to, name, isComment });
    } else sections.push(next);
  }
  return joinNamesakes(sections.filter(({ isComment }) => !isComment));
}

function sectionsIn(path: string, code: string): Section[] {
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest);
  const starts = startsOf(linesOf(code));
  const lineAt = (offset: number): number =>
    lastWhere(starts, (start) => start <= offset);
  const linesAt = (pos: number, end: number): Pick<Section, "from" | "to"> => ({
    from: lineAt(pos),
    to: lineAt(end - 1) + 1,
  });
  const comments = (ranges: ts.CommentRange[] = []): Section[] =>
    ranges.map(({ pos, end }) => ({
      ...linesAt(pos, end),
      name: undefined,
      isComment: true,
    }));
  return file.statements.flatMap((statement) => [
    ...comments(ts.getLeadingCommentRanges(code, statement.pos)),
    {
      ...linesAt(statement.getStart(file), statement.end),
      name: nameOf(statement),
      isComment: false,
    },
    ...comments(ts.getTrailingCommentRanges(code, statement.end)),
  ]);
}

/** A run of imports is one section, and so are a function's overloads. */
function joinNamesakes(sections: readonly Section[]): Section[] {
  const joined: Section[] = [];
  for (const section of sections) {
    const last = joined.at(-1);
    if (last && last.name === section.name) last.to = section.to;
    else joined.push(section);
  }
  return joined.filter(({ name }) => name !== undefined);
}

function nameOf(statement: ts.Statement): string | undefined {
  if (ts.isImportDeclaration(statement)) return "imports";
  if (ts.isImportEqualsDeclaration(statement)) return "imports";
  if (ts.isExportDeclaration(statement)) return "exports";
  if (ts.isExportAssignment(statement)) return "default";
  if (ts.isVariableStatement(statement)) {
    const [first] = statement.declarationList.declarations;
    return first && firstNameIn(first.name);
  }
  const declares =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isModuleDeclaration(statement);
  if (!declares) return undefined;
  // An ambient module's name is a string, which may hold anything.
  const words = statement.name?.text.match(/[\p{ID_Continue}$]+/gu);
  return words?.join("-") ?? "default";
}

function firstNameIn(name: ts.BindingName): string | undefined {
  if (ts.isIdentifier(name)) return name.text || undefined;
  const first = [...name.elements].find(ts.isBindingElement);
  return first && firstNameIn(first.name);
}
