import { gzipSync } from "node:zlib";
import { launchChromium } from "../browser/chromium.js";
import { bundle } from "../browser/support.js";
import { median } from "./tool-timing.js";

const CONTENDERS = {
  ours: "ours",
  floor: "floor",
  "floor, isolated": "floor-isolated",
  Konva: "konva",
  Leafer: "leafer",
  "Leafer, drag layer": "leafer-layered",
};
const PEERS = ["Konva", "Leafer", "Leafer, drag layer"];
const SMALLEST_APPS = {
  ours: "test/drag/smallest-app.ts",
  Konva: "test/bench/drag/smallest-konva.ts",
  Leafer: "test/bench/drag/smallest-leafer.ts",
};
const COUNTS = [1000, 10_000, 100_000];
const GESTURES = 3;

export const rounded = (number) => Number(number.toPrecision(3));

/** Runs `use` on a fresh page that holds one contender. */
export async function inPage(browser, script, use) {
  const viewport = { width: 1280, height: 720 };
  const page = await browser.newPage({ viewport });
  try {
    await page.setContent(
      `<body style="margin:0"><div style="width:1280px;height:720px"></div>`,
    );
    await page.addScriptTag({ content: script });
    return await use(page);
  } finally {
    await page.close();
  }
}

/** Contenders take turns, so that a slow spell of the machine hits them all. */
async function timeGestures(browser, scripts, count, rounds) {
  const runs = Object.fromEntries(Object.keys(scripts).map((n) => [n, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, script] of Object.entries(scripts)) {
      const run = await inPage(browser, script, (page) =>
        page.evaluate(`contender.bench.measure(${count}, ${GESTURES})`),
      ).catch((cause) => {
        throw new Error(`${name} failed with ${count} flags`, { cause });
      });
      runs[name].push(run);
    }
  }
  return Object.fromEntries(
    Object.entries(runs).map(([name, list]) => [name, mediansOf(list)]),
  );
}

function mediansOf(runs) {
  const samples = runs.flatMap((run) => run.samples);
  const of = (list, key) => rounded(median(list.map((item) => item[key])));
  return {
    "first paint": of(runs, "firstPaint"),
    "pick up": of(samples, "pickUp"),
    step: of(samples, "step"),
    drop: of(samples, "drop"),
    gesture: of(samples, "gesture"),
  };
}

function relative({ ours, ...others }) {
  const ratios = (times) =>
    Object.entries(times).map(([key, time]) => [
      key,
      rounded(time / ours[key]),
    ]);
  return Object.fromEntries(
    Object.entries(others).map(([name, times]) => [
      name,
      Object.fromEntries(ratios(times)),
    ]),
  );
}

/** What 100 rounds leave behind, once 300 others have warmed the code. */
async function heapGrowth(page) {
  const session = await page.context().newCDPSession(page);
  const after = async (rounds) => {
    await page.evaluate(`contender.bench.createAndDispose(${rounds})`);
    await session.send("HeapProfiler.collectGarbage");
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    return { usedSize, ...(await session.send("Memory.getDOMCounters")) };
  };
  const [warm, end] = [await after(300), await after(100)];
  return {
    "heap kB": rounded((end.usedSize - warm.usedSize) / 1000),
    nodes: end.nodes - warm.nodes,
    listeners: end.jsEventListeners - warm.jsEventListeners,
  };
}

export async function mapValues(object, change) {
  const result = {};
  for (const [key, value] of Object.entries(object)) {
    result[key] = await change(value, key);
  }
  return result;
}

async function gzippedKilobytes(path) {
  const code = await bundle(path, "app", { minify: true });
  return gzipSync(code, { level: 9 }).length / 1000;
}

function verdicts(times, sizes, heaps) {
  const rows = {};
  const row = (measure, value, sign, limit) => {
    const met = sign === "≥" ? value >= limit : value <= limit;
    const target = `${sign} ${limit}`;
    rows[measure] = { value: Number(value.toPrecision(4)), target, met };
  };
  const ratio = (count, key, a, b) =>
    times[count][a][key] / times[count][b][key];
  for (const [count, least] of [
    [10_000, 5],
    [100_000, 25],
  ]) {
    const lead = (peer) => ratio(count, "gesture", peer, "ours");
    const fastest = Math.min(...PEERS.map(lead));
    row(`gesture, ${count}: fastest peer / ours`, fastest, "≥", least);
  }
  for (const count of COUNTS) {
    const step = ratio(count, "step", "ours", "floor");
    row(`step, ${count}: ours / floor`, step, "≤", 2);
  }
  const paint = ratio(100_000, "first paint", "ours", "floor");
  row("first paint, 100000: ours / floor", paint, "≤", 1.25);
  row("smallest app, kB", sizes.ours, "≤", sizes.Konva / 2);
  const { "heap kB": heap, nodes, listeners } = heaps.ours;
  // One stage kept alive is about 30 kB. Less is the engine's compiled code.
  row("heap growth in 100 rounds, kB", heap, "≤", 20);
  row("nodes and listeners left", nodes + listeners, "≤", 0);
  return rows;
}

export function print(title, table) {
  console.log(`\n${title}`);
  console.table(table);
}

/** Measures dragging against Konva, Leafer and a bare loop, and prints it. */
export async function benchDragging({ rounds = 3 } = {}) {
  const scripts = await mapValues(CONTENDERS, (file) =>
    bundle(`test/bench/drag/${file}.ts`, "contender", { minify: true }),
  );
  const sizes = await mapValues(SMALLEST_APPS, gzippedKilobytes);
  const browser = await launchChromium();
  try {
    console.log(`Dragging, in Chromium ${browser.version()}`);
    const times = {};
    for (const count of COUNTS) {
      times[count] = await timeGestures(browser, scripts, count, rounds);
      print(`${count} flags: medians, in ms`, times[count]);
      print(`${count} flags: as multiples of ours`, relative(times[count]));
    }
    const heaps = await mapValues(SMALLEST_APPS, (_, name) =>
      inPage(browser, scripts[name], heapGrowth),
    );
    print("Growth over 100 rounds of create, drag and dispose", heaps);
    print("Smallest draggable app, minified and gzipped, in kB", sizes);
    print("Targets", verdicts(times, sizes, heaps));
  } finally {
    await browser.close();
  }
}
