import temml from "temml";
import { Html, markup } from "./html.js";
import type { Drawing } from "./drawings.js";

/** One for each document, so that a macro holds from its definition on. */
export function typesetter(): (tex: string, display: boolean) => Drawing {
  const macros = {};
  return (tex, displayMode) => {
    try {
      const options = { displayMode, macros, throwOnError: true };
      const html = new Html(temml.renderToString(tex, options));
      // A formula cannot wrap, so a wide one scrolls.
      return displayMode
        ? markup`<span class="formula" tabindex="0">${html}</span>`
        : html;
    } catch (cause) {
      const { message, position = 0 } = cause as Error & { position?: number };
      // Some unfinished formulas trip the parser itself.
      const reason =
        cause instanceof TypeError
          ? "it is incomplete"
          : message.replace(/ at (position \d+|end of input):[^]*/, "");
      return {
        severity: "error",
        code: "bad-maths",
        message: `bad TeX: ${reason.trim()}`,
        row: tex.slice(0, position).split("\n").length - 1,
      };
    }
  };
}
