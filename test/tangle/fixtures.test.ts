import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { messagesOf, tangleAll, textsOf } from "./support.js";

// A fixture file is a list of cases:
//
//   ==== what the case shows
//   <--- a.md           a document, in the order given
//   ---> a.ts           an output; all must be listed
//   ---> messages       the diagnostics; none are expected without this
//
// "·" stands for a blank at the end of a line, and "⇥" for a tab.
const folder = new URL("fixtures/", import.meta.url);

function readCase(text) {
  const [title, ...sections] = text.split(/^(?=<--- |---> )/m);
  const files = { "<---": {}, "--->": {} };
  for (const section of sections) {
    const [, arrow, path, body] = /^(\S+) (.+)\n([^]*)/.exec(section);
    const plain = body.replaceAll("·", " ").replaceAll("⇥", "\t");
    files[arrow][path] = plain.replace(/\n+$/, "\n").replace(/^\n$/, "");
  }
  const { messages = "", ...outputs } = files["--->"];
  return { title: title.trim(), documents: files["<---"], outputs, messages };
}

describe.each(readdirSync(folder))("%s", (name) => {
  const text = readFileSync(new URL(name, folder), "utf8");
  const cases = text
    .split(/^==== /m)
    .slice(1)
    .map(readCase);
  test.each(cases.map((each) => [each.title, each]))("%s", (_, each) => {
    const tangled = tangleAll(each.documents);
    expect(messagesOf(tangled)).toEqual(each.messages.split("\n").slice(0, -1));
    expect(textsOf(tangled)).toEqual(each.outputs);
  });
});
