import { button, element } from "../dom.js";
import type { LiveFigure } from "../live-figure.js";
import type { EditableFigure } from "../protocol.js";

type Child = Node | string;

/** The panel that keeps a running figure in view, and holds what acts on all edits. */
export class EditsPanel {
  figure: LiveFigure | undefined;
  readonly #choice = element("select", { ariaLabel: "Figure to show" });
  readonly #head = element("header", { hidden: true }, this.#choice);
  readonly #status = element("div", {
    className: "edits-status",
    role: "status",
  });
  readonly #actions = element("div", { className: "actions" });
  readonly #aside = element(
    "aside",
    { className: "edits-panel", ariaLabel: "Your edits" },
    this.#head,
    this.#status,
    this.#actions,
  );
  readonly #onSwap: (removed?: LiveFigure, added?: LiveFigure) => void;
  #shown: EditableFigure | undefined;

  constructor(
    host: HTMLElement,
    checks: HTMLElement,
    onSwap: (removed?: LiveFigure, added?: LiveFigure) => void,
    onClose: () => void,
  ) {
    this.#onSwap = onSwap;
    this.#head.append(button("Close", onClose));
    this.#status.after(checks);
    host.replaceChildren(this.#aside);
  }

  /** Shows one of these figures: the one already on show, if it is among them. */
  open(figures: readonly EditableFigure[]): void {
    const current = figures.find(({ entry }) => entry === this.#shown?.entry);
    this.#choice.replaceChildren(
      ...figures.map((each) =>
        element("option", { selected: each === current }, each.label),
      ),
    );
    this.#choice.onchange = (): void =>
      this.#show(figures[this.#choice.selectedIndex]);
    if (!current) this.#show(figures[0]);
  }

  close(): void {
    this.#show(undefined);
  }

  /** Buttons that have not changed stay, and so keep the focus. */
  render(status: readonly Child[], actions: readonly HTMLElement[]): void {
    const next = element("div", {}, ...status);
    if (next.textContent !== this.#status.textContent)
      this.#status.replaceChildren(...next.childNodes);
    const label = (each: Element): string => each.textContent;
    if (
      actions.map(label).join() !==
      [...this.#actions.children].map(label).join()
    ) {
      this.#actions.replaceChildren(...actions);
    }
    this.#aside.hidden = !this.figure && status.length + actions.length === 0;
  }

  #show(shown: EditableFigure | undefined): void {
    const removed = this.figure;
    removed?.remove();
    this.#shown = shown;
    this.figure = shown && figureFor(shown);
    this.#head.hidden = !shown;
    this.#aside.hidden = false;
    this.#aside.classList.toggle("open", shown !== undefined);
    if (this.figure) this.#head.after(this.figure);
    this.#onSwap(removed, this.figure);
  }
}

function figureFor({ entry, height }: EditableFigure): LiveFigure {
  const figure = document.createElement("live-figure") as LiveFigure;
  figure.dataset.entry = entry;
  if (height) figure.dataset.height = height;
  figure.append(
    element("div", { className: "figure-stage" }),
    element("div", { className: "figure-bar" }),
  );
  return figure;
}
