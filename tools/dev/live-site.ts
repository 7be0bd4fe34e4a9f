import { randomUUID } from "node:crypto";
import type { ViteDevServer } from "vite";
import { hasErrors } from "../document/diagnostics.js";
import { devPaths, newsEvent, type News } from "../page/dev/protocol.js";
import { markup, type Html } from "../weave/html.js";
import { proseFaults, type Site } from "../weave/site.js";
import { isWithin } from "../project/disk.js";
import { repeatDroppedChanges, untilFilled } from "../project/watch.js";
import { reportFailure } from "../terminal/failure.js";
import { Checker } from "./checker.js";
import type { LastGood } from "./last-good.js";
import { Mistakes } from "./mistakes.js";
import { ModuleCache } from "./module-cache.js";
import { Programs } from "./programs.js";

/** The checks of types and prose wait until the figures have had their turn. */
const checkDelay = 400;

/** Keeps a site in step with the disk, and tells open pages what has changed. */
export class LiveSite {
  readonly token = randomUUID();
  readonly lastGood: LastGood;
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

  constructor(lastGood: LastGood) {
    this.lastGood = lastGood;
    this.programs = new Programs(lastGood, (faults) =>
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
    this.modules = new ModuleCache(this.lastGood, vite.environments.client);
    repeatDroppedChanges(vite.watcher);
    vite.watcher.on("all", (_, file) => this.changed(file));
    vite.ws.on(newsEvent, () => this.#tell());
    this.changed("");
  }

  changed(file: string): void {
    if (this.#site?.linked.has(file))
      this.#vite?.ws.send({ type: "full-reload" });
    this.#queue = this.#queue
      .then(() => untilFilled(file))
      .then(() => this.#rebuild(file))
      .catch((cause: unknown) => void reportFailure(cause));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      void this.#checkTypes();
      this.#checkProse().catch(reportFailure);
    }, checkDelay);
  }

  async #rebuild(changed: string): Promise<void> {
    const { lastGood, programs } = this;
    const before = lastGood.tangled;
    const isNew = lastGood.refresh(changed);
    const isBroken = hasErrors(lastGood.diagnostics);
    const client = this.#vite?.environments.client;
    const rerun =
      client && !isBroken ? await programs.update(client, before) : [];
    if (isNew) this.#editions++;
    // Before the weave, since a browser takes as long to ask for the page.
    if (isNew || rerun.length > 0) this.#tell(rerun);
    // Any file may be the one that a broken link leads to.
    if (!isBroken) {
      this.#site = lastGood.weave({
        programScript: (entry) => programs.scriptFor(entry),
      });
    }
    const site = isBroken ? undefined : this.#site;
    this.#mistakes.set("documents", [
      ...lastGood.diagnostics,
      ...(site?.diagnostics ?? []),
    ]);
    this.#vite?.watcher.add(
      lastGood.paths.filter((each) => !isWithin(lastGood.project.root, each)),
    );
  }

  async #checkProse(): Promise<void> {
    const site = await this.site();
    const isBroken = hasErrors(this.lastGood.diagnostics);
    const faults = isBroken ? [] : await proseFaults(site);
    if (site === this.#site) this.#mistakes.set("prose", faults);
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
        const isBroken = hasErrors(this.lastGood.diagnostics);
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
