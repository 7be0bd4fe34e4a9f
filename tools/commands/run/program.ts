import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isScriptPath } from "../../document/paths.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { sourceMapOf } from "../../tangle/source-map.js";
import type { Module, Program } from "./hooks.js";

/** Where a module is taken to lie. No such file is written. */
export function fileOf(base: string, { path }: Output): string {
  // tsx keeps a source map only for what it compiles, which .js is not.
  return resolve(base, path.replace(/\.[cm]?js$/, ".jsx"));
}

export function programOf({ outputs, graph }: Tangled, base: string): Program {
  const modules = new Map<string, Module>();
  const aliases = new Map<string, string>();
  for (const output of outputs) {
    const { path, text, kind, chunk } = output;
    if (!isScriptPath(path) && !path.endsWith(".json")) continue;
    const url = urlOf(fileOf(base, output));
    const document = urlOf(chunk.document.path);
    const compiled = path.replace(/\.([cm]?)tsx?$/, ".$1js");
    aliases.set(url, url);
    aliases.set(urlOf(resolve(base, compiled)), url);
    if (kind === "main") aliases.set(document, url);
    if (!isScriptPath(path)) {
      modules.set(url, { format: "json", source: text, document });
      continue;
    }
    const map = sourceMapOf(output, {
      everyToken: true,
      embed: graph.documents,
      sourceName: urlOf,
    });
    const data = Buffer.from(JSON.stringify(map)).toString("base64");
    const source = `${text}//# sourceMappingURL=data:application/json;base64,${data}\n`;
    modules.set(url, { format: "module", source, document });
  }
  return { modules, aliases };
}

function urlOf(file: string): string {
  return pathToFileURL(file).href;
}
