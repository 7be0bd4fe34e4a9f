import { element } from "./dom.js";
import { walkNames } from "./names.js";

/** Gives each reference a button that unfolds its chunk in place. */
export function addExpanders(code: HTMLElement): void {
  for (const reference of code.querySelectorAll<HTMLElement>("a.ref")) {
    let expansion: HTMLElement | undefined;
    const toggle = element("button", {
      type: "button",
      className: "expander",
      ariaLabel: `Expand ${reference.textContent}`,
      ariaExpanded: "false",
    });
    toggle.onclick = (): void => {
      expansion?.remove();
      expansion = expansion ? undefined : expand(reference, code);
      toggle.ariaExpanded = String(Boolean(expansion));
    };
    reference.after(toggle);
  }
}

/** A piece's own code, without what the reader has unfolded in it. */
export function ownText(code: Node): string {
  return bareCopy(code).textContent;
}

function bareCopy(code: Node): HTMLElement {
  const copy = code.cloneNode(true) as HTMLElement;
  for (const extra of copy.querySelectorAll(".expansion, .expander"))
    extra.remove();
  return copy;
}

function expand(reference: HTMLElement, code: HTMLElement): HTMLElement {
  const expansion = element("span", { className: "expansion" });
  for (const id of reference.dataset.pieces?.split(" ") ?? []) {
    const home = document.getElementById(id);
    const source = (
      home instanceof HTMLTemplateElement ? home.content : home
    )?.querySelector("code");
    if (!source) continue;
    const piece = element("span", {}, ...bareCopy(source).childNodes);
    addExpanders(piece);
    expansion.append(piece);
  }
  const before = new Range();
  before.setStart(code, 0);
  before.setEndBefore(reference);
  const line = bareCopy(element("span", {}, before.cloneContents()))
    .textContent.split("\n")
    .at(-1);
  const indent = /^\s*/.exec(line ?? "")?.[0].replaceAll("\t", "    ") ?? "";
  expansion.style.setProperty("--indent", `${indent.length}ch`);
  insertAfterLine(reference, expansion);
  walkNames(expansion);
  return expansion;
}

/** Whatever follows an inline reference stays on its line. */
function insertAfterLine(reference: Element, expansion: Element): void {
  for (let node = reference.nextSibling; node; node = node.nextSibling) {
    const end = node instanceof Text ? node.data.indexOf("\n") : -1;
    if (end >= 0) return (node as Text).splitText(end + 1).before(expansion);
  }
  reference.parentNode?.append(expansion);
}
