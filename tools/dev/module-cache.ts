// A figure may import dozens of modules, and asking after each takes longer
// than all else that follows an edit. So each compilation has an address of its
// own, which the browser may keep, and an import map leads to the latest.

import { randomUUID } from "node:crypto";
import type { DevEnvironment, TransformResult } from "vite";
import { idOf } from "../bundle/plugin.js";
import { isWithin, pathFrom } from "../project/disk.js";
import { isScriptPath } from "../document/paths.js";
import { importedFrom } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { Html, markup, urlFrom } from "../weave/html.js";
import { findPrograms } from "../weave/pages/program.js";
import type { LastGood } from "./last-good.js";

interface Compilation {
  readonly url: string;
  readonly result: TransformResult;
}

/** Where Vite serves a tangled module. */
export function moduleUrl({ project }: LastGood, output: Output): string {
  const id = idOf(project, output);
  const path = isWithin(project.root, id)
    ? pathFrom(project.root, id)
    : id.replace(/^\//, "");
  return `/${urlFrom("index.html", path)}`;
}

export class ModuleCache {
  readonly #lastGood: LastGood;
  readonly #vite: DevEnvironment;
  /** By the module's plain address. */
  readonly #latest = new Map<string, Compilation>();

  constructor(lastGood: LastGood, vite: DevEnvironment) {
    this.#lastGood = lastGood;
    this.#vite = vite;
  }

  /** What the page at `path` needs in its head, if it is a program's. */
  async headOf(path: string): Promise<Html | undefined> {
    const { tangled } = this.#lastGood;
    const pages = findPrograms(tangled);
    const entry = tangled.outputs.find((each) => pages.get(each.path) === path);
    if (!entry) return undefined;
    const imports: Record<string, string> = {};
    for (const module of importedFrom(tangled, [entry])) {
      if (!isScriptPath(module.path)) continue;
      const plain = moduleUrl(this.#lastGood, module);
      imports[plain] = (await this.#compile(plain))?.url ?? plain;
    }
    // Addresses are percent-encoded, so none can close the script.
    const map = new Html(JSON.stringify({ imports }));
    const preloads = Object.values(imports).map(
      (url) => markup`<link rel="modulepreload" href="${url}">`,
    );
    return markup`<script type="importmap">${map}</script>${preloads}`;
  }

  /** The script at an address that `headOf` gave, or the newer one in its place. */
  answer(url: string): string | undefined {
    const [plain = "", version] = url.split("?compiled=");
    const { result } = this.#latest.get(plain) ?? {};
    if (version === undefined || !result) return undefined;
    const map = Buffer.from(JSON.stringify(result.map)).toString("base64");
    return `${result.code}\n//# sourceMappingURL=data:application/json;base64,${map}`;
  }

  /** The last good one. A module keeps its address when only its imports change. */
  async #compile(plain: string): Promise<Compilation | undefined> {
    const result = await this.#vite
      .transformRequest(decodeURIComponent(plain))
      .catch(() => null);
    const known = this.#latest.get(plain)?.result;
    if (result && (known?.code !== result.code || known.map !== result.map)) {
      const url = `${plain}?compiled=${randomUUID()}`;
      this.#latest.set(plain, { url, result });
    }
    return this.#latest.get(plain);
  }
}
