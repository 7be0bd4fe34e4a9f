import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

export function connect(input, output) {
  return createProtocolConnection(
    new StreamMessageReader(input),
    new StreamMessageWriter(output),
  );
}

/** What VS Code and Neovim say of themselves, and what makes a list shorter. */
export const takesDefaults = {
  textDocument: {
    completion: { completionList: { itemDefaults: ["editRange"] } },
  },
};

/** Plays an editor, on the project in `disk.folder`. */
export class Client {
  texts = new Map();
  published = new Map();

  constructor(disk, wire) {
    Object.assign(this, { disk, wire });
    wire.onNotification("textDocument/publishDiagnostics", (found) => {
      this.published.set(this.pathOf(found.uri), found);
    });
    wire.onRequest("workspace/applyEdit", ({ edit }) => {
      this.apply(edit);
      return { applied: true };
    });
    wire.listen();
  }

  async start(capabilities = {}) {
    const rootUri = this.uriOf(".");
    const settings = { processId: null, rootUri, capabilities };
    const answer = await this.wire.sendRequest("initialize", settings);
    this.capabilities = answer.capabilities;
    await this.wire.sendNotification("initialized", {});
  }

  uriOf = (path) => pathToFileURL(this.disk.at(path)).href;
  pathOf = (uri) =>
    relative(this.disk.folder, fileURLToPath(uri)).replaceAll("\\", "/");
  text = (path) => this.#document(path).getText();

  #document(path) {
    return (
      this.texts.get(path) ??
      TextDocument.create(path, "", 0, this.disk.read(path))
    );
  }

  open(path, text = this.disk.read(path)) {
    const textDocument = { uri: this.uriOf(path), version: 1, text };
    this.texts.set(path, TextDocument.create(path, "", 1, text));
    this.wire.sendNotification("textDocument/didOpen", { textDocument });
  }

  close(path) {
    this.texts.delete(path);
    const textDocument = { uri: this.uriOf(path) };
    this.wire.sendNotification("textDocument/didClose", { textDocument });
  }

  change(path, ...contentChanges) {
    if (!this.texts.has(path)) this.open(path);
    const document = this.texts.get(path);
    const version = document.version + 1;
    TextDocument.update(document, contentChanges, version);
    this.wire.sendNotification("textDocument/didChange", {
      textDocument: { uri: this.uriOf(path), version },
      contentChanges,
    });
  }

  /** Types `text` over the first `old`. */
  replace(path, old, text) {
    this.change(path, { range: this.range(path, old), text });
  }

  apply({ changes }) {
    for (const [uri, edits] of Object.entries(changes)) {
      const path = this.pathOf(uri);
      const text = TextDocument.applyEdits(this.#document(path), edits);
      this.change(path, { text });
    }
  }

  /** Of the first `text`, or of the part of it between « and ». */
  range(path, text) {
    const document = this.#document(path);
    const at = document.getText().indexOf(text.replace(/[«»]/g, ""));
    if (at < 0) throw new Error(`${path} has no ${text}`);
    const [from, to] = text.includes("«")
      ? [text.indexOf("«"), text.indexOf("»") - 1]
      : [0, text.length];
    const [start, end] = [from, to].map((n) => document.positionAt(at + n));
    return { start, end };
  }

  /** Asks with the cursor at the ‸ in `text`. */
  ask(method, path, text = "‸", more = {}) {
    const position = this.range(path, text.replace("‸", "«»")).start;
    return this.wire.sendRequest(
      method.includes("literate/") ? method : `textDocument/${method}`,
      { textDocument: { uri: this.uriOf(path) }, position, ...more },
    );
  }

  /** The line that a range starts on, with the range between « and ». */
  show(path, { start, end }) {
    const line = this.text(path).split(/\r?\n/)[start.line];
    const to = end.line === start.line ? end.character : line.length;
    const marked = line.slice(start.character, to);
    return `${line.slice(0, start.character)}«${marked}»${line.slice(to)}`;
  }

  places(locations) {
    return locations.map(({ uri, range }) => {
      const path = this.pathOf(uri);
      return `${path}: ${this.show(path, range).trim()}`;
    });
  }

  /** What was last published for the present text, but for hints. */
  problems(path) {
    const { version, diagnostics } = this.published.get(path) ?? {};
    if (version !== this.texts.get(path)?.version) return undefined;
    return diagnostics
      ?.filter(({ severity }) => severity < 4)
      .map(({ code, range }) => `${code} ${this.show(path, range).trim()}`);
  }

  async actions(path, text) {
    const range = this.range(path, text);
    const context = { diagnostics: [] };
    return this.ask("codeAction", path, "‸", { range, context });
  }
}
