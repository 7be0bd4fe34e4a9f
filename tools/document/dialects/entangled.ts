import { languageOf } from "../languages.js";
import type { Header } from "../model.js";
import { isRecord, readYaml } from "../yaml.js";
import { attributeOf, wordsOf, type Fence, type Slip } from "./dialect.js";

/** ```` ```{.ts #name file=path} ```` */
export function readBraces({ info }: Fence): Header | Slip | undefined {
  const match = /^([\w+-]*)\s*\{(.*?)(\}?)$/.exec(info);
  if (!match) return undefined;
  const words = wordsOf(match[2] ?? "");
  const name = words.find((word) => word.startsWith("#"))?.slice(1);
  const attributes = new Map(words.map(attributeOf));
  const file = attributes.get("file");
  if (name === undefined && file === undefined) return undefined;
  if (match[3] === "") return { slip: "the attributes have no closing }" };
  if (name === "" || file === "") {
    return { slip: "write the name right after #, and the path after file=" };
  }
  return header(info, name, file, 0, attributes.get("mode"));
}

const headerLine =
  /^[ \t]*(?:\/\/|#|;+|--|%+|!|\/\*|\(\*|<!--)[ \t]*\| ?(.*?)(?:\*\/|\*\)|-->)?\s*$/;

/** `//| id: name` and `//| file: path` on a fence's first lines. */
export function readComments(fence: Fence): Header | Slip | undefined {
  if (!/^.{1,12}\| ?[\w-]+:/.test(fence.content)) return undefined;
  const lines: string[] = [];
  for (const line of fence.content.split("\n")) {
    const text = headerLine.exec(line)?.[1];
    const shape = lines.length === 0 ? /^[\w-]+:(\s|$)/ : /^([\w-]+:|\s|- )/;
    if (text === undefined || !shape.test(text)) break;
    lines.push(text);
  }
  if (!lines.some((line) => /^(id|file):/.test(line))) return undefined;
  const values = readYaml(lines.join("\n"));
  if (values instanceof Error) {
    return { slip: `the comment header is not YAML: ${values.message}` };
  }
  const { id, file, mode } = isRecord(values) ? values : {};
  if (!isOptionalText(id) || !isOptionalText(file)) {
    return { slip: "the header's id and file must each be one piece of text" };
  }
  const braces = readBraces(fence);
  if (braces && "slip" in braces) return braces;
  const name = id ?? braces?.name;
  return header(
    fence.info,
    name,
    file ?? braces?.file,
    lines.length,
    typeof mode === "string" ? mode : braces?.attributes.get("mode"),
  );
}

function isOptionalText(value: unknown): value is string | undefined {
  return value === undefined || (typeof value === "string" && value !== "");
}

function header(
  info: string,
  name: string | undefined,
  file: string | undefined,
  headerLines: number,
  mode: string | undefined,
): Header {
  const language = /(?:^\{?|[\s{]\.)([\w+-]+)(?![\w+=-])/.exec(info)?.[1];
  return {
    dialect: "entangled",
    language: languageOf(language ?? "", file),
    name: name?.normalize(),
    file,
    attributes: new Map(mode === undefined ? [] : [["mode", mode]]),
    headerLines,
  };
}
