// After Konva's performance tips: no listening, and no perfect drawing.
import Konva from "konva";
import { FLAG, HEIGHT, WIDTH } from "../drag/scene.js";
import { followWheel, harness } from "./harness.js";

function layerOf(container, places, draw) {
  const stage = new Konva.Stage({ container, width: WIDTH, height: HEIGHT });
  const layer = new Konva.Layer({ listening: false });
  const sceneFunc = (context) => draw(context._context);
  const looks = { ...FLAG, sceneFunc, perfectDrawEnabled: false };
  for (const { x, y } of places) layer.add(new Konva.Shape({ x, y, ...looks }));
  stage.add(layer);
  followWheel(({ x, y, zoom }) => {
    stage.setAttrs({ x: -x * zoom, y: -y * zoom, scaleX: zoom, scaleY: zoom });
  });
  return layer;
}

export const plain = harness((...scene) => void layerOf(...scene));

/** A cached layer stays blurred. Dropping the cache is its quickest cure. */
export const cached = harness((...scene) => {
  const layer = layerOf(...scene);
  layer.cache();
  return () => layer.clearCache().batchDraw();
});
