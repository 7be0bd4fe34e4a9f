// A short pass in WebKit: the library, editing in the page, and the board.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import {
  boardFile,
  boardKey,
  boardUrl,
  storeIn,
} from "../browser/board/support.js";
import { greeterBook, host, woven } from "../browser/page/support.js";
import { bundle, root } from "../browser/support.js";
import { project } from "../commands/support.js";
import { useWebKit } from "./webkit.js";

const user = useWebKit();
const { goto, back, run, hold, release, drag, press, chord, click, wheel } =
  user;

describe("the library", () => {
  const CANVAS = `<canvas width="400" height="300" style="display:block"></canvas>`;
  const placeOfNavy = () => run(() => [navy.x, navy.y].map(Math.round));
  /** Whether what is on show is what a full repaint gives. */
  const exact = () =>
    run(() => {
      const seen = canvas.toDataURL();
      stage.refresh();
      stage.flush();
      return seen === canvas.toDataURL();
    });
  const frames = () =>
    run(async () => {
      for (let n = 0; n < 2; n++) await new Promise(requestAnimationFrame);
    });
  let script;

  beforeAll(async () => {
    script = await bundle("test/browser/drag/page.ts", "props");
  });

  async function open(html = CANVAS, options = {}) {
    const page = `<!doctype html><meta charset="utf-8"><body style="margin:0">${html}<script src="props.js"></script>`;
    const site = project({ "index.html": page, "props.js": script });
    await goto(pathToFileURL(site.at("index.html")).href);
    await run(
      (given) => start(document.querySelector("canvas"), given),
      options,
    );
    await frames();
  }

  test("the mouse drags, Escape puts back, and the picture stays exact", async () => {
    await open();
    await run(() => void stage.add(fish(120.5, 130.5)));
    await drag([50, 50], [100, 100], [150, 150]);
    await hold([150, 150], [200, 220]);
    await press("Escape");
    await release();
    await frames();
    expect(await placeOfNavy()).toEqual([140, 140]);
    expect(await run(() => log.at(-1))).toBe("cancel navy escape");
    expect(await exact()).toBe(true);
  });

  test("keys carry a shape, and it is announced", async () => {
    await open();
    await run(() => stage.focus(navy));
    await press(" ", "ArrowRight", "ArrowRight", "Enter");
    expect(await placeOfNavy()).toEqual([60, 40]);
    const spoken = () => document.querySelector("[role=status]").textContent;
    await expect.poll(() => run(spoken)).toBe("Dropped navy at 60, 40.");
  });

  test.each([
    ["zoom:2", 2],
    ["scale:2;transform-origin:0 0", 2],
  ])("under %s the canvas is sharp and drags", async (style, scale) => {
    await open(`<div style="margin:20px;${style}">${CANVAS}</div>`);
    expect(await run(() => canvas.width)).toBe(400 * scale);
    await drag([140, 140], [200, 200], [340, 240]);
    expect(await placeOfNavy()).toEqual([140, 90]);
  });

  test("a canvas drags after it has moved to a frame", async () => {
    await open(
      `${CANVAS}<iframe style="border:0;width:500px;height:400px"></iframe>`,
    );
    await run(() => {
      window.frames[0].document.body.style.margin = "0";
      window.frames[0].document.body.append(canvas);
    });
    await drag([50, 50], [100, 100], [150, 150]);
    expect(await placeOfNavy()).toEqual([140, 140]);
  });

  test("a late font replaces its stand-in", async () => {
    await open();
    const font = readFileSync(
      join(root, "node_modules/temml/dist/Temml.woff2"),
    );
    const site = project({ "late.woff2": font });
    const before = await run(
      (url) => {
        document.fonts.add(new FontFace("Late", `url(${url})`));
        const draw = (context) => {
          context.font = "48px Late, monospace";
          context.fillText("𝒜𝒞𝒟𝒢", 0, 50);
        };
        stage.add({ x: 10, y: 150, width: 380, height: 70, draw });
        stage.flush();
        return canvas.toDataURL();
      },
      pathToFileURL(site.at("late.woff2")).href,
    );
    await expect.poll(() => run(() => canvas.toDataURL())).not.toBe(before);
    expect(await exact()).toBe(true);
  });

  test("a crowd pans by wheel and by hand, and comes to rest exact", async () => {
    await open(CANVAS, { bounds: "none" });
    await run(() => {
      const one = (_, n) => ({
        ...fish((n * 37) % 900, (n * 13.7) % 700),
        locked: true,
      });
      stage.addAll(Array.from({ length: 4000 }, one));
      stage.flush();
      library.panAndZoom(stage);
      library.zoomAt(stage, 0.5, { x: 0, y: 0 });
    });
    await drag([300, 250], [280, 240], [260, 230]);
    expect(await run(() => stage.view)).toEqual({ x: 80, y: 40, zoom: 0.5 });
    await wheel([200, 150], 0, 80);
    await expect.poll(() => run(() => stage.view.y)).toBeGreaterThan(40);
    await run(async () => {
      // At rest, the stage asks for no more frames.
      const request = requestAnimationFrame;
      let quiet = 0;
      window.requestAnimationFrame = (callback) => (
        (quiet = 0),
        request(callback)
      );
      while (quiet++ < 20) await new Promise((done) => request(done));
    });
    expect(await exact()).toBe(true);
  });
});

