import type { Dialect, Fence, Slip } from "./dialects/dialect.js";
import { readBraces, readComments } from "./dialects/entangled.js";
import { readNative } from "./dialects/native.js";
import type { Header } from "./model.js";

/** Tried in order, for a fence that the native syntax does not name. */
const foreignDialects: readonly Dialect[] = [readComments, readBraces];

export function readHeader({ info, content }: Fence): Header | Slip {
  // Editors and web pages slip in zero-width spaces, which \s does not match.
  const fence = { info: info.replace(/[\u200B\u2060]/g, "").trim(), content };
  const native = readNative(fence);
  const inBraces = /^[\w+-]*\s*\{/.test(fence.info);
  if (!inBraces && ("slip" in native || isChunk(native))) return native;
  for (const read of foreignDialects) {
    const header = read(fence);
    if (header) return header;
  }
  return native;
}

export function isChunk(header: Header): boolean {
  return header.name !== undefined || header.file !== undefined;
}
