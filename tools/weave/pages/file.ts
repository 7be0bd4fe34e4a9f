import type { Piece } from "../../document/model.js";
import type { Output } from "../../tangle/model.js";
import { spanAt, spanCount, type Span } from "../../tangle/origins.js";
import { linkToPiece } from "../chunk.js";
import { chunkLabel, CodeRenderer, colour, hrefOf } from "../code.js";
import { sitePaths, type Context } from "../context.js";
import type { Run } from "../colours.js";
import { markup, urlFrom, type Html } from "../html.js";
import { renderPage } from "../layout.js";

/** A tangled file as the compiler sees it, each line linked to its chunk. */
export function filePage(context: Context, output: Output): string {
  const { book, programs } = context;
  const path = sitePaths.file(output);
  const paint = painter(new CodeRenderer(context, path));
  const lines = output.text.split("\n").slice(0, -1);
  const spans = lines.map((): Span[] => []);
  for (let i = 0; i < spanCount(output); i++) {
    const span = spanAt(output, i);
    spans[span.line]?.push(span);
  }

  let piece = output.piece;
  const rows = lines.map((line, row) => {
    const first = spans[row]?.[0];
    const starts = row === 0 || (first !== undefined && first.piece !== piece);
    piece = first?.piece ?? piece;
    const label = chunkLabel(book.membershipOf(piece).chunk);
    const from = starts && markup` data-from="${label}"`;
    return markup`<span class="line" id="L${row + 1}"${from}><a${hrefOf(book.urlOf(path, piece))} aria-label="Line ${row + 1}, from ${label}"></a>${line.slice(0, first?.column)}${spans[row]?.map(paint)}\n</span>`;
  });
  const program = programs.get(output.path);
  return renderPage(context, {
    path,
    title: output.path,
    kicker: "Tangled file",
    kind: "wide",
    body: markup`<p>Tangled from ${linkToPiece(context, path, output.piece)}. Each line number leads to the chunk that the line came from.${program && markup` <a href="${urlFrom(path, program)}">Run this program.</a>`}</p>
<pre class="file" tabindex="0"><code>${rows}</code></pre>`,
  });
}

/** Colours a span as its piece is coloured, which spares highlighting twice. */
function painter(code: CodeRenderer): (span: Span) => Html {
  const known = new Map<Piece, { lines: string[]; runs: Run[][] }>();
  return ({ piece, sourceLine, sourceColumn, length }) => {
    const text = known.get(piece) ?? {
      lines: piece.code.split("\n"),
      runs: code.runsOf(piece),
    };
    known.set(piece, text);
    const row = sourceLine + 1 - piece.codeLine;
    const from = sourceColumn - (piece.margins?.[row] ?? 0);
    return colour(text.lines[row] ?? "", text.runs[row], from, from + length);
  };
}