test.each(["from disk", "served"])(
  "an edit in the page reruns its figure, and outlasts a reload, %s",
  async (how) => {
    const site = await woven(greeterBook);
    const url =
      how === "served"
        ? `${await host(site.siteFolder)}greeter.html`
        : site.url("greeter.html");
    const shown = () =>
      user.textInFrame("figure iframe:not([inert])", "output");
    await goto(url);
    await expect.poll(shown).toBe("HELLO WORLD");
    await run(() => {
      const buttons = [...document.querySelectorAll("#chunk-greet button")];
      buttons.find((each) => each.textContent.trim() === "Edit").id = "edit";
    });
    await click("#edit");
    const editor = "#chunk-greet .cm-content";
    const opened = (css) => document.querySelector(css) !== null;
    await expect.poll(() => run(opened, editor)).toBe(true);
    await click(editor);
    await chord("Control", "a");
    await press(..."output.textContent = typeof 42;");
    await expect.poll(shown).toBe("number");
    await goto(url);
    await expect.poll(shown).toBe("number");
  },
);

test("the board moves a note, undoes a move, and keeps its work over a reload", async () => {
  const note = { kind: "note", x: 0, y: 0, width: 160, height: 140, text: "A" };
  const saved = () => /\bSaved\b/.test(document.body.innerText);
  async function open() {
    await goto(boardUrl);
    await expect.poll(() => run(saved)).toBe(true);
    return run(() => [innerWidth / 2, innerHeight / 2]);
  }
  async function placeOfNote() {
    const entries = await storeIn({ evaluate: run }, "entries");
    const { x, y } = entries.at(-1).changes.at(-1).after;
    return [x, y];
  }
  await goto(`${boardUrl}?blank`);
  const store = (key, text) => localStorage.setItem(key, text);
  await run(store, boardKey, boardFile([note]));

  // A lone note opens in the middle.
  const [x, y] = await open();
  await drag([x, y], [x + 50, y], [x + 100, y + 40]);
  await expect.poll(placeOfNote).toEqual([100, 40]);
  await drag([x + 100, y + 40], [x + 150, y], [x + 200, y]);
  await expect.poll(placeOfNote).toEqual([200, 0]);
  await chord("Control", "z");
  await expect.poll(placeOfNote).toEqual([100, 40]);
  await open();
  await drag([x, y], [x + 10, y], [x + 20, y + 20]);
  await expect.poll(placeOfNote).toEqual([120, 60]);

  // Leaving in the middle of a save loses nothing, and blocks nothing.
  // Where in the save it falls is chance, so we leave many times.
  async function moveAndLeave(from, by) {
    await run(() => {
      const leave = () => (location.search = "?blank");
      addEventListener("pointerup", leave, { once: true });
    });
    await drag(
      [x + from, y + from],
      [x + from + 10, y],
      [x + from + by, y + from + by],
    );
    await expect.poll(() => run(() => location.search)).toBe("?blank");
  }
  for (let round = 1; round <= 12; round++) {
    await moveAndLeave(0, 20);
    await open();
    await expect.poll(placeOfNote).toEqual([120 + 20 * round, 60 + 20 * round]);
  }
  // The Back button thaws the same page, which goes on saving.
  await run(() => (window.isSamePage = true));
  for (let round = 1; round <= 6; round++) {
    await moveAndLeave(20 * (round - 1), 20);
    await back();
    await expect.poll(() => run(() => window.isSamePage)).toBe(true);
    await expect.poll(() => run(saved)).toBe(true);
    expect(await placeOfNote()).toEqual([360 + 20 * round, 300 + 20 * round]);
  }
});
