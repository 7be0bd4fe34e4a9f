import type { MarkdownIt, StateInline } from "markdown-it";

/** Bare addresses that GitHub links. "index.md" is none, though it looks like one. */
export function autolinks(markdown: MarkdownIt): void {
  // markdown-it finds the e-mail addresses, but ends web addresses otherwise.
  markdown.set({ linkify: true });
  markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: true }).add("//", null);
  markdown.inline.ruler.disable("linkify");
  markdown.inline.ruler.before("text", "web_address", webAddress);
}

/** Text that no other rule could want, and then an address. */
const ahead =
  /([^\n!#$%&*+\-:<=>@[\\\]^_`{}~]*?)(?<![a-z\d@./\\])((?:www\.|https?:\/\/)[\p{L}\p{N}](?:(?!\[\^)[^\s<，。、）])*)/iuy;

function webAddress(state: StateInline, silent: boolean): boolean {
  if (silent || state.linkLevel > 0) return false;
  ahead.lastIndex = state.pos;
  const [, before = "", found] = ahead.exec(state.src) ?? [];
  if (found === undefined) return false;
  const address = withoutTrail(found);
  const url = /^www/i.test(address) ? `http://${address}` : address;
  state.pending += before;
  const open = state.push("link_open", "a", 1);
  open.attrSet("href", state.md.normalizeLink(url));
  state.push("text_special", "", 0).content = address;
  state.push("link_close", "a", -1);
  state.pos += before.length + address.length;
  return true;
}

/** Punctuation after an address is the sentence's, as is a bracket not opened in it. */
function withoutTrail(address: string): string {
  const closing = address.split(/[)\]]/).length - address.split(/[([]/).length;
  const trail = closing > 0 ? /[)\]]$/ : /&\w+;$/;
  const shorter = address.replace(trail, "").replace(/[?!.,:;*_~'"”’>]$/, "");
  return shorter === address ? address : withoutTrail(shorter);
}
