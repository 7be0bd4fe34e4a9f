// CodeMirror's side of hover and completion.

import type { CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { element } from "../../dom.js";
import { paint } from "../syntax.js";
import type { TypeClient } from "./client.js";
import type { Description } from "./protocol.js";

/** Why types are not to be had is said once, in the panel. */
const nothing = (): undefined => undefined;

export function typeHover(types: TypeClient, slot: string): Extension {
  return hoverTooltip(
    async (_, position, side) => {
      const offset = side < 0 ? position - 1 : position;
      const found = await types.ask("hover", { slot, offset }).catch(nothing);
      if (!found) return null;
      return {
        pos: found.from,
        end: found.to,
        above: true,
        create: () => ({ dom: card(found) }),
      };
    },
    { hideOnChange: true },
  );
}

export function typeCompletions(
  types: TypeClient,
  slot: string,
): CompletionSource {
  async function info({ label }: { label: string }): Promise<Node | null> {
    const found = await types.ask("details", label).catch(nothing);
    return found ? card(found) : null;
  }

  return async (context) => {
    const isWanted =
      context.explicit ||
      context.matchBefore(/(?<![\w$])[\p{L}_$#][\p{L}\p{N}_$]*|(?<![\d.])\./u);
    if (!isWanted) return null;
    const found = await types
      .ask("completions", { slot, offset: context.pos })
      .catch(nothing);
    if (!found?.length) return null;
    // Some replace more than the word, such as the dot before a name that needs brackets.
    const from = Math.max(...found.map((each) => each.from));
    return {
      from,
      options: found.map(({ label, sortText, text, from: start }) => ({
        label,
        sortText: `${sortText} ${label}`,
        info,
        apply: (view, _, __, to): void => {
          view.dispatch({
            changes: { from: start, to, insert: text },
            selection: { anchor: start + text.length },
            userEvent: "input.complete",
          });
        },
      })),
      validFor: /^[\p{L}\p{N}_$#]*$/u,
    };
  };
}

/** A doc comment may be the reader's own, so it never becomes markup. */
function card({ code, documentation }: Description): HTMLElement {
  const parts = documentation
    .replace(/\[([^\]]*)\]\(https?:[^)]*\)/g, (_, text: string) =>
      text === "MDN Reference" ? "" : text,
    )
    .replace(/\*\*(`[^`]*`)\*\*/g, "$1")
    .trim()
    .split(/`+/)
    .map((part, i) => (i % 2 ? element("code", {}, part) : part));
  return element(
    "div",
    { className: "type-card" },
    paint(code, "ts", String),
    element("p", {}, ...parts),
  );
}
