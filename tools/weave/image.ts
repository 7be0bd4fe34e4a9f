import type { Token } from "markdown-it";
import { figureIn } from "../document/figures.js";
import { numberIn, type Chapter } from "./book.js";
import type { Context } from "./context.js";
import { renderCheck, renderProgram } from "./figure.js";
import { markup, type Html } from "./html.js";
import { legible } from "./legible.js";
import { plainText } from "./markdown/text.js";
import type { Printout } from "./output.js";

/** An image: a picture, a running program, what one printed, or an exercise's goal. */
export function renderImage(
  context: Context,
  chapter: Chapter,
  image: Token,
  caption: () => Html,
  printout: Printout | undefined,
): Html {
  const kind = figureIn(image)?.kind;
  if (kind === "check") return renderCheck(context, chapter, image, caption());
  const figure = chapter.outline.figures.get(image);
  const label = figure && `Figure ${numberIn(chapter, figure.count)}`;
  const description = plainText(image.children ?? []);
  let shown: Html;
  if (kind === "run") {
    const name = [label, description].filter(Boolean).join(": ");
    shown = renderProgram(context, chapter, image, name);
  } else if (kind === "output") {
    shown = printout ? renderPrintout(printout) : markup`${description}`;
  } else {
    const { url, text } = context.links.resolve(
      chapter,
      String(image.attrGet("src")),
      "file",
    );
    const title = image.attrGet("title") ?? "";
    shown = markup`<img src="${url}" alt="${description}"${title && markup` title="${title}"`} loading="lazy">`;
    if (figure && text?.includes("<text")) shown = legible(shown, text);
  }
  if (!figure) return shown;
  return markup`<figure id="${figure.id}">${shown}<figcaption><a class="figure-number" href="#${figure.id}">${label}</a> ${caption()}</figcaption></figure>`;
}

/** Not a `<pre>`, which could not stand in a heading, a note or a table's line. */
function renderPrintout({ text, faults }: Printout): Html {
  const failures = faults.map(
    ({ message }) => markup`<strong>${message}</strong>`,
  );
  return markup`<samp class="printout" tabindex="0">${text.replace(/\n$/, "")}${failures}</samp>`;
}
