import { stitch } from "../../tools/stitch/stitch.js";
import { parseDocument } from "../../tools/document/parse.js";
import { tangle } from "../../tools/tangle/tangle.js";
import { messagesOf } from "../tangle/support.js";

export function tangleSaved(files) {
  const documents = Object.entries(files).map(([path, text]) => {
    const saved = { text, encoding: "utf-8", byteOrderMark: false };
    return parseDocument({ path, name: path, text, saved });
  });
  return tangle(documents);
}

/** Stitches `edits`, each a text or a function of the old one, by output path. */
export function stitchAll(files, edits) {
  const tangled = tangleSaved(files);
  const edited = Object.entries(edits).map(([path, edit]) => {
    const output = tangled.outputs.find((each) => each.path === path);
    return [output, typeof edit === "string" ? edit : edit(output.text)];
  });
  const result = stitch(tangled, new Map(edited));
  return {
    files: { ...files, ...Object.fromEntries(result.documents) },
    messages: messagesOf(result),
    refused: result.diagnostics.some(({ severity }) => severity === "error"),
  };
}
