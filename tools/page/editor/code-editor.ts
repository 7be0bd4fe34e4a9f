import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  indentService,
  syntaxHighlighting,
} from "@codemirror/language";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import { highlighter, languageFor, referencePattern } from "./syntax.js";
import type { Problem } from "./edited-book.js";
import type { TypeClient } from "./types/client.js";
import { typeCompletions, typeHover } from "./types/hints.js";

export interface CodeEditorOptions {
  /** The id of the slot that the code is in. */
  readonly slot: string;
  readonly types: TypeClient;
  readonly code: string;
  readonly language: string;
  readonly label: string;
  readonly chunkNames: () => readonly string[];
  readonly onChange: (code: string) => void;
  readonly onEscape: () => void;
}

/** The parser's idea of indentation needs a whole program, and this is a fragment. */
const indentByLineAbove = indentService.of((context, position) => {
  const above = context.lineAt(Math.max(position - 1, 0), -1);
  const opens =
    /[{[(]\s*$/.test(above.text) &&
    !/^\s*[}\])]/.test(context.textAfterPos(position));
  return context.lineIndent(above.from, -1) + (opens ? context.unit : 0);
});

const referenceMarker = new MatchDecorator({
  regexp: new RegExp(referencePattern),
  decoration: Decoration.mark({ class: "ref" }),
});
const references = ViewPlugin.define(
  (view) => ({
    marks: referenceMarker.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = referenceMarker.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** CodeMirror for one piece. Tab only accepts a completion, so there is no trap. */
export class CodeEditor {
  readonly view: EditorView;
  #isQuiet = false;

  constructor({
    slot,
    types,
    code,
    language,
    label,
    chunkNames,
    onChange,
    onEscape,
  }: CodeEditorOptions) {
    const completeName = typeCompletions(types, slot);
    const leave = (): boolean => {
      onEscape();
      return true;
    };
    this.view = new EditorView({
      doc: code.replace(/\n$/, ""),
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        languageFor(language, code) ?? [],
        indentByLineAbove,
        syntaxHighlighting(highlighter),
        references,
        typeHover(types, slot),
        autocompletion({
          icons: false,
          override: [
            (context) =>
              completeChunk(context, chunkNames()) ?? completeName(context),
          ],
        }),
        keymap.of([
          { key: "Escape", run: leave },
          { key: "Tab", run: acceptCompletion },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        // The panel may cover the foot of the window.
        EditorView.scrollMargins.of(() => ({
          bottom:
            parseFloat(
              getComputedStyle(document.documentElement).scrollPaddingBottom,
            ) || 0,
        })),
        EditorView.updateListener.of(({ docChanged }) => {
          if (docChanged && !this.#isQuiet) onChange(this.code);
        }),
      ],
    });
  }

  get code(): string {
    const text = this.view.state.doc.toString();
    return text === "" ? "" : `${text}\n`;
  }

  /** Replaces the code, as a step that can be undone, without calling back. */
  set code(code: string) {
    if (code === this.code) return;
    this.#isQuiet = true;
    this.view.dispatch({
      changes: {
        from: 0,
        to: this.view.state.doc.length,
        insert: code.replace(/\n$/, ""),
      },
    });
    this.#isQuiet = false;
  }

  show(problems: readonly Problem[]): void {
    const { state } = this.view;
    const marks = problems.map((problem) => markOf(problem, state.doc));
    this.view.dispatch(setDiagnostics(state, marks));
  }
}

function markOf(problem: Problem, doc: Text): Diagnostic {
  const { severity, message } = problem;
  const line = doc.line(Math.min(problem.line ?? 1, doc.lines));
  const indent = line.length - line.text.trimStart().length;
  const [from, to] = [
    problem.from ?? line.from + indent,
    problem.to ?? line.to,
  ];
  const within = (offset: number): number => Math.min(offset, doc.length);
  return {
    severity,
    message,
    from: within(from),
    to: within(to),
    markClass: "faulty",
  };
}

function completeChunk(
  context: CompletionContext,
  names: readonly string[],
): CompletionResult | null {
  const typed = context.matchBefore(/<<(?:[^<>\s][^<>]*)?/);
  if (!typed) return null;
  const isClosed = /^[^<>\n]*>>/.test(
    context.state.sliceDoc(context.pos, context.pos + 80),
  );
  return {
    from: typed.from + 2,
    options: names.map((label) => ({
      label,
      apply: isClosed ? label : `${label}>>`,
    })),
    validFor: /^[^<>]*$/,
  };
}
