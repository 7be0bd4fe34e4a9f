import { formatPosition } from "../../tools/document/diagnostics.js";
import { parseDocument } from "../../tools/document/parse.js";
import { tangle } from "../../tools/tangle/tangle.js";

export function parseAll(files, options = {}) {
  return Object.entries(files).map(([path, text]) =>
    parseDocument({ path, name: path, text }, options),
  );
}

export function tangleAll(files, options = {}) {
  return tangle(parseAll(files, options), options);
}

export function textsOf({ outputs }) {
  return Object.fromEntries(outputs.map(({ path, text }) => [path, text]));
}

export function messagesOf({ diagnostics }) {
  return diagnostics.map(
    (each) => `${formatPosition(each)}: ${each.severity}: ${each.message}`,
  );
}

export function fence(info, ...lines) {
  return ["```" + info, ...lines, "```", "", ""].join("\n");
}
