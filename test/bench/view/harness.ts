// Runs in the page, on the browser's own clock. A contender is a function that
// shows flags at `places` in `holder`, draws each with `draw`, and follows the
// wheel. It may return a function to call when the wheel stops.
import { checkPicture, drawAll, drawFlag, scatter } from "../drag/scene.js";

const holder = document.querySelector("div")!;
const canvases = () => [...holder.querySelectorAll("canvas")];

const FRAMES = 60;
/** A contender that takes this many milliseconds is spared the other frames. */
const PATIENCE = 1500;
/** With no flag drawn for this long, the picture is as good as it will get. */
const QUIET = 400;

/** One turn of the wheel a frame. The zoom goes out to 0.74, and in to 1.35. */
const TURNS = {
  pan: () => ({ deltaX: 8.5, deltaY: 4.25 }),
  zoom: (frame) => ({ ctrlKey: true, deltaY: frame < FRAMES / 2 ? 1 : -2 }),
};

/** Gives the view that the library's `panAndZoom` would, after each turn. */
export function followWheel(show) {
  let view = { x: 0, y: 0, zoom: 1 };
  holder.addEventListener("wheel", (event) => {
    const { ctrlKey, deltaX, deltaY, clientX, clientY } = event;
    const zoom = view.zoom * (ctrlKey ? Math.exp(-deltaY / 100) : 1);
    const [byX, byY] = ctrlKey ? [0, 0] : [deltaX, deltaY];
    view = {
      x: view.x + clientX / view.zoom + (byX - clientX) / zoom,
      y: view.y + clientY / view.zoom + (byY - clientY) / zoom,
      zoom,
    };
    show(view);
  });
}

/** Waits until a frame is over, makes the browser rasterise it, and says when. */
async function endOfFrame() {
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  for (const canvas of canvases()) {
    canvas.getContext("2d")!.getImageData(0, 0, 1, 1);
  }
  return performance.now();
}

export function harness(contender) {
  let drawn = 0;
  let view;
  const draw = (context) => {
    drawn++;
    drawFlag(context);
  };

  /** The times at which frames ended, until one after which nothing is drawn. */
  async function settle(ends) {
    let last = ends.length;
    while (ends.at(-1) - ends[last - 1] < QUIET) {
      drawn = 0;
      ends.push(await endOfFrame());
      if (drawn > 0) last = ends.length;
    }
    return ends.slice(0, last);
  }

  async function time(motion, rest) {
    const ends = [await endOfFrame()];
    let lastTurn;
    while (ends.length <= FRAMES && ends.at(-1) - ends[0] < PATIENCE) {
      const at = { bubbles: true, clientX: 640, clientY: 360 };
      const init = { ...at, ...TURNS[motion](ends.length - 1) };
      lastTurn = performance.now();
      canvases().at(-1)!.dispatchEvent(new WheelEvent("wheel", init));
      ends.push(await endOfFrame());
    }
    const frame = (ends.at(-1) - ends[0]) / (ends.length - 1);
    rest?.();
    const all = await settle(ends);
    const longest = Math.max(...all.slice(1).map((end, n) => end - all[n]));
    return { frame, longest, sharp: all.at(-1) - lastTurn };
  }

  return {
    async measure(count, motion) {
      const places = scatter(count, 1920, 1080);
      followWheel((next) => (view = next));
      const rest = contender(holder, places, draw);
      await settle([await endOfFrame()]);
      // Time for work that a library puts off, such as filling an index.
      await new Promise((done) => setTimeout(done, count / 100));
      const times = await time(motion, rest);
      checkPicture(canvases(), drawAll(places, view), `after the ${motion}`);
      return times;
    },
  };
}
