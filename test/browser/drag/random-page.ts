// Runs in the page, and plays the sequences that the property tests make up.
import { placeOf } from "../../../dist/src/drag/cages.js";
import "./page.js";

/** Curves, text, strokes, shadows and transparency: all that smoothing tints. */
const LOOKS = [
  function (context) {
    context.fillStyle = "rgb(200 0 80 / 0.6)";
    context.fillRect(0, 0, this.width, this.height);
  },
  function (context) {
    const [x, y] = [this.width / 2, this.height / 2];
    context.ellipse(x, y, x, y, 0, 0, 2 * Math.PI);
    context.fillStyle = "gold";
    context.fill();
    context.lineWidth = 3;
    context.stroke();
  },
  function (context) {
    context.scale(this.width / 100, this.height / 50);
    fish(0, 0).draw(context);
  },
  function (context) {
    context.shadowColor = "black";
    context.shadowBlur = 1;
    context.font = `${this.height}px serif`;
    context.fillText("on", 0, this.height * 0.8, this.width);
  },
];

function make({ look, takes, ...rest }) {
  const accepts = takes === undefined ? undefined : () => takes;
  return { ...rest, accepts, draw: LOOKS[look], overhang: look === 3 ? 8 : 2 };
}

const nth = (n) => stage.shapes[n % stage.shapes.length];
const pointers = new Map();

/** Pointer 1 is the mouse, and the others are fingers. */
function point(type, pointerId, place = pointers.get(pointerId), more?) {
  const down = type === "down" || (type === "move" && pointers.has(pointerId));
  if (!place) return;
  if (down) pointers.set(pointerId, place);
  else pointers.delete(pointerId);
  const event = new PointerEvent(`pointer${type}`, {
    bubbles: true,
    pointerId,
    pointerType: pointerId === 1 ? "mouse" : "touch",
    clientX: place.x,
    clientY: place.y,
    buttons: down ? 1 : 0,
    ...more,
  });
  canvas.dispatchEvent(event);
}

const ACTIONS = {
  add: (shape) => stage.add(make(shape)),
  remove: (n) => nth(n) && stage.remove(nth(n)),
  update: (n, changes) => nth(n) && stage.update(nth(n), changes),
  restack: (n, way) => nth(n) && stage[way]([nth(n)]),
  select: (list) => stage.select(list.map(nth)),
  view: (view) => (stage.view = view),
  clear: () => stage.clear(),
  cancel: () => stage.cancel(),
  configure: (options) => stage.configure(options),
  nudgeMany(by) {
    for (let n = 0; n < 150 && nth(n); n++) {
      stage.update(nth(n), { x: nth(n).x + by });
    }
  },
  onShape(type, id, n, shiftKey) {
    if (!nth(n)) return;
    const { x, y, width, height } = nth(n);
    const middle = { x: x + width / 2, y: y + height / 2 };
    point(type, id, stage.toCanvas(middle), { shiftKey });
  },
  /** Pulls from where a handle of the first selected shape would be. */
  onHandle(id, facing, to) {
    if (stage.selection.size === 0) stage.select([nth(0)]);
    const [shape] = stage.selection;
    if (!shape) return;
    const gap = (facing.y < -1 ? 26 : 3) / stage.view.zoom;
    const side = { x: facing.x, y: Math.sign(facing.y) };
    const place = placeOf(
      { ...shape, rotation: shape.rotation ?? 0 },
      side,
      gap,
    );
    point("down", id, stage.toCanvas(place));
    point("move", id, to);
  },
  point,
  key(key, shiftKey) {
    const init = { key, shiftKey, bubbles: true, cancelable: true };
    canvas.dispatchEvent(new KeyboardEvent("keydown", init));
  },
  blur: () => dispatchEvent(new Event("blur")),
  /** Has a listener do the action, in the middle of whatever sends `type`. */
  during(type, action) {
    const stop = stage.on(type, () => {
      stop();
      act(action);
    });
  },
};

const act = ([name, ...args]) => ACTIONS[name](...args);

function begin(shapes, options) {
  window.stage?.dispose();
  pointers.clear();
  window.canvas = document.querySelector("canvas");
  window.stage = new library.Stage(canvas, options);
  library.enableSelection(stage);
  library.enableTapToMove(stage);
  library.enableRotation(stage);
  library.enableHandles(stage);
  library.enableGuides(stage);
  stage.addAll(shapes.map(make));
}

function pixelsOf(context) {
  const { width, height } = context.canvas;
  return new Uint32Array(context.getImageData(0, 0, width, height).data.buffer);
}

