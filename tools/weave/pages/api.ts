import type { ApiItem } from "../typedoc.js";
import { chunkLabel, CodeRenderer, hrefOf } from "../code.js";
import { sitePaths, type Context } from "../context.js";
import { Html, markup, type Content } from "../html.js";
import { renderPage, type ContentsEntry } from "../layout.js";
import { renderComment } from "../prose.js";

/** The exports, grouped by the chapter that explains them. */
export async function apiPage(context: Context): Promise<string> {
  const items = (await context.knowledge?.api()) ?? [];
  const path = sitePaths.api;
  const code = new CodeRenderer(context, path);
  const anchors = new Set(items.map(({ anchor }) => anchor));
  const used = new Set<string>();

  function linkTypes(signature: Html, hidden: readonly string[]): Html {
    return new Html(
      signature.source
        // A class's base is an expression, and so is not coloured as a type.
        .replace(/(?<=extends<\/span> )\w+/g, '<span class="t">$&</span>')
        .replace(/<span class="t">(\w+)<\/span>/g, (span, name: string) =>
          anchors.has(name) && !hidden.includes(name)
            ? `<a class="t" href="#${name}">${name}</a>`
            : span,
        ),
    );
  }

  // A type and a value may share a name, and so may a static and a member.
  function idOf({ anchor }: ApiItem): Content {
    const isFirst = !used.has(anchor);
    used.add(anchor);
    return isFirst && markup` id="${anchor}"`;
  }

  function renderForms(
    { name, forms, typeParameters }: ApiItem,
    owner?: ApiItem,
  ): Html[] {
    const hidden = [name, ...typeParameters, ...(owner?.typeParameters ?? [])];
    return forms.map(
      ({ signature, doc }) =>
        markup`<pre><code>${linkTypes(code.plain(signature, "ts"), hidden)}</code></pre>${renderComment(doc)}`,
    );
  }

  function sourceOf({ origin }: ApiItem): Content {
    const { book } = context;
    return (
      origin &&
      markup`<a class="api-source"${hrefOf(book.urlOf(path, origin.piece))}>${chunkLabel(book.membershipOf(origin.piece).chunk)}</a>`
    );
  }

  function renderItem(item: ApiItem): Html {
    const heading = markup`<h3${idOf(item)}>${item.name}</h3> <small>${item.kind}</small>`;
    const members = item.members.map(
      (member) =>
        markup`<div class="api-member"${idOf(member)}>${sourceOf(member)}${renderForms(member, item)}</div>\n`,
    );
    return markup`<section class="api-item"><header>${heading} ${sourceOf(item)}</header>${renderForms(item)}${members}</section>\n`;
  }

  const contents: ContentsEntry[] = [];
  const body: Content[] = [];
  for (const [i, chapter] of [...context.book.chapters, undefined].entries()) {
    const own = items.filter(
      ({ origin }) => context.book.chapterAt(origin?.path ?? "") === chapter,
    );
    if (own.length === 0) continue;
    const id = `group-${i}`;
    const label = chapter?.outline.title ?? "From elsewhere";
    const names = own.map(({ anchor, name }) => ({ id: anchor, label: name }));
    contents.push({ id, label, kind: "section", names });
    body.push(markup`<h2 id="${id}">${label}</h2>`, own.map(renderItem));
  }
  return renderPage(context, {
    path,
    title: "API reference",
    kicker: "Reference",
    kind: "text",
    contents,
    body: [
      markup`<p>TypeDoc read these exports from the tangled modules. The link beside each leads to the chunk that defines and explains it.</p>`,
      body,
    ],
  });
}
