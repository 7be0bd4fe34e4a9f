import { randomUUID } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import type { ViteDevServer } from "vite";
import { hasErrors } from "../../document/diagnostics.js";
import { isMarkdownPath } from "../../document/paths.js";
import { devPaths, newsEvent, type News } from "../../page/dev/protocol.js";
import { markup, type Html } from "../../weave/html.js";
import type { Site } from "../../weave/site.js";
import { look } from "../disk.js";
import { reportFailure } from "../shell/failure.js";
import { Checker } from "./checker.js";
import type { Edition } from "./edition.js";
import { Mistakes } from "./mistakes.js";
import { ModuleCache } from "./module-cache.js";
import { Programs } from "./programs.js";

/**
 * The watcher drops a change that comes within 50 ms of another, so there is a
 * second look. It and the type check wait until the figures have had their turn.
 */
const settling = 250;

/** Most editors empty a file before they write it, and that is no mistake to report. */
async function untilFilled(file: string): Promise<void> {
  if (!isMarkdownPath(file)) return;
  const deadline = performance.now() + settling;
  while (look(file)?.size === 0 && performance.now() < deadline) await pause(2);
}

/** Keeps a site in step with the disk, and tells open pages what has changed. */
export class LiveSite {
  readonly token = randomUUID();
  readonly edition: Edition;
  readonly checker = new Checker();
  readonly programs: Programs;
  modules: ModuleCache | undefined;
  readonly #mistakes = new Mistakes(() => this.#tell());
  #vite: ViteDevServer | undefined;
  #site: Site | undefined;
  #queue = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #isChecking = false;
  #needsCheck = false;
  #editions = 0;

  constructor(edition: Edition) {
    this.edition = edition;
    this.programs = new Programs(edition, (faults) =>
      this.#mistakes.set("modules", faults),
    );
  }

  /** Once every change seen so far is in it. None until there is a good one. */
  async site(): Promise<Site | undefined> {
    await this.#queue;
    return this.#site;
  }

  /** What makes a page follow this server. The browser keeps it for one run. */
  get script(): Html {
    return markup`<script defer src="${devPaths.script}?${performance.timeOrigin}" data-token="${this.token}" data-edition="${this.#editions}"></script>`;
  }

  follow(vite: ViteDevServer): void {
    this.#vite = vite;
    this.modules = new ModuleCache(this.edition, vite.environments.client);
    vite.watcher.on("all", (_, file) => this.changed(file));
    vite.ws.on(newsEvent, () => this.#tell());
    this.changed("");
  }

  changed(file: string): void {
    this.edition.forget(file);
    if (this.#site?.linked.has(file))
      this.#vite?.ws.send({ type: "full-reload" });
    this.#queue = this.#queue.then(() => untilFilled(file));
    this.#refresh(true);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#refresh(false);
      void this.#checkTypes();
    }, settling);
  }

  #refresh(mayMendLinks: boolean): void {
    this.#queue = this.#queue
      .then(() => this.#rebuild(mayMendLinks))
      .catch((cause: unknown) => void reportFailure(cause));
  }

  async #rebuild(mayMendLinks: boolean): Promise<void> {
    const { edition, programs } = this;
    const before = edition.tangled;
    const isNew = await edition.refresh();
    const isBroken = hasErrors(edition.diagnostics);
    const client = this.#vite?.environments.client;
    const rerun =
      client && !isBroken ? await programs.update(client, before) : [];
    if (isNew) this.#editions++;
    // Before the weave, since a browser takes as long to ask for the page.
    if (isNew || rerun.length > 0) this.#tell(rerun);
    if (isNew || (mayMendLinks && !isBroken)) {
      this.#site = edition.weave({
        programScript: (entry) => programs.scriptFor(entry),
      });
    }
    const site = isBroken ? undefined : this.#site;
    this.#mistakes.set("documents", [
      ...edition.diagnostics,
      ...(site?.diagnostics ?? []),
      ...(site?.linkFaults ?? []),
    ]);
    this.#vite?.watcher.add(
      edition.paths.filter((each) => !each.startsWith(edition.root)),
    );
  }

  /** However many edits come during a check, one more check follows it. */
  async #checkTypes(): Promise<void> {
    this.#needsCheck = true;
    if (this.#isChecking) return;
    this.#isChecking = true;
    while (this.#needsCheck) {
      this.#needsCheck = false;
      try {
        const errors = await this.checker.errors();
        // After a chunk error, the last good edition's lines are out of date.
        const isBroken = hasErrors(this.edition.diagnostics);
        if (!this.#needsCheck)
          this.#mistakes.set("types", isBroken ? [] : errors);
      } catch (cause) {
        reportFailure(cause);
      }
    }
    this.#isChecking = false;
  }

  #tell(rerun: readonly string[] = []): void {
    const news: News = {
      edition: this.#editions,
      rerun,
      mistakes: this.#mistakes.list,
    };
    this.#vite?.ws.send(newsEvent, news);
  }
}
