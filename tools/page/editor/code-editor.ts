import {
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
import { StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type ViewUpdate,
} from "@codemirror/view";
import { element } from "../dom.js";
import { highlighter, languageFor, referencePattern } from "./syntax.js";
import type { Problem } from "./edited-book.js";

export interface CodeEditorOptions {
  readonly code: string;
  readonly language: string;
  readonly label: string;
  readonly chunkNames: () => readonly string[];
  readonly onChange: (code: string) => void;
  readonly onEscape: () => void;
}

/** A problem's message, set in the code under its line. */
class Remark extends WidgetType {
  readonly #problem: Problem;

  constructor(problem: Problem) {
    super();
    this.#problem = problem;
  }

  toDOM(): HTMLElement {
    const { severity, message } = this.#problem;
    return element("div", { className: `remark ${severity}` }, message);
  }
}

const setRemarks = StateEffect.define<DecorationSet>();
const remarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, { effects, changes }) =>
    effects.find((effect) => effect.is(setRemarks))?.value ??
    shown.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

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

/** CodeMirror for one piece. Tab is left to the browser, so there is no trap. */
export class CodeEditor {
  readonly view: EditorView;
  #isQuiet = false;

  constructor({
    code,
    language,
    label,
    chunkNames,
    onChange,
    onEscape,
  }: CodeEditorOptions) {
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
        remarks,
        autocompletion({
          icons: false,
          override: [(context) => completeChunk(context, chunkNames())],
        }),
        keymap.of([
          { key: "Escape", run: leave },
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
    const { doc } = this.view.state;
    const marks = problems.flatMap((problem) => {
      const { from, to } = doc.line(Math.min(problem.line ?? 1, doc.lines));
      return [
        Decoration.line({ class: `faulty ${problem.severity}` }).range(from),
        Decoration.widget({
          widget: new Remark(problem),
          block: true,
          side: 1,
        }).range(to),
      ];
    });
    this.view.dispatch({ effects: setRemarks.of(Decoration.set(marks, true)) });
  }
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
