import markdownIt, { type StateCore } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { createMarkdown } from "../document/markdown.js";
import { Html } from "./html.js";
import { alerts } from "./markdown/alerts.js";
import { autolinks } from "./markdown/autolinks.js";
import { citations } from "./markdown/citations.js";
import { emoji } from "./markdown/emoji.js";
import { headings } from "./markdown/headings.js";
import { maths } from "./markdown/maths.js";
import { inlineOffsets } from "./markdown/offsets.js";
import { strayTags } from "./markdown/stray-tags.js";
import { tasks } from "./markdown/tasks.js";
import { tildes } from "./markdown/tildes.js";

/** The tangler's parser, with what only prose needs. */
export const prose = createMarkdown()
  .set({ typographer: true })
  .use(footnotes)
  .use(alerts)
  .use(autolinks)
  .use(citations)
  .use(emoji)
  .use(headings)
  .use(inlineOffsets)
  .use(maths)
  .use(strayTags)
  .use(tasks)
  .use(tildes)
  // We place the notes ourselves; and "--flag" must stay as typed.
  .disable(
    ["footnote_tail", "footnote_inline", "footnote_ref", "replacements"],
    true,
  );
prose.core.ruler.after("inline", "image_attributes", dropImageAttributes);

const comments = markdownIt();

/** A doc comment. Any HTML in it is shown as text. */
export function renderComment(comment: string): Html {
  return new Html(comments.render(comment).trim());
}

/** Pandoc's `{#id width=50%}` after an image is not part of the text. */
function dropImageAttributes({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    children?.forEach((token, i) => {
      if (token.type === "text" && children[i - 1]?.type === "image")
        token.content = token.content.replace(/^\{(?:[#.]|\w+=)[^}]*\}/, "");
    });
  }
}
