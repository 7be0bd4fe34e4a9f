// Runs in the page. Frames and time are the test's own: each shape "takes"
// 0.02 ms to draw, so slices fall in the same places on any machine.
import "./page.js";

const due = new Map();
let [lastId, now] = [0, 0];
const realFrame = requestAnimationFrame;

/** Runs one frame, and returns how many shapes were drawn in it. */
function frame() {
  const began = (now += 16);
  for (const [id, callback] of [...due]) if (due.delete(id)) callback(now);
  return Math.round((now - began) / 0.02);
}

/** Runs frames until none is asked for, and returns each one's count. */
function rest() {
  const counts = [];
  while (due.size > 0 && counts.length < 1000) counts.push(frame());
  return counts;
}

function disc(context) {
  now += 0.02;
  context.fillStyle = this.name;
  context.arc(6, 6, 6, 0, 2 * Math.PI);
  context.fill();
}

/** A stage of translucent discs, a quarter of them in view, in no order of depth. */
async function crowd(count, options?) {
  window.canvas = document.querySelector("canvas");
  window.stage = new library.Stage(canvas, { bounds: "none", ...options });
  await new Promise((done) => realFrame(() => realFrame(done)));
  window.requestAnimationFrame = (callback) => {
    due.set(++lastId, callback);
    return lastId;
  };
  window.cancelAnimationFrame = (id) => void due.delete(id);
  performance.now = () => now;
  let seed = 7;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const one = (_, n) =>
    box(`hsl(${n} 80% 50% / 0.8)`, random() * 800 - 200, random() * 600 - 150, {
      width: 12,
      height: 12,
      z: random(),
      draw: disc,
    });
  stage.addAll(Array.from({ length: count }, one));
  stage.flush();
}

function pixels() {
  const { width, height } = canvas;
  const image = canvas.getContext("2d").getImageData(0, 0, width, height);
  return new Uint32Array(image.data.buffer);
}

/** How many pixels differ from a full repaint, which this leaves on show. */
function wrongPixels() {
  const seen = pixels();
  stage.refresh();
  stage.flush();
  const wanted = pixels();
  return seen.filter((pixel, at) => pixel !== wanted[at]).length;
}

function colorAt(point) {
  const { x, y } = stage.toCanvas(point);
  const scale = devicePixelRatio;
  const context = canvas.getContext("2d");
  return context.getImageData(x * scale, y * scale, 1, 1).data.join();
}

/** Moves the view by a step, about the canvas's middle, and runs a frame. */
function step({ x = 0, y = 0, zoom = 1 }) {
  library.zoomAt(stage, stage.view.zoom * zoom);
  const { view } = stage;
  stage.view = { ...view, x: view.x + x, y: view.y + y };
  return frame();
}

const steps = (count, by) => Array.from({ length: count }, () => step(by));

Object.assign(window, { crowd, frame, rest, step, steps });
Object.assign(window, { pixels, wrongPixels, colorAt });
