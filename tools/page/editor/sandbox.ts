// Runs in the sandboxed frame: a small module loader for edited programs.

import "../frame.js";
import {
  loopGuard,
  type CompiledModule,
  type Place,
  type ReadRequest,
  type RunRequest,
  type SandboxMessage,
} from "./sandbox-protocol.js";

type Body = (
  require: (specifier: string) => unknown,
  exports: object,
  importMeta: object,
) => Promise<void>;

const longestTurn = 2500;
const scripts = new Map<string, string>();
const bodies = new Map<string, Body>();
const loaded = new Map<string, unknown>();
const packageLoaders = new Map<string, () => Promise<object>>();
let afterInput = false;
let turns = 0;
let busySince: number | undefined;
let stopped = false;

/** A timer runs only when the program has given the browser its turn. */
function guard(): void {
  if (!stopped && ++turns % 64 !== 0) return;
  if (busySince === undefined) {
    busySince = performance.now();
    setTimeout(() => {
      busySince = undefined;
      stopped = false;
    });
  }
  stopped = performance.now() - busySince > longestTurn;
  if (stopped)
    throw new RangeError("This loop does not seem to end, so it was stopped.");
}

function post(message: SandboxMessage): void {
  parent.postMessage(message, "*");
}

function report(cause: unknown, fallback = ""): void {
  const stack = cause instanceof Error ? (cause.stack ?? "") : "";
  const places = Array.from(
    `${stack}\n${fallback}`.matchAll(/woven:\/\/\/(\S+?):(\d+):\d+/g),
    ([, path = "", line]): Place => ({
      path: decodeURIComponent(path),
      line: Number(line),
    }),
  );
  const message = String(cause).replace(
    /Failed to execute 'append' on 'Element': /,
    "",
  );
  post({ woven: "fault", message, places, afterInput });
}

/** Through a script element, which unlike eval gives a syntax error's line. */
function evaluate(script: string): void {
  document.head.append(
    Object.assign(document.createElement("script"), { textContent: script }),
  );
}

/** Has the browser read a module, without running it. Says whether it could. */
function define({ path, script }: CompiledModule): boolean {
  if (scripts.get(path) !== script) {
    scripts.set(path, script);
    bodies.delete(path);
    evaluate(
      `wovenBodies.set(${JSON.stringify(path)}, async function (require, exports, importMeta) {${script}\n});\n//# sourceURL=woven:///${encodeURIComponent(path)}`,
    );
  }
  return bodies.has(path);
}

async function load(
  id: string,
  modules: readonly CompiledModule[],
): Promise<void> {
  if (loaded.has(id)) return;
  const module = modules.find(({ path }) => path === id);
  if (!module) {
    const namespace = await packageLoaders.get(id)?.();
    if (namespace) loaded.set(id, { ...namespace, __esModule: true });
    return;
  }
  const exports = {};
  loaded.set(id, exports);
  // Imports finish before the body starts, so that any of them may await.
  for (const imported of Object.values(module.imports))
    await load(imported, modules);
  const require = (specifier: string): unknown => {
    const found = loaded.get(module.imports[specifier] ?? "");
    if (found) return found;
    throw new Error(
      `Cannot import "${specifier}": edited code can use only the book's modules and the packages they use.`,
    );
  };
  await bodies.get(id)?.(require, exports, { url: location.href, env: {} });
}

async function run({ modules, packages, isCheck }: RunRequest): Promise<void> {
  if (isCheck) renounceFocus();
  evaluate(packages.script);
  document.head
    .appendChild(document.createElement("style"))
    .append(packages.css);
  // The error event has already told why not.
  if (!modules.every(define)) return;
  const entry = modules[0]?.path ?? "";
  await load(entry, modules);
  if (isCheck) await callCheck(loaded.get(entry) as { default?: unknown });
  post({ woven: "started" });
}

/** For browsers that do not know the policy that the frame has against this. */
function renounceFocus(): void {
  HTMLElement.prototype.focus = (): void => undefined;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its `this`
  const { showModal } = HTMLDialogElement.prototype;
  HTMLDialogElement.prototype.showModal = function (): void {
    this.inert = true;
    showModal.call(this);
    this.inert = false;
  };
}

function callCheck(module: { default?: unknown }): unknown {
  if (typeof module.default === "function")
    return (module.default as () => unknown)();
  throw new TypeError("A check's default export must be a function.");
}

Object.assign(globalThis, {
  [loopGuard]: guard,
  wovenBodies: bodies,
  wovenImports: packageLoaders,
});
for (const type of ["pointerdown", "keydown"])
  addEventListener(type, () => (afterInput = true), true);
addEventListener("error", ({ error, message, filename, lineno }) => {
  if (!message.startsWith("ResizeObserver"))
    report(error ?? message, `${filename}:${lineno}:0`);
});
addEventListener("unhandledrejection", ({ reason }) => report(reason));
addEventListener(
  "message",
  ({ source, data }: MessageEvent<RunRequest | ReadRequest | null>) => {
    if (source !== parent) return;
    if (data?.woven === "read") data.modules.forEach(define);
    if (data?.woven === "run") run(data).catch(report);
  },
);
addEventListener("load", () => post({ woven: "waiting" }));
