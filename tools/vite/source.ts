import { dirname, resolve } from "node:path";
import { pathFrom } from "../commands/disk.js";
import type { Output, Tangled } from "../tangle/model.js";
import {
  hasSourceMap,
  sourceMapOf,
  type SourceMap,
} from "../tangle/source-map.js";

export interface ModuleSource {
  readonly code: string;
  readonly map?: SourceMap;
}

/** An output as the module `id`, with a map that Vite can build on. */
export function sourceOf(
  { root, tangled }: { root: string; tangled: Tangled },
  output: Output,
  id: string,
): ModuleSource {
  if (!hasSourceMap(output.path)) return { code: output.text };
  const map = sourceMapOf(output, {
    everyToken: true,
    embed: tangled.graph.documents,
    sourceName: (path) => pathFrom(dirname(id), resolve(root, path)),
  });
  return { code: output.text, map };
}
