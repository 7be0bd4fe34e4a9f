/** An element with properties and children. Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

/** The nearest match at or above an event's target. */
export function closest(
  target: EventTarget | null,
  selector: string,
): HTMLElement | null {
  return target instanceof Element
    ? target.closest<HTMLElement>(selector)
    : null;
}

/** Runs `setUp` once for each `<name>`, also for those that arrive later. */
export function define(name: string, setUp: (host: HTMLElement) => void): void {
  customElements.define(
    name,
    class extends HTMLElement {
      #ready = false;
      connectedCallback(): void {
        if (!this.#ready) setUp(this);
        this.#ready = true;
      }
    },
  );
}

/** Scrolls so that `anchor` stays where it is on the screen through a change. */
export function keepInPlace(anchor: Element, change: () => void): void {
  const { top } = anchor.getBoundingClientRect();
  change();
  scrollBy(0, anchor.getBoundingClientRect().top - top);
}
