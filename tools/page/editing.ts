// The little that a page needs of editing before the editor has loaded.

import { button, element, keepInPlace } from "./dom.js";
import { ownText } from "./expand.js";
import { draftPrefix, type Editor, type Trial } from "./protocol.js";
import { forgetScript, loadScript, scriptBase } from "./scripts.js";

let started: Promise<Editor> | undefined;

export function editButton(chunk: HTMLElement): HTMLElement {
  const control = button("Edit", () =>
    withEditor(control, (editor) => editor.open(chunk)),
  );
  control.className = "edit";
  return control;
}

export function offerTrial(host: HTMLElement): void {
  const control = button("Try it", () =>
    withEditor(control, (editor) => {
      keepInPlace(host, () => editor.tryOut(trialsBefore(host)));
      host.scrollIntoView({ block: "nearest" });
    }),
  );
  host.append(control);
}

export function offerCheck(exercise: HTMLElement): void {
  const control = button("Check", () =>
    withEditor(control, (editor) => editor.check(exercise)),
  );
  exercise.append(control, element("output"));
}

/** Runs when the page loads, and again when a dev server replaces its text. */
export function resumeEditing(host: HTMLElement): void {
  if (!started && !hasDrafts()) return;
  started = undefined;
  ["sources.js", "packages.js", "types.js"].forEach(forgetScript);
  withEditor(host, () => undefined);
}

function hasDrafts(): boolean {
  try {
    return Object.keys(localStorage).some((key) =>
      key.startsWith(draftPrefix(scriptBase)),
    );
  } catch {
    return false;
  }
}

function withEditor(control: HTMLElement, use: (editor: Editor) => void): void {
  control.ariaBusy = "true";
  void (started ??= startEditor())
    .then(use, (cause: unknown) => {
      started = undefined;
      control.textContent = `${cause instanceof Error ? cause.message : ""} Try again.`;
    })
    .finally(() => (control.ariaBusy = null));
}

async function startEditor(): Promise<Editor> {
  await Promise.all(["editor.js", "sources.js", "packages.js"].map(loadScript));
  if (!globalThis.wovenEditor || !globalThis.wovenSources) {
    throw new Error("Could not start the editor.");
  }
  globalThis.wovenEditor.start(globalThis.wovenSources, scriptBase, loadScript);
  return globalThis.wovenEditor;
}

function trialsBefore(host: HTMLElement): Trial[] {
  const trials: Trial[] = [];
  let at = host.previousElementSibling;
  for (
    ;
    at && at.localName !== host.localName;
    at = at.previousElementSibling
  ) {
    const code = at.querySelector("code");
    if (!(at instanceof HTMLElement && at.matches(".trial") && code)) continue;
    const { name = "", language = "" } = at.dataset;
    trials.unshift({ name, language, code: `${ownText(code)}\n` });
  }
  return trials;
}
