import { button } from "./dom.js";
import { editButton } from "./editing.js";
import { addExpanders, ownText } from "./expand.js";
import { walkNames } from "./names.js";

export function addChunkTools(tools: HTMLElement): void {
  const chunk = tools.closest<HTMLElement>(".chunk");
  const code = chunk?.querySelector("code");
  if (!chunk || !code) return;
  addExpanders(code);
  walkNames(code);
  const copy = button("Copy", () => void copyCode(chunk, copy));
  copy.ariaLive = "polite";
  tools.append(copy);
  if (chunk.dataset.line !== undefined) tools.append(editButton(chunk));
}

async function copyCode(
  chunk: HTMLElement,
  control: HTMLElement,
): Promise<void> {
  // A reader's draft, when there is one, comes before the book's code.
  const code = chunk.querySelector("code") ?? chunk;
  try {
    await navigator.clipboard.writeText(`${ownText(code)}\n`);
    control.textContent = "Copied";
  } catch {
    // A page served without HTTPS has no clipboard, but the reader has.
    code.closest("details")?.setAttribute("open", "");
    getSelection()?.selectAllChildren(code);
    control.textContent = "Selected: copy by key";
  }
  setTimeout(() => (control.textContent = "Copy"), 2000);
}
