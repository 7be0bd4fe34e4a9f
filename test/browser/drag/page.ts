// Runs in the page, and gives tests the library and a few props as globals.
import * as library from "../../../dist/src/index.js";
import { drawFish, fishOutline } from "../../../dist/src/pictures.js";

const EVENTS = "start move drop cancel enter over leave click confine";

/** A plain box, 60 by 40 unless told otherwise. Its name is its colour. */
function box(name, x, y, more?) {
  const draw = function (context) {
    context.fillStyle = this.name;
    context.fillRect(0, 0, this.width, this.height);
  };
  return { name, x, y, width: 60, height: 40, draw, ...more };
}

function fish(x, y) {
  return box("salmon", x, y, {
    width: 100,
    height: 50,
    draw: (context) => drawFish(context, 100, 50, "salmon"),
    contains: (point) => library.insidePath(fishOutline(100, 50), point),
  });
}

/** Makes `stage`, with `navy` and `yellow` on it, and notes events in `log`. */
function start(canvas, options?) {
  const stage = new library.Stage(canvas, {
    background: "lightblue",
    ...options,
  });
  const navy = stage.add(box("navy", 40, 40));
  const yellow = stage.add(box("yellow", 240, 40));
  const log = [];
  for (const type of EVENTS.split(" ")) {
    stage.on(type, ({ shape, target, reason }) => {
      const words = [type, shape?.name, target?.name, reason];
      log.push(words.filter(Boolean).join(" "));
    });
  }
  Object.assign(window, { canvas, stage, navy, yellow, log });
}

Object.assign(window, { library, box, fish, start });
