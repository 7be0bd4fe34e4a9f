import { markup, type Content, type Html } from "./html.js";

/** In CSS pixels. */
const smallestText = 11;

/**
 * A drawing shrinks to fit the page only while its text can be read. On a
 * narrower page it scrolls sideways.
 */
export function legible(shown: Html, svg: string, attributes?: Content): Html {
  const root = /<svg\b[^>]*/.exec(svg)?.[0] ?? "";
  const stated = Number(/\swidth=["']([\d.]+)(px)?["']/.exec(root)?.[1]);
  const box = /viewBox=["']\s*\S+[\s,]+\S+[\s,]+([\d.]+)/.exec(root)?.[1];
  const width = Number(box ?? stated);
  const sizes = Array.from(
    svg.matchAll(
      /font-size(?:=["']|:\s*)([\d.]+)(?:px|["';\s}])|font:[^;}"]*?([\d.]+)px/g,
    ),
    (match) => Number(match[1] ?? match[2]),
  );
  const needed = (width * smallestText) / Math.min(...sizes, 16);
  const least = Math.ceil(Math.min(needed, stated || needed));
  const style = least > 0 && markup` style="--least-width: ${least}px"`;
  return markup`<div class="drawing" tabindex="0"${attributes}${style}>${shown}</div>`;
}
