import type { MarkdownIt } from "markdown-it";

const domain = String.raw`[\p{L}\p{N}_-]+(?:\.[\p{L}\p{N}_-]+)*`;
const afterWww = new RegExp(String.raw`^${domain}[^\s<]*`, "u");

/** Bare addresses that GitHub links. "index.md" is none, though it looks like one. */
export function autolinks(markdown: MarkdownIt): void {
  markdown.set({ linkify: true });
  markdown.linkify
    .set({ fuzzyLink: false, fuzzyEmail: true })
    .add("//", null)
    .add("www.", {
      validate: (text, start) =>
        withoutTrail(afterWww.exec(text.slice(start))?.[0] ?? "").length,
      normalize(match) {
        match.url = `http://${match.url}`;
      },
    });
}

/** Punctuation after an address is the sentence's, as is a bracket not opened in it. */
function withoutTrail(address: string): string {
  const isUnbalanced = address.split(")").length > address.split("(").length;
  const trail = isUnbalanced ? /\)$/ : /&\w+;$/;
  const shorter = address.replace(trail, "").replace(/[?!.,:;*_~'"]+$/, "");
  return shorter === address ? address : withoutTrail(shorter);
}
