import * as lsp from "vscode-languageserver";
import { formatPosition, isError } from "../document/diagnostics.js";
import type { LiterateDocument, Position } from "../document/model.js";
import { fenced } from "../language/documentation.js";
import { editsTo } from "../language/edits.js";
import { fixesIn } from "../language/fixes.js";
import { hoverAt } from "../language/hover.js";
import { outlineOf, type OutlineEntry } from "../language/outline.js";
import { Refusal } from "../language/ranges.js";
import { refactorsIn } from "../language/refactors.js";
import { definitionsAt, referencesAt } from "../language/references.js";
import { renamableAt, renameAt } from "../language/rename.js";
import { signatureAt } from "../language/signature.js";
import { tokenModifiers, tokensIn, tokenTypes } from "../language/tokens.js";
import { applyEditCommand, Completer } from "./completion.js";
import { tangledPlaceOf, wovenPlaceOf } from "./places.js";
import { toRange, toTextEdit, type Workspace } from "./workspace.js";

export const capabilities: lsp.ServerCapabilities = {
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  hoverProvider: true,
  completionProvider: {
    triggerCharacters: [...".\"'`/@<#:"],
    resolveProvider: true,
  },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: {
    codeActionKinds: ["quickfix", "refactor.extract", "refactor.inline"],
  },
  executeCommandProvider: { commands: [applyEditCommand] },
  documentSymbolProvider: { label: "Chunks" },
  documentFormattingProvider: true,
  semanticTokensProvider: {
    legend: { tokenTypes, tokenModifiers },
    full: true,
  },
};

export function answerRequests(
  connection: lsp.Connection,
  workspace: Workspace,
  client: lsp.ClientCapabilities,
): void {
  const { types, project } = workspace;
  const completer = new Completer(client);

  /** Has a request answered for documents only, and a refusal passed on. */
  function inDocument<Params extends lsp.DocumentSymbolParams, Answer>(
    answer: (document: LiterateDocument, params: Params) => Answer,
  ): (params: Params) => Answer | null {
    return (params) => {
      const document = workspace.documentAt(params.textDocument.uri);
      try {
        return document ? answer(document, params) : null;
      } catch (cause) {
        if (!(cause instanceof Refusal)) throw cause;
        throw refusal(cause.message);
      }
    };
  }

  function atPosition<Params extends lsp.TextDocumentPositionParams, Answer>(
    answer: (at: Position, params: Params) => Answer,
  ): (params: Params) => Answer | null {
    return inDocument((document, params) =>
      answer(workspace.positionIn(document, params.position), params),
    );
  }

  connection.onHover(
    atPosition((at) => {
      const hover = hoverAt(types, at);
      if (!hover) return null;
      const { code, language, documentation, range } = hover;
      const contents = markdown(
        `${fenced(code, language)}\n\n${documentation}`,
      );
      return { contents, range: toRange(range) };
    }),
  );
  connection.onCompletion(
    atPosition((at, { context }) =>
      completer.complete(workspace, at, context?.triggerCharacter),
    ),
  );
  connection.onCompletionResolve((item) => completer.resolve(workspace, item));
  connection.onExecuteCommand(async ({ arguments: [edit] = [] }) => {
    await connection.workspace.applyEdit({ edit: edit as lsp.WorkspaceEdit });
  });
  connection.onSignatureHelp(
    atPosition((at) => {
      const call = signatureAt(types, at);
      if (!call) return null;
      const signatures = call.signatures.map((signature) => ({
        ...inMarkdown(signature),
        parameters: signature.parameters.map(inMarkdown),
      }));
      return { ...call, signatures };
    }),
  );
  connection.onDefinition(
    atPosition((at) =>
      definitionsAt(types, at).map((range) => workspace.locationOf(range)),
    ),
  );
  connection.onReferences(
    atPosition((at, { context }) =>
      referencesAt(types, at, context.includeDeclaration).map((range) =>
        workspace.locationOf(range),
      ),
    ),
  );
  connection.onPrepareRename(
    atPosition((at) => {
      const found = renamableAt(types, at);
      return found && { range: toRange(found.range), placeholder: found.name };
    }),
  );
  connection.onRenameRequest(
    atPosition((at, { newName }) => {
      const edits = renameAt(types, at, newName);
      return edits.length > 0 ? workspace.toWorkspaceEdit(edits) : null;
    }),
  );
  connection.onCodeAction(
    inDocument((document, { range: { start, end }, context: { only } }) => {
      const range = {
        ...workspace.positionIn(document, start),
        end: workspace.positionIn(document, end),
      };
      return [...fixesIn(types, range), ...refactorsIn(project.tangled, range)]
        .filter(
          ({ kind }) => only?.some((each) => kind.startsWith(each)) ?? true,
        )
        .map(({ title, kind, edits }) => ({
          title,
          kind,
          edit: workspace.toWorkspaceEdit(edits),
        }));
    }),
  );
  connection.onDocumentSymbol(
    inDocument((document) =>
      document.pieces.length > 0 ? outlineOf(document).map(toSymbol) : null,
    ),
  );
  connection.onDocumentFormatting(
    inDocument(async ({ path, pieces }) => {
      if (pieces.length === 0) return null;
      const { graph } = project.tangled;
      const { formatDocuments } = await import("../project/format.js");
      const { documents, diagnostics } = await formatDocuments(project, [path]);
      // The editor shows this document's own mistakes already.
      const afar = diagnostics.find((it) => isError(it) && it.path !== path);
      if (afar && documents.size === 0)
        throw refusal(
          `cannot format: ${formatPosition(afar)}: ${afar.message}`,
        );
      return editsTo(graph, documents).map(toTextEdit);
    }),
  );
  connection.languages.semanticTokens.on((params) => {
    const builder = new lsp.SemanticTokensBuilder();
    const document = workspace.documentAt(params.textDocument.uri);
    for (const token of document ? tokensIn(types, document.path) : []) {
      const { line, column, end, type, modifiers } = token;
      builder.push(line - 1, column - 1, end.column - column, type, modifiers);
    }
    return { data: builder.build().data };
  });
  connection.onRequest(
    "literate/tangled",
    atPosition((at) => tangledPlaceOf(project.tangled, at)),
  );
  connection.onRequest(
    "literate/woven",
    atPosition((at) => wovenPlaceOf(project.tangled, at)),
  );
}

function refusal(why: string): Error {
  return new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, why);
}

function markdown(value: string): lsp.MarkupContent {
  return { kind: "markdown", value: value.trim() };
}

function inMarkdown<Label>(documented: {
  readonly label: Label;
  readonly documentation: string;
}): { label: Label; documentation: lsp.MarkupContent } {
  const { label, documentation } = documented;
  return { label, documentation: markdown(documentation) };
}

function toSymbol(entry: OutlineEntry): lsp.DocumentSymbol {
  const { String, Function } = lsp.SymbolKind;
  return {
    name: entry.name,
    kind: entry.kind === "section" ? String : Function,
    range: toRange(entry.range),
    selectionRange: toRange(entry.head),
    children: entry.children.map(toSymbol),
  };
}
