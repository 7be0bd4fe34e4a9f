import fc from "fast-check";
import { expect, test } from "vitest";
import { merge } from "../../tools/stitch/merge.js";
import { textsOf } from "../tangle/support.js";
import { stitchAll, tangleSaved } from "./support.js";

const settings = { seed: 13, numRuns: Number(process.env.RUNS ?? 400) };
const indent = fc.constantFrom("", "", "  ", "    ", "\t");
const commonLine = fc.constantFrom("", "}", "  }", "go();", "a << 1;", "é😀");
const awkwardLine = fc.constantFrom(
  "```",
  "~~~",
  "<<c1>>",
  "<<none>>",
  "x(<<c1>>);",
  "@<<c1>>",
  "'<<c1>>';",
  "t = `a\n  b\nc`;",
  "> - # ",
);

/** A tree of chunks, each used once, whose fences stand in lists and quotes. */
const program = fc
  .record({
    language: fc.constantFrom("ts", "txt"),
    lineEnd: fc.constantFrom("\n", "\r\n"),
    chunks: fc.array(
      fc.record({
        parent: fc.nat(),
        at: fc.nat(),
        indent,
        inline: fc.nat(4).map((n) => n === 0),
        lines: fc.array(fc.option(commonLine, { freq: 2 }), { maxLength: 4 }),
        cut: fc.nat(6),
        margin: fc.constantFrom("", "", "> ", "  "),
      }),
      { minLength: 1, maxLength: 7 },
    ),
  })
  .map(({ language, lineEnd, chunks }) => {
    const codes = chunks.map(({ lines }, n) => [
      `first${n}();`,
      ...lines.map((line, i) => line ?? `line${n}_${i}();`),
      `last${n}()`,
    ]);
    chunks.forEach(({ parent, at, indent, inline }, n) => {
      if (n === 0) return;
      const code = codes[parent % n];
      const reference = inline ? `use${n}(<<c${n}>>);` : `<<c${n}>>`;
      code.splice(at % (code.length + 1), 0, indent + reference);
    });
    const fences = chunks.flatMap(({ cut, margin }, n) =>
      [codes[n].slice(0, cut), codes[n].slice(cut)].map((code) =>
        [
          `\`\`\`${language} #c${n}${n === 0 ? " file=out" : ""}`,
          ...code,
          "```",
        ]
          .map((line) => `${margin}${line}\n`)
          .join(""),
      ),
    );
    return fences.join("\nProse.\n\n").replaceAll("\n", lineEnd);
  });

const edit = fc.record({
  kind: fc.constantFrom("insert", "delete", "replace", "append"),
  at: fc.nat(),
  line: fc.oneof(
    commonLine,
    awkwardLine,
    fc.nat().map((n) => `new${n}();`),
  ),
});

function edited(text, edits) {
  const lines = text.split("\n").slice(0, -1);
  for (const { kind, at, line } of edits) {
    const row = at % (lines.length || 1);
    const old = lines[row] ?? "";
    const indented = line && /^\s*/.exec(old)[0] + line;
    if (kind === "append") lines[row] = `${old}; more()`;
    else if (kind === "delete") lines.splice(row, 1);
    else lines.splice(row, kind === "insert" ? 0 : 1, indented);
  }
  return `${lines.join("\n")}\n`.replace(/\n+$/, "\n").replace(/^\n$/, "");
}

const outputOf = (text) => textsOf(tangleSaved({ "a.md": text })).out;
const stitched = (text, out) => stitchAll({ "a.md": text }, { out });

/** All but the code: prose, headers, references and line ends. */
function frameOf(text) {
  const [document] = tangleSaved({ "a.md": text }).graph.documents;
  const lines = text.split("\n");
  for (const { line, endLine } of document.pieces.toReversed()) {
    lines.splice(line, endLine - line - 1);
  }
  const { chunks } = tangleSaved({ "a.md": text }).graph;
  return {
    prose: lines.join("\n").replace(/`{3,}/g, "```"),
    references: chunks.map((c) => c.references.map((r) => r.target.name)),
    lineEnds: new Set(text.match(/\r?\n/g)),
  };
}

test("with no edit, the Markdown keeps every byte", () => {
  fc.assert(
    fc.property(program, (text) => {
      const checkout = outputOf(text).replaceAll("\n", "\r\n");
      expect(stitched(text, checkout)).toMatchObject({
        files: { "a.md": text },
        messages: [],
      });
    }),
    settings,
  );
});

test("a stitch tangles to the edited file, and changes only code", () => {
  let refusals = 0;
  fc.assert(
    fc.property(program, fc.array(edit, { maxLength: 4 }), (text, edits) => {
      const wanted = edited(outputOf(text), edits);
      const { files, refused, messages } = stitched(text, wanted);
      const result = files["a.md"];
      if (refused) {
        refusals++;
        if (process.env.WHY) console.log(messages[0].replace(/\d+/g, "N"));
        expect(result).toBe(text);
        return;
      }
      expect(outputOf(result)).toBe(wanted);
      expect(frameOf(result)).toEqual(frameOf(text));
      expect(stitched(result, wanted).files["a.md"]).toBe(result);
    }),
    settings,
  );
  // Some random edits do delete a reference, or run over a seam.
  expect(refusals).toBeLessThan(settings.numRuns / 4);
});

test("an edit of one word is never refused, and disjoint edits commute", () => {
  fc.assert(
    fc.property(program, fc.nat(), fc.nat(), (text, one, other) => {
      const base = outputOf(text);
      const words = base.match(/(first|line|last|use)[\d_]+\(/g);
      const [a, b] = [one, other].map((n) => words[n % words.length]);
      fc.pre(a !== b);
      const rename = (word) => (out) => out.replace(word, `x${word}`);
      const step = (before, word) =>
        stitched(before, rename(word)).files["a.md"];
      const both = rename(a)(rename(b)(text));
      expect(step(step(text, a), b)).toBe(both);
      expect(step(step(text, b), a)).toBe(both);

      const sameLine = base
        .split("\n")
        .some((line) => line.includes(a) && line.includes(b));
      fc.pre(!sameLine);
      const halfway = step(text, a);
      const merged = merge(base, rename(b)(base), outputOf(halfway));
      expect(stitched(halfway, merged).files["a.md"]).toBe(both);
    }),
    settings,
  );
});
