import {
  eachMapping,
  originalPositionFor,
  TraceMap,
} from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  originOf,
  placesOf,
  spanAt,
  spanCount,
} from "../../tools/tangle/origins.js";
import { sourceMapOf } from "../../tools/tangle/source-map.js";
import { tangle } from "../../tools/tangle/tangle.js";
import { messagesOf, parseAll, tangleAll, textsOf } from "./support.js";

const settings = { seed: 20_230_501, numRuns: 300 };

// A statement is a list of lines. Those marked "|" continue a string, so they
// start at the margin however deep the statement is.
const statements = [
  ["let café = VALUE;"],
  ["f(VALUE, VALUE); // <<c1>> and `"],
  ["const shift = a << 2 >> b, tight = x<<n>>m;"],
  ['say("<<c1>>", \'😀 `\', /["`]/, VALUE);  '],
  ["const page = `<p>", "|  <<c2>> ${VALUE}", "|", "|</p>`;"],
  ["/*", " * ``` <<c1>>", " */"],
  ["# not a heading", "> not a quote", "<!-- not a comment"],
  [""],
];

const { block } = fc.letrec((tie) => ({
  block: fc.array(
    fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...statements),
      fc.record({
        indent: fc.constantFrom("  ", "    ", "\t"),
        body: tie("block"),
      }),
    ),
    { minLength: 1, maxLength: 5 },
  ),
}));

function indented(lines, indent) {
  return lines.map((line) => (/^(\||$)/.test(line) ? line : indent + line));
}

/** The program's lines, with whatever `cut` puts for each run and value. */
function linesOf(nodes, cut) {
  const lines = nodes.flatMap((node) =>
    Array.isArray(node)
      ? cut.lines(node.map((line) => line.replace(/VALUE/g, cut.value)))
      : ["{", ...indented(linesOf(node.body, cut), node.indent), "}"],
  );
  return cut.lines(lines);
}

const containers = [
  (lines) => lines,
  (lines) => lines.map((line) => `> ${line}`),
  (lines) => ["1. item", "", ...lines.map((line) => `   ${line}`)],
  (lines) => ["!!! note", "", ...lines.map((line) => `    ${line}`)],
  (lines) => ["> - item", ">", ...lines.map((line) => `>   ${line}`)],
];

/** Cuts a program into chunks and pieces, and shuffles them over two files. */
function cutUp(nodes, choose) {
  const chunks = [];
  const define = (lines, name = `c${chunks.length}`) => {
    const home = name === "*" ? "a.md" : ["a.md", "b.md"][choose(2)];
    const at = choose(2) ? choose(lines.length) : 0;
    const pieces = at ? [lines.slice(0, at), lines.slice(at)] : [lines];
    chunks.push({ name, home, pieces });
    return `<<${home}::${name}>>`;
  };
  const body = linesOf(nodes, {
    lines: (lines) => (choose(2) ? [define(lines)] : lines),
    value: () => (choose(2) ? define(["42"]) : "42"),
  });
  define([...body, "end();"], "*");

  const files = { "a.md": [], "b.md": [] };
  while (chunks.length > 0) {
    const index = choose(chunks.length);
    const { name, home, pieces } = chunks[index];
    const code = pieces.shift().map((line) => line.replace(/^\|/, ""));
    if (pieces.length === 0) chunks.splice(index, 1);
    const marker = ["````", "~~~"][choose(2)];
    const fence = [`${marker}ts #${name}`, ...code, marker];
    const wrap = containers[choose(containers.length)];
    files[home].push(...wrap(fence), "", "Prose.", "");
  }
  const lineEnd = ["\n", "\r\n"][choose(2)];
  return {
    "a.md": files["a.md"].join(lineEnd),
    "b.md": files["b.md"].join(lineEnd),
  };
}

const books = fc
  .tuple(block, fc.array(fc.nat(), { minLength: 97, maxLength: 97 }))
  .map(([nodes, choices]) => {
    let next = 0;
    const choose = (count) => choices[next++ % choices.length] % count;
    const whole = linesOf(nodes, { lines: (all) => all, value: () => "42" });
    const program = [...whole, "end();\n"].join("\n").replace(/^\|/gm, "");
    return { program, files: cutUp(nodes, choose) };
  });

function lineAt(files, path, line) {
  return files[path].split(/\r?\n/)[line - 1];
}

