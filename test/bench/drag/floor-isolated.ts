// The floor, but giving each flag its own origin and drawing state, as every
// library does. It shows how much of a first paint that alone costs.
import { harness } from "./harness.js";
import { bare } from "./bare.js";
import { drawAll, drawFlag } from "./scene.js";

function drawIsolated(places) {
  const context = drawAll([]).getContext("2d")!;
  for (const { x, y } of places) {
    context.save();
    context.translate(x, y);
    drawFlag(context);
    context.restore();
  }
  return context.canvas;
}

export const bench = harness(bare(drawIsolated));
