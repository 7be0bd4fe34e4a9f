import type { Output } from "../tangle/model.js";
import { spanAt, spanCount, type Span } from "../tangle/origins.js";

export function spansOf(output: Output): Span[] {
  return Array.from({ length: spanCount(output) }, (_, i) => spanAt(output, i));
}
