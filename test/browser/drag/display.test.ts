// Canvases that change windows, hide, collapse, are magnified or get fonts late.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { nextFrame, root } from "../support.js";
import { CANVAS, near, useStage, user } from "./support.js";

const open = useStage();
const FRAME = `<iframe style="position:fixed;top:0;left:0;border:0;width:700px;height:500px"
  srcdoc='<body style="margin:0">'></iframe>`;

/** Runs in the page: the colour at a point of the canvas's bitmap. */
const colorAt = ([x, y]) =>
  canvas.getContext("2d").getImageData(x, y, 1, 1).data.join();
const NAVY = "0,0,128,255";

describe("a canvas that moves", () => {
  test("to a popup drags, cancels, speaks and resizes there, and can come back", async () => {
    const home = await open();
    const [page] = await Promise.all([
      home.page.context().waitForEvent("page"),
      home.run(
        () => void (window.popup = open("", "", "width=700,height=500")),
      ),
    ]);
    await home.run(() => {
      popup.document.body.style.margin = "0";
      popup.document.body.append(canvas);
    });
    const away = user(page);
    await away.drag([50, 50], [150, 150]);
    await away.hold([150, 150], [200, 200]);
    await away.press("Escape");
    await away.mouse.up();
    expect(await home.placeOf("navy")).toEqual([140, 140]);
    expect((await home.heard()).at(-1)).toBe("cancel navy escape");
    await expect.poll(away.spoken).toMatch(/navy/);
    await home.run(() => (canvas.style.width = "600px"));
    await expect.poll(() => home.run(() => canvas.width)).toBe(600);

    await home.run(() => {
      stage.update(navy, { x: 10, y: 10 }); // Asks the popup for a frame.
      document.body.append(canvas);
      popup.close();
    });
    await expect.poll(() => home.run(colorAt, [20, 20])).toBe(NAVY);
    await home.drag([20, 20], [120, 220]);
    expect(await home.placeOf("navy")).toEqual([110, 210]);
  });

  test.each([
    ["by itself", () => frames[0].document.body.append(canvas)],
    ["in its panel", () => frames[0].document.body.append(canvas.parentNode)],
    [
      "after a time in no document",
      async () => {
        canvas.remove();
        await new Promise((done) => setTimeout(done));
        frames[0].document.body.append(canvas);
      },
    ],
  ])("to a frame %s drags and pans there", async (_, move) => {
    const html = `<div>${CANVAS}</div>${FRAME}`;
    const options = { bounds: "none" };
    const { run, drag, placeOf } = await open({ html, options });
    await run(() => void library.panAndZoom(stage));
    await run(move);
    await drag([50, 50], [150, 150]);
    expect(await placeOf("navy")).toEqual([140, 140]);
    await drag([20, 20], [50, 20]);
    await expect.poll(() => run(colorAt, [225, 150])).toBe(NAVY);
  });

  test("in mid-drag has the drag cancelled", async () => {
    const html = CANVAS + FRAME.replace("left:0", "left:450px");
    const { run, hold, heard, placeOf } = await open({ html });
    await hold([50, 50], [150, 150]);
    await run(() => frames[0].document.body.append(canvas));
    await expect.poll(heard).toEqual(["start navy", "cancel navy interrupted"]);
    expect(await placeOf("navy")).toEqual([40, 40]);
  });

  test("out of a template, after its stage is made, drags", async () => {
    const html = `<template>${CANVAS}</template>`;
    const { run, drag, placeOf, spoken } = await open({ html, bare: true });
    await run(() => {
      start(document.querySelector("template").content.firstChild);
      document.body.append(canvas);
    });
    await drag([50, 50], [150, 150]);
    expect(await placeOf("navy")).toEqual([140, 140]);
    await expect.poll(() => run(colorAt, [150, 150])).toBe(NAVY);
    await expect.poll(spoken).toMatch(/navy/);
  });
});

