import * as vscode from "vscode";
import type { CompletionList } from "vscode-languageclient";
import type { TangledPlace, WovenPlace } from "../lsp/protocol.js";
import { Servers } from "./servers.js";

const tangledScheme = "literate-tangled";
const tangledTexts = new Map<string, string>();
const tangledChanged = new vscode.EventEmitter<vscode.Uri>();

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  const { commands, workspace } = vscode;
  const start = (): void =>
    workspace.textDocuments.forEach((each) => Servers.of(each));
  subscriptions.push(
    workspace.onDidOpenTextDocument((document) => Servers.of(document)),
    workspace.onDidChangeTextDocument(suggestAtWordStart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration("literate")) return;
      await Servers.stopAll();
      start();
    }),
    workspace.registerTextDocumentContentProvider(tangledScheme, {
      onDidChange: tangledChanged.event,
      provideTextDocumentContent: ({ path }) => tangledTexts.get(path),
    }),
    commands.registerCommand("literate.openTangled", openTangled),
    commands.registerCommand("literate.openWoven", openWoven),
  );
  start();
}

export function deactivate(): Promise<void> {
  return Servers.stopAll();
}

/** Puts a question about a place in the active editor to its project's server. */
async function ask<Answer>(
  method: string,
  position = vscode.window.activeTextEditor?.selection.active,
): Promise<{ answer: Answer; servers: Servers } | undefined> {
  const document = vscode.window.activeTextEditor?.document;
  const servers = document && Servers.of(document);
  if (!servers || !position) return undefined;
  const { client } = servers;
  const answer = await client.sendRequest<Answer | null>(
    method,
    client.code2ProtocolConverter.asTextDocumentPositionParams(
      document,
      position,
    ),
  );
  return answer ? { answer, servers } : undefined;
}

/** VS Code's own setting for this would also interrupt prose, in all Markdown. */
async function suggestAtWordStart({
  document,
  contentChanges: [change],
  reason,
}: vscode.TextDocumentChangeEvent): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document !== document || !change || reason) return;
  const { start } = change.range;
  const before = document.lineAt(start).text.charAt(start.character - 1);
  if (!/^[\p{L}_$]$/u.test(change.text) || /[\p{L}\p{N}_$.]/u.test(before)) {
    return;
  }
  const asked = await ask<CompletionList>(
    "textDocument/completion",
    start.translate(0, 1),
  );
  const word = document.getWordRangeAtPosition(start);
  if (asked?.answer.items.length && word?.contains(editor.selection.active)) {
    const quietly = { auto: true };
    await vscode.commands.executeCommand(
      "editor.action.triggerSuggest",
      quietly,
    );
  }
}

async function openTangled(): Promise<void> {
  const asked = await ask<TangledPlace>("literate/tangled");
  if (!asked) throw new Error("No tangled file holds the code at the cursor.");
  const { path, text, position } = asked.answer;
  const uri = vscode.Uri.from({ scheme: tangledScheme, path: `/${path}` });
  tangledTexts.set(uri.path, text);
  tangledChanged.fire(uri);
  const cursor = new vscode.Position(position.line, position.character);
  await vscode.window.showTextDocument(uri, {
    viewColumn: vscode.ViewColumn.Beside,
    selection: new vscode.Range(cursor, cursor),
  });
}

async function openWoven(): Promise<void> {
  const asked = await ask<WovenPlace>("literate/woven");
  if (!asked) throw new Error("This is no document of a literate project.");
  const local = vscode.Uri.parse(await asked.servers.siteAddress());
  // A remote editor forwards the port, and may drop a path as it does so.
  const site = await vscode.env.asExternalUri(local);
  const url = new URL(asked.answer.url, site.toString(true));
  await vscode.env.openExternal(vscode.Uri.parse(url.href));
}
