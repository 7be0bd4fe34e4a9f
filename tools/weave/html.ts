import { relativeFrom } from "../document/paths.js";

/** Markup that is safe as it stands. Anything else is escaped on the way in. */
export class Html {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content =
  Html | string | number | false | undefined | readonly Content[];

export function escapeHtml(text: string): string {
  // Most text has nothing to escape, and a test is much quicker than a replace.
  return /[&<>"]/.test(text)
    ? text.replace(/[&<>"]/g, (char) => entities[char] ?? char)
    : text;
}

const entities: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/** A template whose values reach the page as text unless they are `Html`. */
export function markup(
  parts: TemplateStringsArray,
  ...values: Content[]
): Html {
  let source = "";
  for (let i = 0; i < parts.length; i++) source += parts[i] + render(values[i]);
  return new Html(source);
}

function render(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === "object") return content.map(render).join("");
  if (content === false || content === undefined) return "";
  return escapeHtml(String(content));
}

export function joined(items: readonly Content[], separator: Content): Content {
  return items.map((item, i) => [i > 0 && separator, item]);
}

/** JSON that no text inside it can close the script around it. */
export function jsonScript(id: string, json: string): Html {
  const safe = new Html(json.replaceAll("<", "\\u003c"));
  return markup`<script type="application/json" id="${id}">${safe}</script>`;
}

/** Links are relative, so that the site works from disk and under any prefix. */
export function urlFrom(page: string, target: string, anchor?: string): string {
  const fragment = anchor ? `#${encodeURIComponent(anchor)}` : "";
  if (page === target && fragment) return fragment;
  return addressFrom(page, target) + fragment;
}

/** A page links to the same few others many times over. */
let links = { page: "", paths: new Map<string, string>() };

function addressFrom(page: string, target: string): string {
  if (links.page !== page) links = { page, paths: new Map() };
  const path =
    links.paths.get(target) ??
    relativeFrom(page, target).split("/").map(encodeURIComponent).join("/");
  links.paths.set(target, path);
  return path;
}
