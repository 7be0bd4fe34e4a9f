import { Leafer, Rect } from "leafer-ui";
import { config } from "../drag/leafer-flag.js";
import { FLAG } from "../drag/scene.js";
import { followWheel, harness } from "./harness.js";

export const plain = harness((view, places, draw) => {
  class Flag extends Rect {
    __draw(canvas) {
      draw(canvas.context);
    }
    __drawFast(canvas) {
      draw(canvas.context);
    }
  }
  const leafer = new Leafer({ view, ...config, start: false });
  for (const { x, y } of places) {
    leafer.add(new Flag({ x, y, ...FLAG, fill: "red" }));
  }
  leafer.start();
  followWheel(({ x, y, zoom }) => {
    leafer.set({ x: -x * zoom, y: -y * zoom, scaleX: zoom, scaleY: zoom });
  });
});
