import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import ts from "typescript";

const root = resolve(import.meta.dirname, "../..");

export const book = {
  folder: root,
  at: (path) => join(root, path),
  read: (path) => readFileSync(join(root, path), "utf8"),
};

/**
 * The names in dist/src, each with its place in the Markdown. The places come
 * from the source maps, and not from the code that the server uses.
 */
export function tangledBook() {
  const config = ts.getParsedCommandLineOfConfigFile(
    join(root, "tsconfig.json"),
    {},
    ts.sys,
  );
  const sources = new Map();
  const sourceOf = (file) => {
    if (!sources.has(file)) {
      const map = ts.sys.readFile(`${file}.map`);
      const text = readFileSync(file, "utf8");
      const parsed = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
      sources.set(file, { parsed, map: map && new TraceMap(map) });
    }
    return sources.get(file);
  };
  const pathOf = (file) => relative(root, file).replaceAll("\\", "/");

  function originOf(file, offset) {
    const { parsed, map } = sourceOf(file);
    const position = parsed.getLineAndCharacterOfPosition(offset);
    if (!map) return { path: pathOf(file), position };
    const [start, source, line, column] = decodedMappings(map)[
      position.line
    ].findLast(([start]) => start <= position.character);
    return {
      path: pathOf(resolve(dirname(file), map.sources[source])),
      position: { line, character: column + position.character - start },
    };
  }

  const byPlace = new Map();
  for (const file of config.fileNames) {
    const { parsed } = sourceOf(file);
    parsed.forEachChild(function visit(node) {
      if (!ts.isMemberName(node)) return node.forEachChild(visit);
      const offset = node.getStart(parsed);
      const origin = originOf(file, offset);
      const key = JSON.stringify(origin);
      // A name in a shared chunk has no one answer to compare with.
      byPlace.set(key, byPlace.has(key) ? [] : [{ file, offset, ...origin }]);
    });
  }
  return { config, names: [...byPlace.values()].flat(), originOf };
}
