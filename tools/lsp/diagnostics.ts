import {
  setImmediate as nextTurn,
  setTimeout as pause,
} from "node:timers/promises";
import * as lsp from "vscode-languageserver";
import type { Position } from "../document/model.js";
import { isMarkdownPath } from "../document/paths.js";
import { diagnosticsIn, hintsIn } from "../language/problems.js";
import { toRange, type Workspace } from "./workspace.js";

/** Long enough for the completion that a keystroke asks for to go first. */
const typingPause = 80;

/** An answer takes a few turns to go out, and a check would hold it up. */
async function answersSent(): Promise<void> {
  await pause(5);
  await nextTurn();
}

/** Sends the open documents' diagnostics after each change, the edited one first. */
export class Publisher {
  readonly #connection: lsp.Connection;
  readonly #workspace: Workspace;
  readonly #afterwards: () => void;
  readonly #shown = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #edited: Position | undefined;

  constructor(
    connection: lsp.Connection,
    workspace: Workspace,
    afterwards: () => void,
  ) {
    this.#connection = connection;
    this.#workspace = workspace;
    this.#afterwards = afterwards;
  }

  schedule(edited = this.#edited): void {
    this.#edited = edited;
    clearTimeout(this.#timer);
    const timer = setTimeout(() => {
      this.#publishAll(timer).catch(console.error);
    }, typingPause);
    this.#timer = timer;
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #publishAll(timer: NodeJS.Timeout): Promise<void> {
    const isEdited = (path: string): number =>
      Number(path === this.#edited?.path);
    const paths = [...new Set([...this.#workspace.open.keys(), ...this.#shown])]
      .filter(isMarkdownPath)
      .sort((a, b) => isEdited(b) - isEdited(a));
    for (const path of paths) {
      await answersSent();
      if (timer !== this.#timer) return;
      await this.#publish(path).catch(console.error);
    }
    this.#afterwards();
  }

  async #publish(path: string): Promise<void> {
    const workspace = this.#workspace;
    const uri = workspace.uriOf(path);
    const version = workspace.open.get(path)?.version;
    const isOurs = version !== undefined && workspace.documentAt(uri);
    if (isOurs) this.#shown.add(path);
    else if (!this.#shown.delete(path)) return;
    const diagnostics = isOurs ? this.#find(path) : [];
    await this.#connection.sendDiagnostics({ uri, version, diagnostics });
  }

  #find(path: string): lsp.Diagnostic[] {
    const { types } = this.#workspace;
    const { Error, Warning, Hint } = lsp.DiagnosticSeverity;
    const { Unnecessary, Deprecated } = lsp.DiagnosticTag;
    return [
      ...diagnosticsIn(types, path, this.#edited),
      ...hintsIn(types, path),
    ].map((found) => ({
      range: toRange(found),
      source: "literate",
      code: found.code,
      // The editor shows the code itself.
      message: found.message.replace(/ \(TS\d+\)$/, ""),
      ...("kind" in found
        ? {
            severity: Hint,
            tags: [found.kind === "unused" ? Unnecessary : Deprecated],
          }
        : { severity: found.severity === "error" ? Error : Warning }),
    }));
  }
}
