import type { MarkdownIt, StateCore } from "markdown-it";

/** A quote that starts with `[!NOTE]` or the like is the box that `!!! note` is. */
export function alerts(markdown: MarkdownIt): void {
  markdown.core.ruler.before("inline", "alerts", markAlerts);
}

const marker = /^\\?\[!(note|tip|important|warning|caution)\](.*)\s*/i;

function markAlerts({ tokens }: StateCore): void {
  tokens.forEach((open, i) => {
    if (open.type !== "blockquote_open") return;
    const [paragraph, inline, paragraphEnd] = tokens.slice(i + 1, i + 4);
    if (paragraph?.type !== "paragraph_open" || !inline || !paragraphEnd)
      return;
    const [whole, kind, title = ""] = marker.exec(inline.content) ?? [];
    if (!whole || !kind) return;
    const close = tokens.find(({ level }, j) => j > i && level === open.level);
    const box = {
      markup: "!!!",
      info: kind.toLowerCase(),
      content: title.trim(),
    };
    Object.assign(open, box, { type: "admonition_open" });
    Object.assign(close ?? {}, box, { type: "admonition_close" });
    inline.content = inline.content.slice(whole.length);
    if (inline.map && whole.includes("\n")) inline.map[0]++;
    paragraph.hidden = paragraphEnd.hidden = inline.content === "";
  });
}
