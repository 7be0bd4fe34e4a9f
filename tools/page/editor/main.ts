import { Drafts } from "./drafts.js";
import { Session } from "./session.js";

let drafts: Drafts | undefined;
let session: Session | undefined;

globalThis.wovenEditor = {
  start(sources, base): void {
    const host = document.querySelector<HTMLElement>("book-edits");
    if (!host) return;
    // Under a dev server the page's text is replaced, and editing goes on.
    const wasOpen = session?.openSlot;
    session?.dispose();
    drafts ??= new Drafts(base, () => session?.refresh());
    session = new Session(host, sources, base, drafts);
    if (wasOpen !== undefined) session.open(wasOpen);
  },
  open: (chunk): void => session?.toggle(chunk),
  tryOut: (trials): void => session?.tryOut(trials),
};
