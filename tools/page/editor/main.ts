import { Drafts } from "./drafts.js";
import { PageEditor } from "./page-editor.js";

let drafts: Drafts | undefined;
let editor: PageEditor | undefined;

globalThis.wovenEditor = {
  start(sources, base, load): void {
    const host = document.querySelector<HTMLElement>("book-edits");
    if (!host) return;
    // Under a dev server the page's text is replaced, and editing goes on.
    const wasOpen = editor?.openSlot;
    editor?.dispose();
    drafts ??= new Drafts(base, () => editor?.refresh());
    editor = new PageEditor(host, sources, base, drafts, load);
    if (wasOpen !== undefined) editor.open(wasOpen);
  },
  open: (chunk): void => editor?.toggle(chunk),
  check: (exercise): void => editor?.check(exercise),
  tryOut: (trials): void => editor?.tryOut(trials),
};