test("a program that is cut into chunks and shuffled tangles back to itself", () => {
  const property = fc.property(books, ({ program, files }) => {
    const tangled = tangleAll(files);
    expect(messagesOf(tangled)).toEqual([]);
    expect(textsOf(tangled)).toEqual({ "a.ts": program });
  });
  fc.assert(property, settings);
});

test("every span shows the same text in the Markdown and leads back, and they cover the code", () => {
  const property = fc.property(books, ({ files }) => {
    const [output] = tangleAll(files).outputs;
    const lines = output.text.split("\n");
    let covered = "";
    for (let i = 0; i < spanCount(output); i++) {
      const { line, column, length } = spanAt(output, i);
      const text = lines[line].slice(column, column + length);
      const origin = originOf(output, line, column);
      const source = lineAt(files, origin.path, origin.line);
      expect(source.slice(origin.column - 1).slice(0, length)).toBe(text);
      expect(placesOf(output, origin)).toContainEqual({ line, column });
      covered += text;
    }
    expect(covered.replace(/\s/g, "")).toBe(output.text.replace(/\s/g, ""));
  });
  fc.assert(property, settings);
});

test("a source map leads from every word to that word in the Markdown", () => {
  const property = fc.property(books, fc.boolean(), ({ files }, everyToken) => {
    const [output] = tangleAll(files).outputs;
    const lines = output.text.split("\n");
    const map = new TraceMap(sourceMapOf(output, { everyToken }));
    eachMapping(map, (at) => {
      const source = lineAt(files, at.source, at.originalLine);
      const line = lines[at.generatedLine - 1];
      expect(source[at.originalColumn]).toBe(line[at.generatedColumn]);
    });
    lines.forEach((text, row) => {
      for (const { 0: word, index: column } of text.matchAll(/[a-z]\w+/g)) {
        const at = originalPositionFor(map, { line: row + 1, column });
        const rest = lineAt(files, at.source, at.line).slice(at.column);
        expect(everyToken ? rest.slice(0, word.length) : rest).toContain(word);
      }
    });
  });
  fc.assert(property, settings);
});

test("building on an earlier result gives what a fresh tangle gives", () => {
  const property = fc.property(books, fc.nat(), ({ files }, choice) => {
    const before = parseAll(files);
    const previous = tangle(before);
    const path = ["a.md", "b.md"][choice % 2];
    const edits = [
      (text) => text.replaceAll("42", "43"),
      (text) => `Moved down.\n\n${text}`,
      (text) => text.replace("ts #c", "ts #renamed"),
      (text) => `${text}\n~~~ts #a.md::*\nadded();\n~~~\n`,
    ];
    const text = edits[(choice >> 1) % edits.length](files[path]);
    const [edited] = parseAll({ [path]: text });
    const after = before.map((each) => (each.path === path ? edited : each));
    const [built, fresh] = [tangle(after, { previous }), tangle(after)];
    expect(messagesOf(built)).toEqual(messagesOf(fresh));
    expect(textsOf(built)).toEqual(textsOf(fresh));
    expect(built.outputs.map((each) => sourceMapOf(each))).toEqual(
      fresh.outputs.map((each) => sourceMapOf(each)),
    );
  });
  fc.assert(property, settings);
});

test("any jumble of syntax gives outputs or an error inside the document", () => {
  const scraps = fc.constantFrom(
    ...["```", "~~~", "ts ", "#a", "#*", "<<a>>", "<<*>>", "@<<", "file="],
    ...["\n", "\n", "\n```\n", "\n```ts #*\n", "\n```ts #a\n", "> ", "- "],
    ...["\t", "  ", "`", "${", "}", "{", '"', "/*", "\\", "//| id: a", "---"],
    ...["!!! note\n", "![](run:a)", "a.md::", "\r", "\u2028", "\u00A0"],
  );
  const texts = fc.array(scraps, { maxLength: 40, size: "max" });
  const property = fc.property(texts, (parts) => {
    const { graph, outputs, diagnostics } = tangleAll({
      "a.md": parts.join(""),
    });
    const lines = graph.documents[0].text.split("\n");
    for (const { line, column } of diagnostics) {
      expect(column).toBeGreaterThan(0);
      expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
    }
    for (const output of outputs) {
      expect(output.text).toMatch(/^$|[^\n]\n$/);
      expect(sourceMapOf(output).mappings).toMatch(/^[\w+/,;]*$/);
    }
  });
  fc.assert(property, { ...settings, numRuns: 3000 });
});
