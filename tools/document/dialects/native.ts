import { languageOf } from "../languages.js";
import type { Header } from "../model.js";
import {
  attributeOf,
  unquote,
  wordsOf,
  type Fence,
  type Slip,
} from "./dialect.js";

/** ```` ```ts #name file=path ````. An illustration has neither. */
export function readNative({ info }: Fence): Header | Slip {
  const words = wordsOf(info);
  const language = /^#|=/.test(words[0] ?? "#") ? "" : (words.shift() ?? "");
  const names = words.filter((word) => word.startsWith("#"));
  const others = words.filter((word) => !word.startsWith("#"));
  const slip =
    nameSlip(language, names) ?? fileSlip(info) ?? attributeSlip(others);
  if (slip !== undefined) return { slip };
  const attributes = new Map(others.map(attributeOf));
  const file = attributes.get("file");
  return {
    dialect: "native",
    language: languageOf(language, file),
    name: names[0] && unquote(names[0].slice(1)).normalize(),
    file,
    attributes,
    headerLines: 0,
  };
}

function nameSlip(language: string, names: string[]): string | undefined {
  const glued = /^([^#]+)(#.+)$/.exec(language);
  if (glued) {
    return `put a space before the chunk's name: ${glued[1]} ${glued[2]}`;
  }
  if (names[0] === undefined) return undefined;
  if (names.length > 1) {
    return `a chunk has one name, and this has ${names.join(" and ")}`;
  }
  const written = names[0].slice(1);
  const name = unquote(written);
  if (name === "") return "write the chunk's name right after the #: #name";
  if (name === written && name.startsWith('"')) {
    return "the chunk's name has no closing quote";
  }
  if (name === written && /^[“„‘«]/.test(name)) {
    return 'put straight quotes round the name: #"like this"';
  }
  if (/[<>]/.test(name)) return "a chunk's name cannot contain < or >";
  if (name !== name.trim()) {
    return "a chunk's name cannot start or end with a space";
  }
  return undefined;
}

function fileSlip(info: string): string | undefined {
  if (!info.includes("file=")) return undefined;
  if (/^[^\s=]+file=|\s#[^\s"]+file=/.test(info)) {
    return "put a space before file=";
  }
  const split = /(?:^|\s)file=([^\s"'.]+(?: [^\s=#]+)+\.\w+)(?!\S)/.exec(info);
  return split
    ? `put quotes round a path with spaces: file="${split[1]}"`
    : undefined;
}

function attributeSlip(words: string[]): string | undefined {
  if (words.length === 0) return undefined;
  const text = words.join(" ");
  if (/(^| )<<.+>>/.test(text)) return "name a chunk with #name, not <<name>>";
  if (words[0] === "*" || /(^| )[＃♯]/.test(text)) {
    return "start the chunk's name with a plain #: #name, or #*";
  }
  if (words.filter((word) => word.startsWith("file=")).length > 1) {
    return "a fence takes one file=";
  }
  if (/(^| )file=(""|'')?( |$)/.test(text)) {
    return "write the path right after file=";
  }
  if (/(^| )file=("[^"]*|'[^']*)$/.test(text)) {
    return "the path after file= has no closing quote";
  }
  if (/(^| )file=[“„‘«]/.test(text)) {
    return 'put straight quotes round the path: file="like this"';
  }
  if (
    words.includes("file") ||
    /(^| )(?!file=)[Ff](ile|ILE) ?[=:]/.test(text)
  ) {
    return "write file=PATH, in lower case and without spaces";
  }
  return undefined;
}
