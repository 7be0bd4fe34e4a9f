import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fence, messagesOf, textsOf } from "../tangle/support.js";
import { open } from "./support.js";

// Generated projects, each with the files and modes that Entangled 2.4.3 made
// of it with `annotation = "naked"`.
const recorded = JSON.parse(
  readFileSync(new URL("fixtures/entangled.json", import.meta.url), "utf8"),
);

const tangled = (files, paths = ["lit"]) =>
  open(files, { paths }).model.tangled;
const settings = (...lines) => ['version = "2.4"', ...lines].join("\n");

test.each(recorded.map((each, i) => [i, each]))(
  "project %i gives Entangled's files",
  (_, { files, made, modes }) => {
    const result = tangled(files);
    expect(
      messagesOf(result).filter((each) => each.includes(": error:")),
    ).toEqual([]);
    expect(textsOf(result)).toEqual(made);
    const withMode = result.outputs.filter(({ mode }) => mode !== undefined);
    expect(
      Object.fromEntries(withMode.map(({ path, mode }) => [path, mode])),
    ).toEqual(modes);
  },
);

test("one document of several gets the others' lines, in Entangled's order", () => {
  const files = {
    "entangled.toml": settings(),
    "docs/b.md": fence("{.python file=both.py}", "b"),
    "a.md": fence("{.python file=both.py}", "a"),
  };
  expect(textsOf(tangled(files, ["docs/b.md"]))).toEqual({
    "both.py": "a\nb\n",
  });
});

test("markers of the project's own are followed", () => {
  const files = {
    "entangled.toml": settings(
      "[markers]",
      "open = '^(?P<indent>\\s*):::(?P<properties>.+)$'",
      "close = '^(?P<indent>\\s*):::$'",
    ),
    "lit/a.md": "::: python file=a.py\none\n:::\n",
  };
  expect(textsOf(tangled(files))).toEqual({ "a.py": "one\n" });
});

test("a fence that Entangled would not read is pointed out", () => {
  const files = {
    "entangled.toml": settings(),
    "lit/a.md": fence("python", "#| file: a.py", "one"),
  };
  expect(messagesOf(tangled(files))).toEqual([
    "lit/a.md:1:1: warning: under this project's settings Entangled does not read this fence, so it is not a chunk",
  ]);
});

test("our own chunks stay ours in a project of Entangled's", () => {
  const files = {
    "entangled.toml": settings(),
    "lit/a.md": fence("ts #*", "f(<<shared>>);") + fence("{.js #shared}", "1"),
  };
  expect(textsOf(tangled(files))).toEqual({ "a.ts": "f(1);\n" });
});

test.each([
  [
    'hooks = ["mine"]',
    "2:1: error: hooks names mine, a hook that literate does not support",
  ],
  ['style = "plain"', '2:1: error: style must be "default" or "basic"'],
  [
    "markers = { open = '(?i)\\Abegin', close = 'end' }",
    "2:1: error: markers has a pattern for open in a syntax that only Python reads, which literate does not support",
  ],
])("%s is refused by name", (line, message) => {
  const files = { "entangled.toml": settings(line), "lit/a.md": "" };
  expect(messagesOf(tangled(files))).toEqual([`entangled.toml:${message}`]);
});
