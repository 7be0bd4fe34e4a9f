// After Konva's performance tips: one node a flag, no perfect drawing, and a
// layer of its own, with no hit canvas, for the node being dragged.
import { harness } from "./harness.js";
import Konva from "konva";
import { drawFlag, FLAG, HEIGHT, WIDTH } from "./scene.js";

function hitFunc(context, shape) {
  context.beginPath();
  context.rect(0, 0, FLAG.width, FLAG.height);
  context.fillShape(shape);
}

export const bench = harness((container, places) => {
  const stage = new Konva.Stage({ container, width: WIDTH, height: HEIGHT });
  const resting = new Konva.Layer();
  const moving = new Konva.Layer({ listening: false });
  const sceneFunc = (context) => drawFlag(context._context);
  const flags = places.map(
    ({ x, y }) =>
      new Konva.Shape({ x, y, sceneFunc, hitFunc, perfectDrawEnabled: false }),
  );
  // Adding a layer draws it at once, so the next frame need not draw it again.
  Konva.autoDrawEnabled = false;
  for (const flag of flags) resting.add(flag);
  stage.add(resting, moving);
  Konva.autoDrawEnabled = true;
  stage.on("mousedown", ({ target }) => {
    target.moveTo(moving);
    // Events do not bubble through a layer that is not listening.
    target.off("dragend").on("dragend", () => target.moveTo(resting));
    target.startDrag();
  });
  return {
    dragged: () => flags.at(-1).position(),
    dispose: () => stage.destroy(),
  };
});
