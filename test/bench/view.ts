import { launchChromium } from "../browser/chromium.js";
import { bundle } from "../browser/support.js";
import { inPage, mapValues, print, rounded } from "./drag.js";
import { median } from "./tool-timing.js";

/** Each contender's module in view/, and its export. */
const CONTENDERS = {
  ours: ["ours", "gestures"],
  "ours, stage.view": ["ours", "assigned"],
  Konva: ["konva", "plain"],
  "Konva, cached": ["konva", "cached"],
  Leafer: ["leafer", "plain"],
};

/** One contender's figures for a pan and for a zoom, each on a fresh page. */
async function timeMotions(browser, { script, name }, count) {
  const times = {};
  for (const motion of ["pan", "zoom"]) {
    const { frame, longest, sharp } = await inPage(browser, script, (page) =>
      page.evaluate(`contender.${name}.measure(${count}, "${motion}")`),
    );
    times[`${motion}: frame`] = frame;
    times[`${motion}: longest`] = longest;
    times[`${motion}: until sharp`] = sharp;
  }
  return times;
}

/** Contenders take turns, so that a slow spell of the machine hits them all. */
async function timeAll(browser, contenders, count, rounds) {
  const runs = [];
  while (runs.length < rounds) {
    const run = await mapValues(contenders, (contender, title) =>
      timeMotions(browser, contender, count).catch((cause) => {
        throw new Error(`${title} failed with ${count} flags`, { cause });
      }),
    );
    runs.push(run);
  }
  return mapValues(runs[0], (times, title) =>
    mapValues(times, (_, key) =>
      rounded(median(runs.map((run) => run[title][key]))),
    ),
  );
}

/** Measures panning and zooming against Konva and Leafer, and prints it. */
export async function benchView({
  counts = [10_000, 100_000],
  rounds = 1,
} = {}) {
  const contenders = await mapValues(CONTENDERS, async ([file, name]) => {
    const path = `test/bench/view/${file}.ts`;
    return { name, script: await bundle(path, "contender", { minify: true }) };
  });
  const browser = await launchChromium();
  try {
    console.log(`Panning and zooming, in Chromium ${browser.version()}`);
    for (const count of counts) {
      const times = await timeAll(browser, contenders, count, rounds);
      print(`${count} flags: in ms`, times);
      const cached = times["Konva, cached"];
      const ratios = await mapValues(times, (row) => ({
        pan: rounded(row["pan: frame"] / cached["pan: frame"]),
        zoom: rounded(row["zoom: frame"] / cached["zoom: frame"]),
      }));
      print(`${count} flags: a frame, against Konva's cached layer`, ratios);
    }
  } finally {
    await browser.close();
  }
}
