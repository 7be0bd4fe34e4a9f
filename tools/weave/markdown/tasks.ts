import type { MarkdownIt, StateCore } from "markdown-it";

/** A list item that starts with `[ ]` or `[x]` gets a `task` token before its text. */
export function tasks(markdown: MarkdownIt): void {
  markdown.core.ruler.before("inline", "tasks", markTasks);
}

function markTasks(state: StateCore): void {
  state.tokens = state.tokens.flatMap((inline, i, tokens) => {
    const item = tokens[i - 2];
    const isFirst =
      item?.type === "list_item_open" &&
      tokens[i - 1]?.type === "paragraph_open";
    const box = isFirst && /^\[([ xX])\](?=\s)/.exec(inline.content);
    if (!box) return inline;
    item.attrSet("class", "task");
    inline.content = inline.content.slice(box[0].length);
    const task = new state.Token("task", "input", 0);
    task.level = inline.level;
    task.meta = { done: box[1] !== " " };
    return [task, inline];
  });
}
