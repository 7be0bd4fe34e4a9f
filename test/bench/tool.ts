import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { chunksIn16MB, generateProgram } from "./tool-program.js";
import {
  amount,
  memoryProbe,
  notangle,
  race,
  ratio,
  time,
} from "./tool-timing.js";

export { generateProgram };

const root = resolve(import.meta.dirname, "../..");
const cli = join(root, "dist/tools/cli.cjs");
const chunksIn150kB = 290;

/**
 * Measures the compiled command line, and prints and returns a row for each
 * target. Every run is a new process with an empty output folder, and its
 * result is checked.
 */
export function benchTool() {
  const scratch = fs.mkdtempSync(join(tmpdir(), "literate-bench-"));
  try {
    fs.writeFileSync(join(scratch, "probe.cjs"), memoryProbe);
    const rows = [smallTangle, largeTangle, weaveGrowth, firstChapter].flatMap(
      (measure) => measure(scratch),
    );
    console.table(rows);
    return rows;
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

function smallTangle(scratch) {
  const program = writeProgram(scratch, chunksIn150kB);
  const [ours, bare] = race(
    21,
    () => tangle(scratch, program),
    () => time(process.execPath, ["-e", "0"]),
  );
  return [ratio(`tangle ${program.size} / node -e 0`, ours, bare, "ms", 2.5)];
}

function largeTangle(scratch) {
  const whole = writeProgram(scratch, chunksIn16MB);
  const tenth = writeProgram(scratch, chunksIn16MB / 10);
  const [ours, peer, small] = race(
    5,
    () => tangle(scratch, whole),
    () => notangle(whole),
    () => tangle(scratch, tenth),
  );
  const growth = `tangle ${whole.size} / ${tenth.size}`;
  return [
    ratio(`tangle ${whole.size} / notangle`, ours, peer, "ms", 5),
    amount(`tangle ${whole.size}, peak memory`, ours, "mb", 1024),
    ratio(growth, ours, small, "ms", 11),
    ratio(growth, ours, small, "mb", 11),
  ];
}

function weaveGrowth(scratch) {
  const whole = writeProgram(scratch, chunksIn150kB * 10);
  const tenth = writeProgram(scratch, chunksIn150kB);
  const weave = ({ folder, chunks }) => {
    const { read, ...cost } = literate(scratch, folder, "weave");
    const page = read("part-000.html");
    for (const n of [1, chunks - 1]) {
      assert.ok(page.includes(`id="chunk-part-000-step-${n}"`), `chunk ${n}`);
    }
    return cost;
  };
  const [large, small] = race(
    3,
    () => weave(whole),
    () => weave(tenth),
  );
  const growth = `weave ${whole.size} / ${tenth.size}`;
  return ["ms", "mb"].map((unit) => ratio(growth, large, small, unit, 11));
}

function firstChapter(scratch) {
  const chapter = "literate/drag-and-drop.md";
  const [ours] = race(5, () => {
    const { read, ...cost } = literate(
      scratch,
      root,
      "weave",
      chapter,
      "--force",
    );
    const page = read("drag-and-drop.html");
    assert.ok(page.includes("<iframe"), "figures");
    assert.ok(page.includes("developer.mozilla.org/docs/Web/API"), "types");
    assert.ok(read("run/drag-and-drop.js").includes("pointerdown"), "program");
    return cost;
  });
  return [amount("weave the first chapter", ours, "ms", 3000)];
}

function writeProgram(scratch, chunks) {
  const program = generateProgram({ chunks });
  const text = program.files["part-000.md"];
  const folder = join(scratch, String(chunks));
  fs.mkdirSync(join(folder, "literate"), { recursive: true });
  fs.writeFileSync(join(folder, "literate/part-000.md"), text);
  fs.writeFileSync(join(folder, "program.nw"), program.noweb);
  const size =
    text.length < 1e6
      ? `${Math.round(text.length / 1e3)} kB`
      : `${(text.length / 1e6).toFixed(1)} MB`;
  return { folder, chunks, size, text, module: program.modules["part-000.ts"] };
}

function literate(scratch, cwd, ...args) {
  const out = join(scratch, "out");
  fs.rmSync(out, { recursive: true, force: true });
  const words = ["--require", join(scratch, "probe.cjs"), cli, ...args];
  const cost = time(process.execPath, [...words, "--out", out], { cwd });
  return { ...cost, read: (path) => fs.readFileSync(join(out, path), "utf8") };
}

function tangle(scratch, { folder, text, module }) {
  const { read, ...cost } = literate(scratch, folder, "tangle");
  const link = "//# sourceMappingURL=part-000.ts.map\n";
  assert.ok(read("part-000.ts") === module + link, "the tangled module");
  const lines = module.split("\n");
  const row = lines.findLastIndex((line) => line.includes("function"));
  const column = lines[row].indexOf("function");
  const map = new TraceMap(read("part-000.ts.map"));
  const { line } = originalPositionFor(map, { line: row + 1, column });
  assert.equal(text.split("\n")[line - 1], lines[row].trim());
  return cost;
}