describe("a canvas in a panel", () => {
  const panel = (style) =>
    `<div id="panel" style="width:400px;height:300px;${style}">
      <canvas style="display:block;width:100%;height:100%"></canvas></div>`;
  async function restyle({ page, run }, ...styles) {
    for (const style of styles) {
      await run((style) => (window.panel.style.cssText += style), style);
      await nextFrame(page);
    }
  }

  test.each([
    [
      [
        "height:150px",
        "height:20px",
        "height:0",
        "height:90px",
        "height:300px",
      ],
    ],
    [["width:200px", "width:1px", "width:400px"]],
    [["display:none", "width:10px", "display:block;width:400px"]],
  ])("keeps its layout through %j", async (styles) => {
    const user = await open({ html: panel("") });
    await user.run(() => stage.update(yellow, { y: 240 }));
    await restyle(user, ...styles);
    expect(await user.placeOf("navy")).toEqual([40, 40]);
    expect(await user.placeOf("yellow")).toEqual([240, 240]);
    expect(await user.run(colorAt, [250, 250])).toBe("255,255,0,255");
  });

  test.each(["display:none", "height:0"])(
    "that starts with %s is fitted when it opens",
    async (closed) => {
      const user = await open({
        html: panel(closed),
        options: { bounds: "none" },
      });
      await user.run(() => library.zoomToFit(stage));
      await restyle(user, "display:block;height:300px");
      const view = () => user.run(() => Object.values(stage.view));
      await expect.poll(view).toEqual(near(-30, -90, 1));
    },
  );

  test("keeps a view that was set after a fit while it was closed", async () => {
    const user = await open({ html: panel("display:none") });
    await user.run(() => {
      library.zoomToFit(stage);
      stage.view = { x: 1, y: 2, zoom: 1 };
    });
    await restyle(user, "display:block");
    expect(await user.run(() => stage.view)).toEqual({ x: 1, y: 2, zoom: 1 });
  });

  test.each([
    ["zoom:2", 2],
    ["zoom:0.5", 0.5],
    ["zoom:1.25;scale:1.2", 1.5],
    ["transform:scale(1.5) rotate(10deg)", 1.5],
    ["scale:1.05", 1],
    ["scale:50", 4096 / 400],
  ])("with %s has %d pixels to a unit", async (style, scale) => {
    const { run } = await open({ html: panel(style) });
    expect(await run(() => canvas.width)).toBe(400 * scale);
    expect(await run(() => stage.visibleRect.width)).toBe(400);
    expect(await run(colorAt, [98 * scale, 78 * scale])).toBe(NAVY);
  });

  test.each(["zoom:2", "transition:scale 1ms;scale:2"])(
    "is sharpened when it is given %s",
    async (style) => {
      const user = await open({ html: panel("scale:1") });
      await restyle(user, style);
      await expect.poll(() => user.run(() => canvas.width)).toBe(800);
      expect(await user.heard()).toEqual([]);
    },
  );
});

test("a detached canvas paints at the size that its attributes are given", async () => {
  const { run } = await open({ html: "", bare: true });
  await run(() => {
    start(document.createElement("canvas"), { bounds: "none" });
    stage.update(navy, { x: 500 });
    stage.flush();
    canvas.width = 600;
  });
  expect(await run(colorAt, [510, 50])).toBe(NAVY);
});

test("everything is repainted when the browser gives back blank bitmaps", async () => {
  const { run } = await open({ bare: true });
  await run(() => {
    const made = [document.querySelector("canvas")];
    const create = document.createElement.bind(document);
    document.createElement = (tag) => made[made.push(create(tag)) - 1];
    start(made[0]);
    stage.flush();
    for (const each of made) each.getContext?.("2d").reset();
    canvas.dispatchEvent(new Event("contextrestored"));
  });
  await expect.poll(() => run(colorAt, [50, 50])).toBe(NAVY);
});

describe("a font that comes after the first paint", () => {
  const file = join(root, "node_modules/temml/dist/Temml.woff2");
  const source = `url(data:font/woff2;base64,${readFileSync(file, "base64")})`;

  async function openWithText() {
    const user = await open();
    await user.run(() => {
      const draw = (context) => {
        context.font = "48px Late, monospace";
        context.fillText("𝒜𝒞𝒟𝒢𝒜𝒞𝒟", 0, 50);
      };
      stage.add({ x: 10, y: 150, width: 380, height: 70, draw });
      stage.update(navy, { y: 160 });
      stage.flush();
    });
    const picture = () => user.run(() => canvas.toDataURL());
    const repainted = () =>
      user.run(() => (stage.refresh(), stage.flush(), canvas.toDataURL()));
    return { ...user, picture, repainted };
  }

  test("replaces its stand-in when the page has loaded it", async () => {
    const { run, picture, repainted } = await openWithText();
    const inStandIn = await picture();
    await run(async (source) => {
      document.fonts.add(new FontFace("Late", source));
      stage.flush(); // Still in the stand-in, but now the font is asked for.
      await document.fonts.ready;
    }, source);
    await expect.poll(picture).not.toBe(inStandIn);
    expect(await picture()).toBe(await repainted());
  });

  test("is not mixed with its stand-in when a script adds it ready made", async () => {
    const { run, picture, repainted } = await openWithText();
    await run(() => (stage.update(navy, { y: 40 }), stage.flush()));
    const inStandIn = await picture();
    await run(() => (stage.update(navy, { y: 160 }), stage.flush()));
    await run(async (source) => {
      document.fonts.add(await new FontFace("Late", source).load());
      stage.update(navy, { y: 40 });
      stage.flush();
    }, source);
    const seen = await picture();
    expect(seen).not.toBe(inStandIn);
    expect(seen).toBe(await repainted());
  });
});

test("a stage can be made in a document that has no `fonts`, as jsdom's has not", async () => {
  const { run, drag, placeOf } = await open({ bare: true });
  await run(() => {
    delete Document.prototype.fonts;
    start(document.querySelector("canvas"));
  });
  await drag([50, 50], [150, 150]);
  expect(await placeOf("navy")).toEqual([140, 140]);
});
