import { panAndZoom, Stage } from "../../../dist/src/index.js";
import { BACKGROUND, blankCanvas, FLAG } from "../drag/scene.js";
import { followWheel, harness } from "./harness.js";

function stageOf(holder, places, draw) {
  const canvas = holder.appendChild(blankCanvas());
  const stage = new Stage(canvas, { background: BACKGROUND, bounds: "none" });
  stage.addAll(places.map(({ x, y }) => ({ x, y, ...FLAG, draw })));
  return stage;
}

export const gestures = harness((...scene) => {
  panAndZoom(stageOf(...scene));
});

export const assigned = harness((...scene) => {
  const stage = stageOf(...scene);
  followWheel((view) => (stage.view = view));
});
