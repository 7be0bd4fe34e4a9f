import { harness } from "./harness.js";
import { Stage } from "../../../dist/src/index.js";
import { BACKGROUND, blankCanvas, drawFlag, FLAG } from "./scene.js";

export const bench = harness((holder, places) => {
  const canvas = holder.appendChild(blankCanvas());
  const stage = new Stage(canvas, { background: BACKGROUND });
  const { width, height } = FLAG;
  const draw = (context) => drawFlag(context);
  const flags = places.map(({ x, y }) => ({ x, y, width, height, draw }));
  stage.addAll(flags);
  return { dragged: () => flags.at(-1), dispose: () => stage.dispose() };
});
