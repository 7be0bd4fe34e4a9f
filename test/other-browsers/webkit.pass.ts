// A short pass in WebKit: the library, the first chapter and the board.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { bundle, root } from "../browser/support.js";
import { project } from "../commands/support.js";
import { useWebKit } from "./webkit.js";

const { goto, run, hold, release, drag, press, wheel } = useWebKit();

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
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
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
