import { blankCanvas, drawFlag } from "./scene.js";

/** No hit test and no scene: each move copies a bitmap and draws one flag. */
export const bare = (paintBitmap) => (holder, places) => {
  const canvas = holder.appendChild(blankCanvas());
  const context = canvas.getContext("2d")!;
  const bitmap = paintBitmap(places.slice(0, -1));
  let flag = { ...places.at(-1) };
  const paint = () => {
    context.drawImage(bitmap, 0, 0);
    drawFlag(context, flag.x, flag.y);
  };
  canvas.onpointermove = ({ clientX, clientY }) => {
    flag = { x: clientX - 12, y: clientY - 8 };
    paint();
  };
  paint();
  return { dragged: () => flag, dispose: () => canvas.remove() };
};
