import * as lsp from "vscode-languageserver";
import type { Position } from "../document/model.js";
import {
  completionDetails,
  completionsAt,
  type Completion,
} from "../language/completion.js";
import { fenced } from "../language/documentation.js";
import { editsFor } from "../language/edits.js";
import { toRange, toTextEdit, type Workspace } from "./workspace.js";

/** One editor may run several servers, and each must have its own name for this. */
export const applyEditCommand = `literate.applyEdit.${process.pid}`;

const Kind = lsp.CompletionItemKind;
const kinds: [RegExp, lsp.CompletionItemKind][] = [
  [/^(keyword|primitive type)$/, Kind.Keyword],
  [/^(property|getter|setter|accessor|JSX attribute)$/, Kind.Field],
  [/^(method|construct|call|index)$/, Kind.Method],
  [/function$/, Kind.Function],
  [/class$|^type$/, Kind.Class],
  [/^interface$/, Kind.Interface],
  [/^enum$/, Kind.Enum],
  [/^enum member$/, Kind.EnumMember],
  [/module/, Kind.Module],
  [/^script$/, Kind.File],
  [/^directory$/, Kind.Folder],
  [/^string$/, Kind.Constant],
  [/^warning$/, Kind.Text],
  [/^chunk$/, Kind.Reference],
];

const knownKinds = new Map<string, lsp.CompletionItemKind>();

function kindOf(name: string): lsp.CompletionItemKind {
  const kind =
    knownKinds.get(name) ??
    kinds.find(([it]) => it.test(name))?.[1] ??
    Kind.Variable;
  knownKinds.set(name, kind);
  return kind;
}

/** An editor may still show one list after it has asked for the next. */
const listsKept = 4;

/** Keeps the last lists, so that their items need not carry what resolves them. */
export class Completer {
  readonly #lists = new Map<number, { at: Position; list: Completion[] }>();
  readonly #takesDefaults: boolean;
  #count = 0;

  constructor({ textDocument }: lsp.ClientCapabilities) {
    const defaults = textDocument?.completion?.completionList?.itemDefaults;
    this.#takesDefaults = defaults?.includes("editRange") ?? false;
  }

  complete(
    { types }: Workspace,
    at: Position,
    trigger: string | undefined,
  ): lsp.CompletionList {
    const list = completionsAt(types, at, { imports: true, trigger });
    this.#lists.set(++this.#count, { at, list });
    this.#lists.delete(this.#count - listsKept);
    // Thousands of names replace the same word, and saying so once halves the answer.
    const word = this.#takesDefaults ? list.at(-1)?.range : undefined;
    const items = list.map((each, index): lsp.CompletionItem => ({
      label: each.label,
      labelDetails: each.source ? { description: each.source } : undefined,
      kind: kindOf(each.kind),
      tags: each.deprecated ? [lsp.CompletionItemTag.Deprecated] : undefined,
      sortText: each.sortText,
      filterText: each.filterText,
      textEdit:
        each.range === word && each.text === each.label
          ? undefined
          : toTextEdit(each),
      data: [this.#count, index],
    }));
    const itemDefaults = word && { editRange: toRange(word) };
    return { isIncomplete: false, itemDefaults, items };
  }

  resolve(workspace: Workspace, item: lsp.CompletionItem): lsp.CompletionItem {
    const [count = 0, index = 0] = (item.data ?? []) as number[];
    const last = this.#lists.get(count);
    const completion = last?.list[index];
    const details =
      completion && completionDetails(workspace.types, last.at, completion);
    if (!details) return item;
    const edits = editsFor(workspace.types, details.changes);
    const here = edits.filter(({ range }) => range.path === last.at.path);
    const afar = edits.filter((edit) => !here.includes(edit));
    const { code, language, documentation } = details;
    const value = `${fenced(code, language)}\n\n${documentation}`.trim();
    return {
      ...item,
      documentation: { kind: "markdown", value },
      additionalTextEdits: here.map(toTextEdit),
      // A completion itself can edit only its own document.
      command:
        afar.length === 0
          ? undefined
          : {
              title: "Add the import",
              command: applyEditCommand,
              arguments: [workspace.toWorkspaceEdit(afar)],
            },
    };
  }
}
