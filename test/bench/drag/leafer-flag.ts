import { Rect } from "leafer-ui";
import { drawFlag, FLAG, HEIGHT, WIDTH } from "./scene.js";

/** One node a flag. The fill is what makes Leafer hit-test its inside. */
class Flag extends Rect {
  __draw(canvas) {
    drawFlag(canvas.context);
  }
  __drawFast(canvas) {
    drawFlag(canvas.context);
  }
}

export function flagsAt(places) {
  return places.map(
    ({ x, y }) => new Flag({ x, y, ...FLAG, fill: "red", draggable: true }),
  );
}

/** No cap on the frame rate, which would skip the harness's frames. */
export const config = { width: WIDTH, height: HEIGHT, maxFPS: 0 };
