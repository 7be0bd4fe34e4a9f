import { button, element } from "../dom.js";
import { addExpanders } from "../expand.js";
import { CodeEditor } from "./code-editor.js";
import type { Slot } from "./edited-document.js";
import { paint } from "./syntax.js";
import type { Problem } from "./edited-book.js";
import type { TypeClient } from "./types/client.js";

/** What a chunk on the page can ask of the page's editor. */
export interface ChunkActions {
  readonly types: TypeClient;
  write(slot: Slot, code: string): void;
  discard(slot: Slot): void;
  /** Throws an error that says what is wrong with the name. */
  add(near: Slot, name: string): void;
  close(): void;
  namesIn(path: string): readonly string[];
  /** The ids of the elements on this page that hold a chunk's pieces. */
  elementsOf(name: string): readonly string[];
}

/** One chunk on the page: the book's code, the reader's draft, or an editor. */
export class ChunkView {
  readonly element: HTMLElement;
  slot: Slot;
  readonly #actions: ChunkActions;
  readonly #badge = element("span", { className: "badge" });
  readonly #reset = button("Reset", () => this.#actions.discard(this.slot));
  readonly #listing = element("pre", { className: "draft", tabIndex: 0 });
  readonly #notes = element("div", { className: "chunk-notes" });
  #editor: CodeEditor | undefined;
  #panel: HTMLElement | undefined;
  #drawn = "";

  constructor(chunk: HTMLElement, slot: Slot, actions: ChunkActions) {
    this.element = chunk;
    this.slot = slot;
    this.#actions = actions;
    chunk.querySelector("chunk-tools")?.prepend(this.#badge, this.#reset);
    chunk.append(this.#notes);
  }

  /** An element like the weaver's, for a chunk that the reader added. */
  static elementFor({ key }: Slot, id: string): HTMLElement {
    const name = element("span", { className: "chunk-name" }, `<${key.name}>`);
    const title = element(
      "span",
      { className: "chunk-title" },
      name,
      key.occurrence > 0 ? " +=" : " ::=",
    );
    const head = element(
      "div",
      { className: "chunk-head" },
      title,
      document.createElement("chunk-tools"),
    );
    const chunk = element(
      "div",
      { className: "chunk", id },
      head,
      element("pre", {}, element("code")),
    );
    chunk.dataset.line = "";
    return chunk;
  }

  get isOpen(): boolean {
    return this.#editor !== undefined;
  }

  open(): void {
    // Typing would replace a stale draft, so the reader must decide on it first.
    if (this.slot.isStale) return this.#notes.querySelector("button")?.focus();
    const { id, code, language, key, path } = this.slot;
    this.#editor ??= new CodeEditor({
      slot: id,
      types: this.#actions.types,
      code,
      language,
      label: `Code of ${key.name}`,
      chunkNames: (): readonly string[] => this.#actions.namesIn(path),
      onChange: (edited): void => this.#actions.write(this.slot, edited),
      onEscape: (): void => this.#actions.close(),
    });
    this.#panel ??= element(
      "div",
      { className: "chunk-editor" },
      this.#editor.view.dom,
      this.#newChunkForm(),
    );
    this.#notes.before(this.#panel);
    this.#setEditing(true);
    this.#editor.view.focus();
  }

  close(): void {
    const hadFocus = this.element.contains(document.activeElement);
    this.#editor?.view.destroy();
    this.#panel?.remove();
    this.#editor = this.#panel = undefined;
    this.#setEditing(false);
    if (hadFocus) this.element.querySelector<HTMLElement>(".edit")?.focus();
  }

  /** After the drafts have been tangled. */
  update(slot: Slot): void {
    this.slot = slot;
    const { draft, isStale, isAdded, code, language } = slot;
    if (this.#editor) this.#editor.code = code;
    this.#badge.textContent = isStale
      ? "Edit not applied"
      : isAdded
        ? "New"
        : "Edited";
    this.#badge.hidden = !draft;
    this.#reset.hidden = !draft || isStale;
    this.#reset.textContent = isAdded ? "Delete" : "Reset";
    this.element.classList.toggle("edited", draft !== undefined && !isStale);
    if (!draft || isStale) return this.#listing.remove();
    const painted = paint(code, language, (reference) => this.#link(reference));
    addExpanders(painted);
    this.#listing.replaceChildren(painted);
    this.element.firstElementChild?.after(this.#listing);
  }

  show(problems: readonly Problem[]): void {
    const { draft, isStale } = this.slot;
    const state = JSON.stringify([
      this.isOpen,
      isStale && draft,
      problems.map(({ line, from, to, message }) => [line, from, to, message]),
    ]);
    if (state === this.#drawn) return;
    this.#drawn = state;
    this.#editor?.show(problems);
    const remarks = problems.map(({ severity, line, message }) =>
      element(
        "p",
        { className: `remark ${severity}` },
        `Line ${line}: ${message}`,
      ),
    );
    this.#notes.replaceChildren(
      ...remarks,
      ...(isStale && draft ? this.#staleNotice(draft.code) : []),
    );
  }

  #setEditing(editing: boolean): void {
    this.element.classList.toggle("editing", editing);
    this.element
      .querySelector(".edit")
      ?.replaceChildren(editing ? "Done" : "Edit");
  }

  #link(reference: string): Node | string {
    const ids = this.#actions.elementsOf(reference.slice(2, -2));
    if (ids.length === 0) {
      // A chunk from another page is linked as the book's own code links it.
      const woven = [...this.element.querySelectorAll("pre:not(.draft) .ref")];
      return (
        woven
          .find(({ textContent }) => textContent === reference)
          ?.cloneNode(true) ?? reference
      );
    }
    const link = element(
      "a",
      { className: "ref", href: `#${ids[0]}` },
      reference,
    );
    link.dataset.pieces = ids.join(" ");
    return link;
  }

  #staleNotice(code: string): HTMLElement[] {
    return [
      element(
        "p",
        { className: "remark warning" },
        "The book has changed this chunk since you edited it. Your version is kept here, but is not running.",
      ),
      element("pre", { tabIndex: 0 }, paint(code, this.slot.language, String)),
      element(
        "p",
        { className: "actions" },
        button("Use my version", () => this.#actions.write(this.slot, code)),
        button("Discard it", () => this.#actions.discard(this.slot)),
      ),
    ];
  }

  #newChunkForm(): HTMLElement {
    const name = element("input", {
      required: true,
      placeholder: "name",
      ariaLabel: "Name of the new chunk",
      autocapitalize: "off",
      spellcheck: false,
    });
    const form = element(
      "form",
      { hidden: true },
      name,
      element("button", {}, "Add"),
    );
    name.oninput = (): void => name.setCustomValidity("");
    form.onsubmit = (event): void => {
      event.preventDefault();
      try {
        this.#actions.add(this.slot, name.value.trim().normalize());
      } catch (cause) {
        name.setCustomValidity(
          cause instanceof Error ? cause.message : String(cause),
        );
        name.reportValidity();
      }
    };
    const start = button("New chunk", () => {
      form.hidden = false;
      name.focus();
    });
    return element(
      "div",
      { className: "actions" },
      start,
      form,
      element("small", {}, "Type << for chunk names. Escape closes."),
    );
  }
}
