import { spawn } from "node:child_process";
import { sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import type { Token } from "markdown-it";
import { error } from "../document/diagnostics.js";
import { figureIn } from "../document/figures.js";
import type { Diagnostic, FigureRequest } from "../document/model.js";
import type { Project } from "../project/project.js";
import { importedFrom } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import type { Chapter } from "./book.js";
import type { Ending } from "./output-process.js";

/** What the program of an `output:` figure printed, and why it failed if it did. */
export interface Printout {
  readonly text: string;
  readonly faults: readonly Diagnostic[];
}

export type Printouts = ReadonlyMap<Token, Printout>;

const defaultSeconds = 30;
const mostBytes = 100_000;

/** Runs programs one after another. Kept between edits, it reruns only what changed. */
export class OutputRunner {
  /** By the output's path: the last run that went well, and all the code in it. */
  readonly #last = new Map<string, { code: string; printout: Printout }>();

  async runAll(
    project: Project,
    tangled: Tangled,
    { document, outline }: Chapter,
  ): Promise<Printouts> {
    const printouts = new Map<Token, Printout>();
    for (const { token } of outline.mentions) {
      const figure = figureIn(token);
      if (figure?.kind !== "output") continue;
      const request = document.figures.find(
        ({ kind, name }) => kind === figure.kind && name === figure.name,
      );
      const path = request && tangled.figures.get(request);
      const entry = tangled.outputs.find((each) => each.path === path);
      if (!request || !entry) continue;
      const code = Array.from(
        importedFrom(tangled, [entry]),
        ({ text }) => text,
      ).join("\0");
      const last = this.#last.get(entry.path);
      const stated = /\btimeout=([\d.]+)/.exec(
        String(token.attrGet("title")),
      )?.[1];
      const printout =
        last?.code === code
          ? last.printout
          : await run(
              project,
              entry,
              request,
              Number(stated) || defaultSeconds,
            );
      if (printout.faults.length === 0)
        this.#last.set(entry.path, { code, printout });
      printouts.set(token, printout);
    }
    return printouts;
  }
}

async function run(
  project: Project,
  entry: Output,
  at: FigureRequest,
  seconds: number,
): Promise<Printout> {
  const isSource = import.meta.url.endsWith(".ts");
  const file = new URL(
    `output-process.${isSource ? "ts" : "cjs"}`,
    import.meta.url,
  );
  const words = [
    fileURLToPath(file),
    JSON.stringify([project.options, entry.path]),
  ];
  const child = spawn(
    process.execPath,
    [...(isSource ? process.execArgv : []), ...words],
    {
      cwd: project.root,
      env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
      stdio: ["ignore", "pipe", "pipe", "pipe"],
    },
  );
  let limit: string | undefined;
  const stop = (why: string): void => {
    limit ??= why;
    child.kill("SIGKILL");
    // A process that it started may still hold the pipes.
    for (const stream of child.stdio) stream?.destroy();
  };
  const printed: Buffer[] = [];
  let size = 0;
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (bytes: Buffer) => {
      size += bytes.length;
      if (size <= mostBytes) printed.push(bytes);
      else stop(`printed more than ${mostBytes / 1000} kB`);
    });
  }
  const told: Buffer[] = [];
  child.stdio[3]?.on("data", (bytes: Buffer) => told.push(bytes));
  const timer = setTimeout(
    () =>
      stop(
        `did not end within ${seconds} s; add "timeout=${seconds * 2}" to the figure to allow more`,
      ),
    Math.min(seconds * 1000, 2 ** 31 - 1),
  );
  const status = await new Promise<number | string | null>(
    (resolve, reject) => {
      child
        .on("error", reject)
        .on("close", (code, signal) => resolve(code ?? signal));
    },
  ).finally(() => clearTimeout(timer));

  const text = stripVTControlCharacters(Buffer.concat(printed).toString());
  const failure = (why: string): Printout => ({
    text,
    faults: [error("output-failed", at, `<<${at.name}>> ${why}`)],
  });
  if (limit) return failure(limit);
  if (status === 0) return { text, faults: [] };
  const { diagnostics, stack } = JSON.parse(
    Buffer.concat(told).toString() || "{}",
  ) as Ending;
  if (diagnostics) return { text: "", faults: diagnostics };
  if (stack) return { text: "", faults: [thrown(project, stack, at)] };
  const lastLines = text.trimEnd().split("\n").slice(-5).join("\n");
  return failure(
    `ended with status ${status}${lastLines && `, after printing:\n${lastLines}`}`,
  );
}

/** At the innermost line of Markdown, with the frames of the user's own code. */
function thrown(
  { root, tangled }: Project,
  stack: string,
  at: FigureRequest,
): Diagnostic {
  const tool = new URL("..", import.meta.url);
  const isOurs = (line: string): boolean =>
    /^\s+at /.test(line) &&
    ["node:", "/tsx/", tool.href, fileURLToPath(tool)].some((each) =>
      line.includes(each),
    );
  const lines = stack
    .split("\n")
    .filter((line) => !isOurs(line))
    .map((line) =>
      line
        .replaceAll(`${pathToFileURL(root).href}/`, "")
        .replaceAll(root + sep, ""),
    );
  const [place] = lines.flatMap((text) => {
    const [, file = "", line, column] =
      /^\s+at (?:.*? \()?(.+):(\d+):(\d+)\)?$/.exec(text) ?? [];
    const path = file.replaceAll(sep, "/");
    const isDocument = tangled.graph.documents.some(
      (each) => each.path === path,
    );
    return isDocument
      ? { path, line: Number(line), column: Number(column) }
      : [];
  });
  return error(
    "output-failed",
    place ?? at,
    `<<${at.name}>> threw ${lines.join("\n")}`,
  );
}
