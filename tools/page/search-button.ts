import { button, closest, element } from "./dom.js";
import { loadScript, scriptBase } from "./scripts.js";

const input = element("input", {
  type: "search",
  placeholder: "Search prose, chunks and identifiers",
  ariaLabel: "Search the book",
  autocomplete: "off",
  spellcheck: false,
});
const results = element("div", { className: "search-results" });
const dialog = element(
  "dialog",
  { className: "search", ariaLabel: "Search" },
  element(
    "header",
    {},
    input,
    button("Close", () => dialog.close()),
  ),
  results,
);
let started = false;

dialog.addEventListener("click", ({ target }) => {
  if (target === dialog || closest(target, "a")) dialog.close();
});
// A search field would spend the first Escape on clearing itself.
input.addEventListener(
  "keydown",
  ({ key }) => key === "Escape" && dialog.close(),
);

addEventListener("keydown", (event) => {
  const typing = closest(
    event.target,
    "input:not([type=checkbox]), textarea, select, [contenteditable]",
  );
  if (event.key !== "/" || typing || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  void open();
});

export function offerSearch(host: HTMLElement): void {
  const control = button("Search ", () => void open());
  control.ariaKeyShortcuts = "/";
  control.append(element("kbd", { ariaHidden: "true" }, "/"));
  host.append(control);
}

/** The field opens at once, so nothing typed is lost while the index loads. */
async function open(): Promise<void> {
  if (dialog.open) return;
  document.body.append(dialog);
  dialog.showModal();
  input.select();
  try {
    await Promise.all([loadScript("search.js"), loadScript("search-index.js")]);
    if (!started) globalThis.wovenSearch?.(input, results, scriptBase);
    started = true;
  } catch (cause) {
    results.replaceChildren(element("p", { role: "alert" }, String(cause)));
  }
}
