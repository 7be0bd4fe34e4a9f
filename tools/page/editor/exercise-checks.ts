import { element } from "../dom.js";
import type { Output } from "../../tangle/model.js";
import { compileAll } from "./compile.js";
import type { Drafts } from "./drafts.js";
import { haveSameText, type EditedBook } from "./edited-book.js";
import { SandboxFrame } from "./sandbox-frame.js";

interface Verdict {
  readonly solved: boolean;
  readonly text: string;
}

interface Check {
  readonly host: HTMLElement;
  /** The modules that its verdict is about. */
  modules: readonly Output[];
  verdict: Verdict | undefined;
}

/** Runs the checks of this page's exercises, one at a time, and shows how they stand. */
export class ExerciseChecks {
  /** For the panel, since an exercise may be far from the chunk that solves it. */
  readonly summary = element("details", { className: "checks", hidden: true });
  readonly #book: EditedBook;
  readonly #drafts: Drafts;
  readonly #checks: readonly Check[];
  #queue = Promise.resolve();

  constructor(book: EditedBook, drafts: Drafts) {
    this.#drafts = drafts;
    this.#book = book;
    const hosts = document.querySelectorAll<HTMLElement>("exercise-check");
    hosts.forEach((host, i) => (host.id = `woven-check-${i + 1}`));
    this.#checks = Array.from(hosts, (host) => ({
      host,
      modules: this.#book.modulesOf(book.original, host.dataset.entry),
      verdict: undefined,
    }));
  }

  /** Runs each check whose code has changed, and the one that was asked for. */
  update(asked?: HTMLElement): Promise<void> {
    return (this.#queue = this.#queue.then(async () => {
      for (const check of this.#checks)
        await this.#update(check, check.host === asked);
    }));
  }

  async #update(check: Check, isAsked: boolean): Promise<void> {
    const { tangled, original } = this.#book;
    const entry = check.host.dataset.entry;
    const modules = this.#book.modulesOf(tangled, entry);
    if (!isAsked && haveSameText(modules, check.modules)) return;
    check.modules = modules;
    const isUntouched = haveSameText(
      modules,
      this.#book.modulesOf(original, entry),
    );
    check.host.ariaBusy = "true";
    check.verdict =
      isUntouched && !isAsked ? undefined : await this.#run(modules);
    check.host.ariaBusy = null;
    check.host.classList.toggle("solved", check.verdict?.solved === true);
    check.host
      .querySelector("output")
      ?.replaceChildren(check.verdict?.text ?? "");
    this.#summarize();
  }

  async #run(modules: readonly Output[]): Promise<Verdict> {
    const compiled = compileAll(this.#book, this.#book.tangled, modules);
    if (modules.length === 0 || !Array.isArray(compiled))
      return { solved: false, text: "Not yet. The code has an error." };
    const frame = new SandboxFrame(
      this.#book.sources.sandbox,
      "The check of an exercise",
    );
    frame.element.className = "check-frame";
    document.body.append(frame.element);
    const fault = await this.#drafts.whileRunning(
      frame.start({ modules: compiled, isCheck: true }),
    );
    frame.element.remove();
    return fault
      ? {
          solved: false,
          text: `Not yet. ${fault.message.replace(/^Error: /, "")}`,
        }
      : { solved: true, text: "Solved." };
  }

  #summarize(): void {
    const checks = this.#checks;
    const solved = checks.filter(({ verdict }) => verdict?.solved);
    const lines = checks.map(({ host, verdict }) =>
      element(
        "p",
        { className: verdict?.solved ? "solved" : "" },
        element(
          "a",
          { href: `#${host.id}` },
          host.firstChild?.textContent ?? "",
        ),
        ` ${verdict?.text ?? ""}`,
      ),
    );
    const count = `Exercises: ${solved.length} of ${checks.length} solved`;
    this.summary.replaceChildren(element("summary", {}, count), ...lines);
    this.summary.hidden = checks.every(({ verdict }) => !verdict);
  }
}
