// Runs in the page. A contender is a function that shows flags at `places`
// in `holder`, and returns `{ dragged, dispose }`.
import { runFrame } from "./clock.js";
import { checkPicture, drawAll, scatter } from "./scene.js";

const STEPS = 60;
const holder = document.querySelector("div")!;
const canvases = () => [...holder.querySelectorAll("canvas")];
const pause = (ms) => new Promise((done) => setTimeout(done, ms));

/** Runs a frame, and makes the browser rasterise what was drawn in it. */
function show() {
  runFrame();
  for (const canvas of canvases()) {
    canvas.getContext("2d")!.getImageData(0, 0, 1, 1);
  }
}

/** Sends both events that a mouse would, since Konva listens to both. */
function send(type, { x, y }) {
  const init = {
    bubbles: true,
    cancelable: true,
    clientX: x + 12,
    clientY: y + 8,
    buttons: type === "up" ? 0 : 1,
  };
  const pointer = { pointerId: 1, pointerType: "mouse", isPrimary: true };
  const target = canvases().at(-1)!;
  target.dispatchEvent(
    new PointerEvent(`pointer${type}`, { ...init, ...pointer }),
  );
  target.dispatchEvent(new MouseEvent(`mouse${type}`, init));
  show();
}

function timed(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Pick-up includes the first move, where most libraries begin the drag. */
function gesture(places, direction, inMidDrag?) {
  const flag = places.at(-1);
  const step = () => {
    flag.x += 7 * direction;
    flag.y += 4 * direction;
    send("move", flag);
  };
  const pickUp = timed(() => {
    send("down", flag);
    step();
  });
  const steps = timed(() => {
    for (let n = 0; n < STEPS; n++) step();
  });
  inMidDrag?.();
  const drop = timed(() => send("up", flag));
  return { pickUp, step: steps / STEPS, drop, gesture: pickUp + steps + drop };
}

function checkFlags(places, when) {
  checkPicture(canvases(), drawAll(places), when);
}

function checkPlace({ x, y }, flag) {
  if (x === flag.x && y === flag.y) return;
  throw new Error(`The flag is at ${x}, ${y}, not ${flag.x}, ${flag.y}`);
}

export function harness(contender) {
  return {
    async measure(count, gestures) {
      const places = scatter(count);
      let scene;
      const firstPaint = timed(() => {
        scene = contender(holder, places);
        show();
      });
      // The first gesture is checked in mid-drag, and warms up the rest.
      await pause(100);
      gesture(places, 1, () => checkFlags(places, "in mid-drag"));
      const samples = [];
      for (let n = 0; n < gestures; n++) {
        await pause(350);
        samples.push(gesture(places, n % 2 ? 1 : -1));
        checkPlace(scene.dragged(), places.at(-1));
      }
      checkFlags(places, "after the drop");
      return { firstPaint, samples };
    },

    async createAndDispose(rounds) {
      for (let n = 0; n < rounds; n++) {
        const places = scatter(200);
        const scene = contender(holder, places);
        show();
        const flag = places.at(-1)!;
        send("down", flag);
        send("move", { x: flag.x + 20, y: flag.y });
        send("up", { x: flag.x + 20, y: flag.y });
        scene.dispose();
        holder.replaceChildren();
        await pause(0);
        runFrame();
      }
      await pause(500);
      runFrame();
    },
  };
}
