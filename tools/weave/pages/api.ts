import type { ApiItem } from "../../check/api.js";
import { linkToPiece } from "../chunk.js";
import { CodeRenderer } from "../code.js";
import { sitePaths, type Context } from "../context.js";
import { Html, markup, type Content } from "../html.js";
import { renderPage, type ContentsEntry } from "../layout.js";
import { renderComment } from "../prose.js";

/** The exports, grouped by the chapter that explains them. */
export async function apiPage(
  context: Context,
  items: readonly ApiItem[],
): Promise<string> {
  await context.highlighter.load(["ts"]);
  const path = sitePaths.api;
  const code = new CodeRenderer(context, path);
  const anchors = new Set(items.map(({ anchor }) => anchor));
  const used = new Set<string>();

  function linkTypes(signature: Html, own: string): Html {
    return new Html(
      signature.source.replace(
        /<span class="t">(\w+)<\/span>/g,
        (span, name: string) =>
          anchors.has(name) && name !== own
            ? `<a class="t" href="#${name}">${name}</a>`
            : span,
      ),
    );
  }

  function renderItem(
    { name, anchor, kind, forms, origin, members }: ApiItem,
    level = 3,
  ): Html {
    // A type and a value may share a name, and so may a static and a member.
    const id = !used.has(anchor) && markup` id="${anchor}"`;
    used.add(anchor);
    const source = origin && linkToPiece(context, path, origin.piece);
    const overloads = forms.map(
      ({ signature, doc }) =>
        markup`<pre class="listing" tabindex="0"><code>${linkTypes(code.plain(signature, "ts"), name)}</code></pre>${renderComment(doc)}`,
    );
    return markup`<section class="api-item"><header><h${level}${id}>${name}</h${level}> <small>${kind}</small> <small class="api-source">${source}</small></header>${overloads}${members.map((member) => renderItem(member, 4))}</section>\n`;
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
    contents.push({ id, label, kind: "section" });
    contents.push(
      ...own.map(({ anchor, name }): ContentsEntry => ({
        id: anchor,
        label: name,
        kind: "chunk",
      })),
    );
    body.push(
      markup`<h2 id="${id}">${label}</h2>`,
      own.map((item) => renderItem(item)),
    );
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
