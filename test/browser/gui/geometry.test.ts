import { expect, test } from "vitest";
import { useGui } from "./support.js";

const open = useGui();

// The browser says where a marker at (30, 20) of the content box really is.
test.each([
  ["nothing", "", ""],
  ["borders and padding", "", "border:7.5px solid;padding:3px 11px"],
  ["border-box sizing", "", "box-sizing:border-box;padding:9px;width:99.5px"],
  ["a scroll bar", "", "overflow:scroll;border:2px solid"],
  ["a turned parent", "transform:rotate(33deg) scale(1.5,.7)", "padding:4px"],
  ["a skew and a mirror", "transform:skewX(20deg)", "scale:-1 1"],
  ["all three properties", "rotate:70deg;scale:2 1;transform:rotate(9deg)", ""],
  ["a turn about the z axis", "rotate:z .1turn;transform-origin:0 0", ""],
  ["a turn about the y axis", "transform:rotateY(180deg)", "rotate:20deg"],
  ["a turn about any axis", "transform:rotate3d(1,2,3,40deg)", ""],
  ["zoom", "zoom:1.5", "border:4px solid;rotate:45deg"],
])("conversions allow for %s", async (_, outer, inner) => {
  const page = await open(
    ([outer, inner]) => {
      document.body.innerHTML = `<div style="margin:150px;width:300px;${outer}">
        <div id="inner" style="width:120px;height:80px;${inner}">
          <div id="marker" style="position:relative;left:30px;top:20px;width:0">`;
    },
    { argument: [outer, inner] },
  );
  const { real, there, back } = await page.evaluate(() => {
    const [inner, marker] = document.querySelectorAll("[id]");
    const { x, y } = marker.getBoundingClientRect();
    const there = gui.toClient(inner, { x: 30, y: 20 });
    return { real: { x, y }, there, back: gui.toLocal(inner, { x, y }) };
  });
  const near = ({ x, y }) => ({
    x: expect.closeTo(x, 1),
    y: expect.closeTo(y, 1),
  });
  expect(there).toEqual(near(real));
  expect(back).toEqual(near({ x: 30, y: 20 }));
});

test("conversions see through a shadow root, and stop at a modal dialog", async () => {
  const page = await open(() => {
    document.body.innerHTML = `<div style="rotate:90deg;width:200px">
      <div id="host"></div><dialog style="padding:0;border:0">Text</dialog>`;
    const root = host.attachShadow({ mode: "open" });
    root.innerHTML = `<div style="height:50px"></div>`;
    document.querySelector("dialog").showModal();
  });
  const steps = await page.evaluate(() =>
    [host.shadowRoot.firstChild, document.querySelector("dialog")].map((of) => {
      const [a, b] = [0, 10].map((x) => gui.toClient(of, { x, y: 0 }));
      return `${Math.round(b.x - a.x)}, ${Math.round(b.y - a.y)}`;
    }),
  );
  expect(steps).toEqual(["0, 10", "10, 0"]);
});
