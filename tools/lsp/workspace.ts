import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { LiterateDocument, Position, Range } from "../document/model.js";
import { isMarkdownPath } from "../document/paths.js";
import { documentAt, type TextEdit } from "../language/ranges.js";
import { TypeService } from "../language/service.js";
import { pathFrom } from "../project/disk.js";
import { languageHostOf } from "../project/language-host.js";
import { Project, type ProjectOptions } from "../project/project.js";

/** A project as an editor sees it: with unsaved texts, by URIs, counted from 0. */
export class Workspace {
  readonly project: Project;
  readonly types: TypeService;
  /** By path. */
  readonly open = new Map<string, TextDocument>();
  readonly #included = new Set<string>();

  constructor(options: ProjectOptions) {
    this.project = new Project(options);
    this.types = new TypeService(languageHostOf(this.project));
  }

  /** The editor has opened or changed a file. */
  update(document: TextDocument): void {
    const path = this.pathOf(document.uri);
    if (path === undefined) return;
    this.open.set(path, document);
    this.project.setText(path, document.getText());
  }

  close(uri: string): void {
    const path = this.pathOf(uri);
    if (path === undefined) return;
    this.open.delete(path);
    this.project.setText(path, undefined);
    if (this.#included.delete(path)) this.project.exclude(path);
  }

  /** The document at a URI, unless that is only Markdown, or not even that. */
  documentAt(uri: string): LiterateDocument | undefined {
    const path = this.pathOf(uri);
    if (path === undefined || !isMarkdownPath(path)) return undefined;
    if (this.open.has(path)) this.#includeIfAlone(path);
    return documentAt(this.project.tangled.graph, path);
  }

  /** A document that no module takes from is read as `literate run` would. */
  #includeIfAlone(path: string): void {
    const { project } = this;
    const isIncluded = this.#included.has(path);
    const isUsed = project.tangled.outputs.some(
      ({ chunk, pieces }) =>
        !(isIncluded && chunk.document.path === path) &&
        pieces.some((piece) => piece.path === path),
    );
    if (isUsed && this.#included.delete(path)) project.exclude(path);
    if (!isUsed && project.include(path)) this.#included.add(path);
  }

  pathOf(uri: string): string | undefined {
    if (!uri.startsWith("file:")) return undefined;
    return pathFrom(this.project.root, fileURLToPath(uri));
  }

  uriOf(path: string): string {
    const file = resolve(this.project.root, path);
    const open = this.open.get(pathFrom(this.project.root, file));
    return open?.uri ?? pathToFileURL(file).href;
  }

  /** A position past the end of its line stands for that end. */
  positionIn({ path }: LiterateDocument, at: lsp.Position): Position {
    const text = this.open.get(path);
    const { line, character } = text?.positionAt(text.offsetAt(at)) ?? at;
    return { path, line: line + 1, column: character + 1 };
  }

  locationOf(range: Range): lsp.Location {
    return { uri: this.uriOf(range.path), range: toRange(range) };
  }

  toWorkspaceEdit(edits: readonly TextEdit[]): lsp.WorkspaceEdit {
    const changes: Record<string, lsp.TextEdit[]> = {};
    for (const edit of edits) {
      (changes[this.uriOf(edit.range.path)] ??= []).push(toTextEdit(edit));
    }
    return { changes };
  }
}

export function toRange({ line, column, end }: Range): lsp.Range {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: end.line - 1, character: end.column - 1 },
  };
}

export function toTextEdit({ range, text }: TextEdit): lsp.TextEdit {
  return { range: toRange(range), newText: text };
}
