import type { DevEnvironment } from "vite";
import type { Diagnostic } from "../document/model.js";
import { importedFrom } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { explain } from "../bundle/errors.js";
import { idOf } from "../bundle/plugin.js";
import { Html, markup } from "../weave/html.js";
import { findPrograms } from "../weave/pages/program.js";
import type { LastGood } from "./last-good.js";
import { moduleUrl } from "./module-cache.js";

/** The browser programs, which Vite serves a module at a time from memory. */
export class Programs {
  readonly #lastGood: LastGood;
  readonly #onFaults: (faults: Diagnostic[]) => void;
  /** Why Vite cannot serve a module, by the module's path. */
  readonly #faults = new Map<string, Diagnostic[]>();
  #noted: Diagnostic[] = [];

  constructor(lastGood: LastGood, onFaults: (faults: Diagnostic[]) => void) {
    this.#lastGood = lastGood;
    this.#onFaults = onFaults;
  }

  /** Takes what our plugin says is wrong with the module that is being compiled. */
  note(faults: readonly Diagnostic[]): void {
    this.#noted.push(...faults);
  }

  /** An import, because a `src` would not go through the page's import map. */
  scriptFor(entry: Output): string {
    const address = new Html(JSON.stringify(moduleUrl(this.#lastGood, entry)));
    return markup`<script type="module" data-entry="${entry.path}">import ${address};</script>`
      .source;
  }

  /** Tells Vite what has changed. Returns the entries that should run again. */
  async update(vite: DevEnvironment, before: Tangled): Promise<string[]> {
    const { tangled } = this.#lastGood;
    const texts = new Map(before.outputs.map(({ path, text }) => [path, text]));
    const kept = new Set(before.outputs.map(({ spans }) => spans));
    const changed = new Set<Output>();
    for (const output of tangled.outputs) {
      const { path, text, spans } = output;
      if (texts.get(path) !== text) changed.add(output);
      texts.delete(path);
      // The same text may come from other lines now, and so need another map.
      if (!kept.has(spans)) this.#invalidate(vite, output);
    }
    for (const old of before.outputs)
      if (texts.has(old.path)) this.#invalidate(vite, old);

    const programs = findPrograms(tangled);
    const affected = tangled.outputs
      .filter(({ path }) => programs.has(path))
      .map((entry) => ({
        entry,
        modules: [...importedFrom(tangled, [entry])],
      }));
    const used = new Set(affected.flatMap(({ modules }) => modules));
    const failed = new Set(this.#faults.keys());
    const suspects = [...used].filter(
      (each) =>
        (before.outputs.length > 0 && changed.has(each)) ||
        failed.has(each.path),
    );
    this.#faults.clear();
    for (const module of suspects) await this.#compile(vite, module);
    this.#onFaults([...this.#faults.values()].flat());
    // A figure keeps its last good program until the new one compiles.
    return affected
      .filter(({ modules }) =>
        modules.some((each) => changed.has(each) || failed.has(each.path)),
      )
      .filter(
        ({ modules }) => !modules.some(({ path }) => this.#faults.has(path)),
      )
      .map(({ entry }) => entry.path);
  }

  async #compile(vite: DevEnvironment, module: Output): Promise<void> {
    this.#noted = [];
    try {
      await vite.transformRequest(
        decodeURIComponent(moduleUrl(this.#lastGood, module)),
      );
    } catch (cause) {
      const faults =
        this.#noted.length > 0
          ? this.#noted
          : explain(this.#lastGood.project, cause, module);
      this.#faults.set(module.path, faults);
    }
  }

  #invalidate({ moduleGraph }: DevEnvironment, output: Output): void {
    const modules = moduleGraph.getModulesByFile(
      idOf(this.#lastGood.project, output),
    );
    for (const module of modules ?? []) moduleGraph.invalidateModule(module);
  }
}
