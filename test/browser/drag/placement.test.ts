import { describe, expect, test } from "vitest";
import { nextFrame } from "../support.js";
import { CANVAS, near, useStage } from "./support.js";

const open = useStage();
const TALL = `<div style="height:3000px"></div>`;
const inFrame = () => start(frames[0].document.querySelector("canvas"));
const frame = (style) =>
  `<iframe style="display:block;width:500px;height:400px;${style}"
    srcdoc='<body style="margin:0">${CANVAS}'></iframe>`;

describe("the shape stays under a still pointer when", () => {
  test("the wheel scrolls the page", async () => {
    const { hold, mouse, placeOf } = await open({ html: CANVAS + TALL });
    await hold([50, 50], [100, 100]);
    await mouse.wheel(0, 70);
    await expect.poll(() => placeOf("navy")).toEqual([90, 160]);
    await mouse.up();
    expect(await placeOf("navy")).toEqual([90, 160]);
  });

  test.each([
    [
      "a parent scrolls",
      () => (canvas.parentElement.scrollTop = 30),
      [90, 120],
    ],
    [
      "the layout shifts",
      () => (document.body.style.padding = "25px 15px"),
      [75, 65],
    ],
    [
      "the canvas turns upside down",
      () => (canvas.style.rotate = "180deg"),
      [290, 190],
    ],
    [
      "the view changes",
      () => (stage.view = { x: 9, y: 0, zoom: 2 }),
      [49, 40],
    ],
  ])("%s", async (_, change, place) => {
    const html = `<div style="height:200px;overflow:auto">${CANVAS}</div>`;
    const { run, hold, placeOf } = await open({ html });
    await hold([50, 50], [100, 100]);
    await run(change);
    await expect.poll(() => placeOf("navy")).toEqual(place);
  });

  test("the page around its frame scrolls", async () => {
    const html = frame("border:0") + TALL;
    const { run, hold, placeOf } = await open({ html, bare: true });
    await run(inFrame);
    await hold([50, 50], [100, 100]);
    await run(() => scrollTo(0, 30));
    await expect.poll(() => placeOf("navy")).toEqual([90, 120]);
  });
});

// Each case gives the window's places for the canvas's (50, 50) and (150, 100).
describe("a shape follows the pointer on a canvas", () => {
  const parent = (style) =>
    `<div style="width:400px;transform-origin:0 0;${style}">${CANVAS}</div>`;
  const edges = "border:solid;border-width:5px 9px;padding:10px 20px";
  const turned = (x, y) => [
    300 + 0.5 * (x * Math.cos(Math.PI / 6) - y / 2),
    0.5 * (x / 2 + y * Math.cos(Math.PI / 6)),
  ];

  test.each([
    [
      "with a border and padding",
      `<style>canvas{${edges}}</style>${CANVAS}`,
      (x, y) => [x + 29, y + 15],
    ],
    ["in a scaled parent", parent("scale:1.5 0.5"), (x, y) => [x * 1.5, y / 2]],
    ["in a zoomed parent", parent("zoom:1.5"), (x, y) => [x * 1.5, y * 1.5]],
    [
      "in a rotated parent",
      parent("transform:translate(400px) rotate(90deg)"),
      (x, y) => [400 - y, x],
    ],
    [
      "in a rotated and scaled parent",
      parent("translate:300px;rotate:30deg;scale:0.5"),
      turned,
    ],
  ])("%s", async (_, html, toWindow) => {
    const { page, drag, placeOf } = await open({ html });
    const places = [toWindow(42, 42), toWindow(142, 92)].flat();
    if (!places.every(Number.isInteger))
      page.lacks?.("positions between pixels");
    await drag(toWindow(42, 42), toWindow(142, 92));
    expect(await placeOf("navy")).toEqual(near(140, 90));
  });

  test("in a scaled frame, and out of it", async () => {
    const style = "border:0;margin:100px;scale:0.5;transform-origin:0 0";
    const user = await open({ html: frame(style), bare: true });
    await user.run(inFrame);
    await user.drag([125, 125], [175, 150]);
    expect(await user.placeOf("navy")).toEqual(near(140, 90));
    await user.drag([175, 150], [700, 550]);
    expect(await user.placeOf("navy")).toEqual([340, 260]);
    expect(await user.run(() => stage.dragging)).toBe(false);
  });

  test("in a closed shadow root with a scaled host", async () => {
    const html = `<div style="scale:1.5;transform-origin:0 0"></div>`;
    const { run, drag, press, placeOf } = await open({ html, bare: true });
    await run((html) => {
      const host = document.querySelector("div");
      const shadow = host.attachShadow({ mode: "closed" });
      shadow.innerHTML = html;
      start(shadow.firstChild);
    }, CANVAS);
    await drag([75, 75], [225, 150]);
    expect(await placeOf("navy")).toEqual(near(140, 90));
    await press("Space", "ArrowRight", "Space");
    expect(await run(() => canvas.nextSibling.textContent)).toBe(
      "Dropped navy at 150, 90.",
    );
  });

  test("that joins the page after its stage is made", async () => {
    const { page, run, drag, colorsAt } = await open({ html: "", bare: true });
    await run(() => start(document.createElement("canvas")));
    await nextFrame(page);
    await run(() => {
      canvas.style.cssText += "display:block;width:400px;height:300px";
      document.body.append(canvas);
    });
    await nextFrame(page);
    await drag([50, 50], [350, 250]);
    expect(await colorsAt([50, 50], [360, 260])).toEqual(["lightblue", "navy"]);
  });
});

test("a change of scale factor in mid-drag sharpens the canvas, and the drag goes on", async () => {
  const { page, run, hold, move, mouse, heard, placeOf } = await open();
  await hold([50, 50], [100, 100]);
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setDeviceMetricsOverride", {
    width: 801,
    height: 600,
    deviceScaleFactor: 2,
    mobile: false,
  });
  await expect.poll(() => run(() => canvas.width)).toBe(800);
  expect(await placeOf("navy")).toEqual([90, 90]);
  await move(150, 150);
  await mouse.up();
  await nextFrame(page);
  expect(await heard()).toEqual(["start navy", "drop navy"]);
  const acrossTheEdge = await run(() => [
    ...canvas.getContext("2d").getImageData(279, 300, 2, 1).data,
  ]);
  expect(acrossTheEdge).toEqual([173, 216, 230, 255, 0, 0, 128, 255]);
});
