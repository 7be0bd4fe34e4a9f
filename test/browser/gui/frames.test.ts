import { expect, test } from "vitest";
import { useGui } from "./support.js";

const open = useGui();

/** Two frames with the same shortcut, each over a blank panel. */
function twoFrames(isWrapped) {
  const home = document.body.appendChild(document.createElement("div"));
  if (isWrapped) home.tabIndex = -1;
  for (const [name, x] of Object.entries({ a: 0, b: 400 })) {
    const frame = new gui.Frame(home, { name, label: name });
    frame.position = { x, y: 0 };
    new gui.TextField(frame, { label: `in ${name}` });
    new gui.Panel(frame).size = { width: 300, height: 300 };
    frame.accelerators = [{ id: 1, shortcut: "Mod+K" }];
    watch(frame, [gui.activateEvent], String);
    frame.bind(gui.commandEvent, () => seen.push(`${name} obeys`));
    globalThis[name] = frame;
  }
}

async function after(page, action) {
  await (Array.isArray(action)
    ? page.mouse.click(...action)
    : page.evaluate(action));
  await page.keyboard.press("ControlOrMeta+k");
  return (await page.seen()).join(", ").replaceAll("activate ", "");
}

const [inA, inB, outside] = [200, 600, 900].map((x) => [x, 250]);

test.each([false, true])(
  "the frame last used has the keys; in a focusable wrapper: %s",
  async (argument) => {
    const page = await open(twoFrames, { argument });
    expect(await after(page, "")).toBe("");
    expect(await after(page, inA)).toBe("a true, a obeys");
    expect(await after(page, inB)).toBe("a false, b true, b obeys");
    expect(await page.evaluate("gui.activeWindow().name")).toBe("b");
    expect(await after(page, "a.focus()")).toBe("b false, a true, a obeys");
    expect(await after(page, inA)).toBe("a obeys");
    expect(await after(page, outside)).toBe("a false");
  },
);

test("a press that refuses the focus still takes the keys", async () => {
  const page = await open(twoFrames);
  await after(page, "b.element.onmousedown = () => false, a.focus()");
  expect(await after(page, inB)).toBe("a false, b true, b obeys");
});

test("a press that dismisses a menu has the last word", async () => {
  const page = await open(twoFrames);
  await after(
    page,
    "a.focus(), void gui.popupMenu(a, [{ id: 2, label: 'x' }], a)",
  );
  expect(await after(page, inB)).toBe("a false, b true, b obeys");
  const toDocument = "document.dispatchEvent(new KeyboardEvent('keydown'))";
  expect(await after(page, toDocument)).toBe("b obeys");
});

test("the keys fall to the frame used before", async () => {
  const page = await open(twoFrames);
  await after(page, inA);
  await after(page, inB);
  const ask = "void (dialog = new gui.Dialog(null)).showModal()";
  expect(await after(page, ask)).toBe("b false");
  expect(await after(page, "dialog.end(0)")).toBe("b true, b obeys");
  const menu = "void gui.popupMenu(b, [{ id: 2, label: 'x' }], b)";
  expect(await after(page, menu)).toBe("");
  await page.keyboard.press("Escape");
  expect(await after(page, "b.shown = false")).toBe("b false, a true, a obeys");
  expect(await after(page, "b.shown = true")).toBe("a false, b true, b obeys");
  expect(await after(page, "b.destroy()")).toBe("a true, a obeys");
});

test("a frame inside another passes on the keys that it leaves", async () => {
  const page = await open(twoFrames);
  await page.evaluate("b.reparent(a), b.accelerators = []");
  await page.evaluate("b.position = { x: 0, y: 100 }");
  expect(await after(page, inA)).toBe("b true, a obeys");
});
