import { error } from "./diagnostics.js";
import type { Diagnostic } from "./model.js";

export const maxDocumentBytes = 64 * 2 ** 20;

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export interface Decoded {
  /** Without the byte-order mark, and with the file's own line ends. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
}

/** A file's text, or the reason why it cannot be read without guessing. */
export function decode(path: string, bytes: Uint8Array): Decoded | Diagnostic {
  if (bytes.length >= maxDocumentBytes) return tooLarge(path);
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    const options = { fatal: true, ignoreBOM: true };
    text = new TextDecoder(encoding, options).decode(bytes);
  } catch {
    return refuse(
      path,
      textBeforeFault(bytes, encoding),
      `this is not valid ${encoding.toUpperCase()}: the file is damaged or in a legacy code page such as Windows-1252`,
    );
  }
  if (text.includes("\0")) {
    return refuse(
      path,
      text.slice(0, text.indexOf("\0")),
      "this is a NUL character: the file is binary or in UTF-32",
    );
  }
  const byteOrderMark = text.startsWith("\uFEFF");
  return { text: text.slice(Number(byteOrderMark)), encoding, byteOrderMark };
}

export function tooLarge(path: string): Diagnostic {
  return error(
    "limit",
    { path, line: 1, column: 1 },
    "the document reaches the limit of 64 MB; split it into several",
  );
}

/** The bytes of `text` as the file that `like` came from would hold them. */
export function encode(text: string, like: Omit<Decoded, "text">): Uint8Array {
  const marked = like.byteOrderMark ? `\uFEFF${text}` : text;
  if (like.encoding === "utf-8") return new TextEncoder().encode(marked);
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let i = 0; i < marked.length; i++) {
    view.setUint16(i * 2, marked.charCodeAt(i), like.encoding === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}

function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero beside every ASCII character.
  const head = bytes.subarray(0, 1024);
  const zeros = (parity: number): number =>
    head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > head.length / 8) return "utf-16le";
  return zeros(0) > head.length / 8 ? "utf-16be" : "utf-8";
}

function textBeforeFault(bytes: Uint8Array, encoding: Encoding): string {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  // A replacement character may be the author's own, so compare bytes.
  const again = encode(text, { encoding, byteOrderMark: false });
  const fault = bytes.findIndex((byte, i) => byte !== again[i]);
  // Streaming holds back the start of the character that went wrong.
  const before = bytes.subarray(0, fault);
  return new TextDecoder(encoding).decode(before, { stream: true });
}

function refuse(path: string, before: string, cause: string): Diagnostic {
  const lines = before.split(/\r\n?|\n/);
  const column = (lines.at(-1)?.length ?? 0) + 1;
  return error(
    "encoding",
    { path, line: lines.length, column },
    `${cause}; save it as UTF-8`,
  );
}
