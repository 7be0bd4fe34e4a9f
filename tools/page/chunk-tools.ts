import { button } from "./dom.js";
import { addExpanders, ownText } from "./expand.js";
import { walkNames } from "./names.js";

export function addChunkTools(tools: HTMLElement): void {
  const code = tools.closest(".chunk")?.querySelector("code");
  if (!code) return;
  addExpanders(code);
  walkNames(code);
  const copy = button("Copy", () => void copyCode(code, copy));
  copy.ariaLive = "polite";
  tools.append(copy);
}

async function copyCode(
  code: HTMLElement,
  control: HTMLElement,
): Promise<void> {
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
