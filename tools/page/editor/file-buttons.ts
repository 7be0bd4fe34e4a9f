import { encode } from "../../document/decode.js";
import { button, element } from "../dom.js";
import type { EditedDocument } from "./edited-document.js";

/** Download for each edited document, and Save where a server can write them. */
export function fileButtons(
  edited: readonly EditedDocument[],
  prepare: () => void,
  tell: (message: string) => void,
): HTMLElement[] {
  const downloads = edited.map((each) =>
    button(
      `Download Markdown${edited.length > 1 ? ` (${each.source.name})` : ""}`,
      () => {
        prepare();
        download(each);
      },
    ),
  );
  const write = globalThis.wovenSave;
  if (!write || edited.length === 0) return downloads;
  const save = button("Save", () => {
    prepare();
    const saves = edited.map(({ source, text }) =>
      write(source.path, source.text, text),
    );
    Promise.all(saves).catch((cause: unknown) => {
      tell(
        `Not saved: ${cause instanceof Error ? cause.message : String(cause)}`,
      );
    });
  });
  return [save, ...downloads];
}

function download({ source, text }: EditedDocument): void {
  const bytes = encode(text, source).slice();
  const href = URL.createObjectURL(
    new Blob([bytes], { type: "text/markdown" }),
  );
  element("a", { href, download: source.name.replace(/^.*\//, "") }).click();
  // The download starts after this task, and needs the address until then.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
