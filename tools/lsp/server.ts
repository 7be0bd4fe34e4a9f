import { fileURLToPath } from "node:url";
import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ProjectOptions } from "../project/project.js";
import { Publisher } from "./diagnostics.js";
import { collectYoungGarbage } from "./garbage.js";
import { answerRequests, capabilities } from "./requests.js";
import { Watcher } from "./watcher.js";
import { Workspace } from "./workspace.js";

/** Serves one project: that of the editor's folder, or else of `options.root`. */
export function serve(
  connection: lsp.Connection,
  options: ProjectOptions,
): void {
  connection.onInitialize(
    ({ workspaceFolders, rootUri, capabilities: its }) => {
      const uri = workspaceFolders?.[0]?.uri ?? rootUri;
      const root = uri?.startsWith("file:") ? fileURLToPath(uri) : options.root;
      const workspace = new Workspace({ ...options, root });
      followChanges(connection, workspace);
      answerRequests(connection, workspace, its);
      if (its.textDocument?.synchronization?.dynamicRegistration) {
        connection.onInitialized(() => askForScripts(connection));
      }
      return { capabilities, serverInfo: { name: "literate" } };
    },
  );
  connection.listen();
}

function followChanges(connection: lsp.Connection, workspace: Workspace): void {
  const watcher = new Watcher(workspace.project, () => publisher.schedule());
  const publisher = new Publisher(connection, workspace, () => {
    watcher.update();
    collectYoungGarbage();
  });
  watcher.update();

  connection.onDidOpenTextDocument(({ textDocument }) => {
    const { uri, languageId, version, text } = textDocument;
    workspace.update(TextDocument.create(uri, languageId, version, text));
    publisher.schedule();
  });
  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const path = workspace.pathOf(textDocument.uri);
    const open = path === undefined ? undefined : workspace.open.get(path);
    if (path === undefined || !open) return;
    const before = open.getText();
    TextDocument.update(open, contentChanges, textDocument.version);
    workspace.update(open);
    const at = open.positionAt(firstDifference(before, open.getText()));
    publisher.schedule({ path, line: at.line + 1, column: at.character + 1 });
  });
  connection.onDidCloseTextDocument(({ textDocument }) => {
    workspace.close(textDocument.uri);
    publisher.schedule();
  });
  connection.onShutdown(() => {
    publisher.stop();
    watcher.close();
  });
}

function firstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}

/** A rename must go by the unsaved text of ordinary files, which another server serves. */
function askForScripts(connection: lsp.Connection): void {
  const pattern = "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}";
  const documentSelector = [{ scheme: "file", pattern }];
  const syncKind = lsp.TextDocumentSyncKind.Incremental;
  const wanted = lsp.BulkRegistration.create();
  wanted.add(lsp.DidOpenTextDocumentNotification.type, { documentSelector });
  wanted.add(lsp.DidCloseTextDocumentNotification.type, { documentSelector });
  wanted.add(lsp.DidChangeTextDocumentNotification.type, {
    documentSelector,
    syncKind,
  });
  connection.client.register(wanted).catch(console.error);
}
