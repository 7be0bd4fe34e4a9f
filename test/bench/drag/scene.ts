export const WIDTH = 1280;
export const HEIGHT = 720;
export const FLAG = { width: 24, height: 16 };
export const BACKGROUND = "lightblue";

/** Seeded places. The last flag, which is on top, is the one to drag. */
export function scatter(count, width = WIDTH, height = HEIGHT) {
  let seed = 2024;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const places = Array.from({ length: count - 1 }, () => ({
    x: random() * (width - FLAG.width),
    y: random() * (height - FLAG.height),
  }));
  return [...places, { x: 300, y: 200 }];
}

export function drawFlag(context, x = 0, y = 0) {
  context.fillStyle = "darkmagenta";
  context.fillRect(x, y, FLAG.width, FLAG.height);
  context.fillStyle = "yellow";
  context.beginPath();
  context.arc(x + 12, y + 8, 4.8, 0, 2 * Math.PI);
  context.fill();
}

export function blankCanvas() {
  const canvas = document.createElement("canvas");
  return Object.assign(canvas, { width: WIDTH, height: HEIGHT });
}

/** The bare drawing loop. */
export function drawAll(places, { x, y, zoom } = { x: 0, y: 0, zoom: 1 }) {
  const context = blankCanvas().getContext("2d")!;
  context.fillStyle = BACKGROUND;
  context.fillRect(0, 0, WIDTH, HEIGHT);
  context.setTransform(zoom, 0, 0, zoom, -x * zoom, -y * zoom);
  for (const { x, y } of places) drawFlag(context, x, y);
  context.resetTransform();
  return context.canvas;
}

function pixelsOf(canvas) {
  return canvas.getContext("2d").getImageData(0, 0, WIDTH, HEIGHT).data;
}

/** Edges may be smoothed differently; a flag out of place may not pass. */
export function checkPicture(canvases, wanted, when) {
  const seen = drawAll([]);
  for (const canvas of canvases) seen.getContext("2d")!.drawImage(canvas, 0, 0);
  const [actual, expected] = [seen, wanted].map(pixelsOf);
  const wrong = actual.filter((n, i) => Math.abs(n - expected[i]) > 100).length;
  if (wrong > 10) throw new Error(`${wrong} wrong colour values ${when}`);
}
