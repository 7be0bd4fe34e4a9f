import { expect, test } from "vitest";
import { useGui } from "./support.js";

const open = useGui();

function nestedTrays() {
  box("outer", null, [100, 100, 300, 200]).acceptsFiles = true;
  box("inner", outer, [50, 50, 100, 100]);
  for (const window of [outer, inner]) {
    watch(window, [gui.dropFilesEvent], ({ files, position }) => {
      return [...files.map(({ name }) => name), position.x, position.y];
    });
  }
}

/** A real drag from outside the page, of this very file unless told. */
async function dragIn(page, data = { files: [import.meta.filename] }) {
  const session = await page.context().newCDPSession(page);
  const send = (type) =>
    session.send("Input.dispatchDragEvent", {
      type,
      x: 160,
      y: 170,
      data: { items: [], dragOperationsMask: 1, ...data },
    });
  await send("dragEnter");
  await send("dragOver");
  return send;
}

const outlined = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll("[data-dropping]")].map(
      (element) => gui.windowOf(element).name,
    ),
  );

test.each([
  [false, "outer", "60,70"],
  [true, "inner", "10,20"],
])("if the child accepts: %s, files go to %s", async (accepts, name, place) => {
  const page = await open(nestedTrays);
  await page.evaluate(`inner.acceptsFiles = ${accepts}`);
  const send = await dragIn(page);
  expect(await outlined(page)).toEqual([name]);
  await send("drop");
  await expect
    .poll(page.seen)
    .toEqual([`${name} drop files files.test.ts,${place}`]);
  expect(await outlined(page)).toEqual([]);
});

test("dragged text is left to the browser", async () => {
  const page = await open(nestedTrays);
  const items = [{ mimeType: "text/plain", data: "words" }];
  const send = await dragIn(page, { items });
  expect(await outlined(page)).toEqual([]);
  await send("drop");
  expect(await page.seen()).toEqual([]);
});