function turn(context, { x, y, width, height, rotation }) {
  const [across, down] = [x + width / 2, y + height / 2];
  const exact = rotation % 90 ? Number : Math.round;
  const radians = (rotation * Math.PI) / 180;
  const [sin, cos] = [exact(Math.sin(radians)), exact(Math.cos(radians))];
  context.translate(across, down);
  context.transform(cos, sin, -sin, cos, 0, 0);
  context.translate(-across, -down);
}

/** Everything, painted in one plain loop that shares no code with the stage. */
function repaint(background) {
  const copy = document.createElement("canvas");
  const context = Object.assign(copy, {
    width: canvas.width,
    height: canvas.height,
  }).getContext("2d");
  context.fillStyle = background ?? "transparent";
  context.fillRect(0, 0, copy.width, copy.height);
  context.fillStyle = "black";
  const { x, y, zoom } = stage.view;
  const scale = zoom * devicePixelRatio;
  context.setTransform(scale, 0, 0, scale, -x * scale, -y * scale);
  for (const shape of stage.shapes) {
    context.save();
    context.beginPath();
    if (shape.rotation) turn(context, shape);
    context.translate(shape.x, shape.y);
    shape.draw(context);
    context.restore();
  }
  return context;
}

/**
 * Counts wrong pixels. Rings and carried shapes are compared with the stage's
 * own full repaint, and a scene at rest with the plain loop's.
 */
function playPainting({ shapes, background, atRest, actions }) {
  begin(shapes, { background, bounds: "none" });
  stage.flush();
  for (const [action, paint] of actions) {
    act(action);
    if (paint) stage.flush();
  }
  if (atRest) {
    stage.cancel();
    act(["key", "Escape"]);
    act(["key", "Escape"]);
    stage.select([]);
  }
  stage.flush();
  const screen = canvas.getContext("2d");
  const seen = pixelsOf(screen);
  stage.refresh();
  stage.flush();
  const wanted = pixelsOf(atRest ? repaint(background) : screen);
  return seen.filter((pixel, at) => pixel !== wanted[at]).length;
}

/** Plays input, lets go of everything, and lists the promises broken. */
function playInput({ shapes, options, actions }) {
  begin(shapes, options);
  const faults = [];
  const tally = { start: 0, drop: 0, cancel: 0, enter: 0, transformend: 0 };
  const open = new Map();
  const entered = new Set();
  let bounds = stage.visibleRect;
  const expect = (holds, fault) => holds || faults.push(fault);
  const inside = ({ x, y, width, height }) =>
    Math.min(x, y, bounds.width - x - width, bounds.height - y - height) >
    -1e-6;
  const tooLarge = ({ width, height }) =>
    width > bounds.width || height > bounds.height;
  for (const type in tally) stage.on(type, () => tally[type]++);
  for (const type of ["start", "transformstart"]) {
    stage.on(type, ({ origins, shapes }) => {
      const taken = [...open.values()].flat();
      expect(!shapes.some((shape) => taken.includes(shape)), "in two hands");
      open.set(origins, shapes);
    });
  }
  for (const type of ["move", "transform"]) {
    stage.on(type, ({ origins }) => expect(open.has(origins), `stray ${type}`));
  }
  stage.on("enter", ({ origins }) => entered.add(origins));
  stage.on("leave", ({ origins }) => expect(entered.delete(origins), "leave"));
  for (const type of ["drop", "cancel", "transformend", "transformcancel"]) {
    stage.on(type, ({ origins }) => {
      expect(open.delete(origins), `stray ${type}`);
      expect(!entered.has(origins), "target never left");
      if (!type.endsWith("cancel")) return;
      for (const [shape, origin] of origins) {
        const same = ([key, value]) => (shape[key] ?? 0) === value;
        expect(Object.entries(origin).every(same), "not back");
      }
    });
  }
  const configure = stage.configure.bind(stage);
  stage.configure = (options) => {
    bounds = options.bounds;
    configure(options);
  };
  for (const action of actions) {
    act(action);
    const loose = stage.shapes.filter((shape) => !shape.locked);
    const rects = loose.map((shape) => stage.rectAround(shape));
    expect(
      rects.every((rect) => inside(rect) || tooLarge(rect)),
      `out of bounds after ${action[0]}`,
    );
  }
  for (const id of [...pointers.keys()]) point("up", id);
  canvas.dispatchEvent(new FocusEvent("blur"));
  expect(!stage.dragging && !open.size, "stuck");
  expect(canvas.style.cursor !== "grabbing", "cursor stuck");
  return { faults, tally };
}

Object.assign(window, { playPainting, playInput });
