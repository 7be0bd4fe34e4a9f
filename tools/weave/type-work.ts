import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { once } from "../document/once.js";
import { isScriptPath, withoutExtension } from "../document/paths.js";
import type { TypeService } from "../language/service.js";
import type { CompilerSettings } from "../page/protocol.js";
import type { Project, ProjectOptions } from "../project/project.js";
import type { Output, Tangled } from "../tangle/model.js";
import type { Made } from "./cache.js";
import { modulesOfFigures } from "./editing.js";
import { pack, packApi, type Packed } from "./knowledge.js";
import { SecondProcess } from "./second-process.js";

/** All that a weave needs TypeScript for. The answers are plain data. */
export interface TypeWork {
  settings(): Promise<CompilerSettings>;
  knowledge(): Promise<Made<Packed>>;
  api(): Promise<Made<string>>;
  /** The script that gives the page's editor its types. */
  editorTypes(): Promise<string>;
}

/** The documents go with the first question, since the disk may have changed. */
export interface TypeQuestion {
  readonly about: keyof TypeWork;
  readonly project?: {
    readonly options: ProjectOptions;
    readonly texts: ReadonlyMap<string, string>;
  };
}

/** With fewer scripts, there is too little else to do in the meantime. */
const worthAProcess = 30;

export function typeWorkHere(
  project: Project,
  tangled: Tangled,
  types?: () => Promise<TypeService>,
): TypeWork {
  const service =
    types ??
    (async (): Promise<TypeService> =>
      (await import("./type-snapshot.js")).serviceOf(project));
  const settings = once(async () =>
    (await import("./compiler-settings.js")).compilerSettingsOf(
      project,
      tangled,
    ),
  );
  return {
    settings,
    knowledge: async () => pack(await service(), findApiEntries(tangled)),
    api: async () => packApi(await service(), findApiEntries(tangled)),
    editorTypes: async () =>
      (await import("./type-snapshot.js")).typesScript(
        await service(),
        modulesOfFigures(project.tangled, (await settings()).aliases),
      ),
  };
}

/** The same in a second process, if that saves time. Stop it when done. */
export function typeWorkApart({
  options,
  tangled,
}: Project): (TypeWork & { stop(): void }) | undefined {
  const scripts = tangled.outputs.filter(({ path }) => isScriptPath(path));
  if (scripts.length < worthAProcess || availableParallelism() < 2)
    return undefined;
  const isSource = import.meta.url.endsWith(".ts");
  const file = `type-process.${isSource ? "ts" : "cjs"}`;
  const child = new SecondProcess<TypeQuestion, never>(
    () =>
      fork(fileURLToPath(new URL(file, import.meta.url)), {
        serialization: "advanced",
      }),
    "the process that reads the types has stopped",
  );
  child.start();
  const texts = new Map(
    tangled.graph.documents.map(({ path, text }) => [path, text]),
  );
  let project: TypeQuestion["project"] = { options, texts };
  const asking = (about: keyof TypeWork) => (): Promise<never> => {
    const answer = child.ask({ about, project });
    project = undefined;
    return answer;
  };
  return {
    settings: asking("settings"),
    knowledge: asking("knowledge"),
    api: asking("api"),
    editorTypes: asking("editorTypes"),
    stop: () => child.stop(),
  };
}

/** The front page's module if it exports anything, else every module that does. */
export function findApiEntries({ outputs }: Tangled): Output[] {
  const modules = outputs.filter(
    ({ kind, path, text, chunk }) =>
      kind !== "figure" &&
      !chunk.document.supporting &&
      isScriptPath(path) &&
      /^export\s(?!\{\})/m.test(text),
  );
  const front = modules.filter(
    ({ path }) => withoutExtension(path) === "index",
  );
  return front.length > 0
    ? front
    : modules.filter(({ path }) => /tsx?$/.test(path));
}
