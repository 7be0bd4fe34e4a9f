import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { inFirefox, useBrowser } from "../support.js";
import {
  addPictures,
  boardFile,
  button,
  downloadBy,
  dragIn,
} from "./support.js";
import { expectText, fromMenu, openBoard, openFile } from "./support.js";
import { press, reload, storeIn } from "./support.js";

const newPage = useBrowser();
const fixture = (name) => readFileSync(`test/board/fixtures/${name}`, "utf8");
const version1 = fixture("version-1.json");
const clipboard = { permissions: ["clipboard-read", "clipboard-write"] };
const dropFiles = (page, point, files) => dragIn(page, point, { files });

/** Pastes some types of text, and with `picture` an image beside them. */
async function pasteAll(page, texts, picture = false) {
  await page.evaluate(
    async ([texts, picture]) => {
      const parts = Object.entries(texts).map(([type, text]) => [
        type,
        new Blob([text], { type }),
      ]);
      const canvas = new OffscreenCanvas(120, 40);
      canvas.getContext("2d");
      if (picture) parts.push(["image/png", await canvas.convertToBlob()]);
      await navigator.clipboard.write([
        new ClipboardItem(Object.fromEntries(parts)),
      ]);
    },
    [texts, picture],
  );
  await press(page, "Control+v");
}

/** Firefox cleans the HTML that `clipboard.write` is given, but not that of a copy. */
async function pasteAsCopied(page, texts) {
  await page.evaluate((texts) => {
    const fill = (event) => {
      for (const each of Object.entries(texts))
        event.clipboardData.setData(...each);
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener("copy", fill, { capture: true, once: true });
  }, texts);
  await press(page, "Control+c", "Control+v");
}

/** Each note's text, with its column and row. */
function placesOf(notes) {
  const [left, top] = ["x", "y"].map((axis) =>
    Math.min(...notes.map((note) => note[axis])),
  );
  return notes.map(({ text, x, y }) => [
    text,
    (x - left) / 180,
    (y - top) / 160,
  ]);
}

test("a UTF-16 file opens, saves as it was, exports, and can be undone", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  await openFile(page, "old.json", Buffer.from(`\uFEFF${version1}`, "utf16le"));
  await button(page, "Undo open").waitFor();
  const saved = await downloadBy(page, () => press(page, "Control+s"));
  expect(saved.toString()).toBe(version1);

  const exported = await downloadBy(page, () => fromMenu(page, "Export PNG"));
  const { width, height, data } = PNG.sync.read(exported);
  expect([width, height]).toEqual([2 * (620 + 80), 2 * (280 + 80)]);
  const teal = 4 * (2 * (210 + 60) * width + 2 * (530 + 40));
  expect([...data.subarray(teal, teal + 4)]).toEqual([0, 128, 128, 255]);

  const names = (await storeIn(page, "boards")).map(({ name }) => name);
  expect(names).toContain("My board, before old.json");
  await press(page, "Control+z");
  expect(await board.texts()).toEqual(["Table", "Tetra", "Hello", "Flag"]);
});

test("a bad file is explained, and leaves the board as it was", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  const before = await board.saved();
  for (const [content, cause] of [
    [version1.slice(0, 300), "cut short"],
    ['{"name":"other"}', "not a board file"],
    [boardFile([], { version: 3 }), "newer board"],
    [boardFile(Array(100_001).fill(0)), "the limit is 100,000"],
    [version1.replace("iVBOR", "AAAAA"), "image of object 5 cannot be decoded"],
  ]) {
    await openFile(page, "<b>plan.json", content);
    const dialog = page.getByRole("dialog").or(page.getByRole("alertdialog"));
    await expectText(dialog, "“<b>plan.json” was not opened.");
    await expectText(dialog, cause);
    await button(dialog, "OK").click();
  }
  expect(await board.saved()).toEqual(before);
  expect(await button(page, "Undo").isDisabled()).toBe(true);
});

test("a dropped picture lands under the pointer and outlives a reload; a dropped board opens", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  const png = new PNG({ width: 2000, height: 1000 });
  png.data.fill(Buffer.from([0, 0, 0, 255]));
  await dropFiles(page, board.at(300, 150), {
    "night.png": PNG.sync.write(png),
    "fake.png": "not a picture",
  });
  await page.getByText("“fake.png” was not opened. It is damaged").waitFor();
  await button(page, "OK").click();
  const box = { x: 160, y: 80, width: 280, height: 140 };
  expect(await board.named("night")).toMatchObject(box);
  await reload(page);
  await expect.poll(() => board.pixel([300, 150])).toEqual([0, 0, 0]);

  await dropFiles(page, board.at(0, 0), { "board.json": version1 });
  await expect.poll(board.texts).toContain("Café table");
});

test("a photograph is kept as a small upright JPEG, and a cut-out keeps its holes whatever it is called", async () => {
  const page = await newPage();
  await openBoard(page, { objects: [] });
  const plain = await page.evaluate(() => {
    const canvas = document.createElement("canvas");
    const size = { width: 2000, height: 1001 };
    const context = Object.assign(canvas, size).getContext("2d");
    context.fillStyle = "white";
    context.fillRect(0, 0, 2000, 1001);
    return canvas.toDataURL("image/jpeg").split(",")[1];
  });
  // After the first marker comes an Exif block whose one tag says "turn by 90°".
  const turned = Buffer.from(
    "ffd8ffe100224578696600004d4d002a00000008" +
      "000101120003000000010006000000000000",
    "hex",
  );
  const photograph = [turned, Buffer.from(plain, "base64").subarray(2)];
  const cutOut = PNG.sync.write(new PNG({ width: 10, height: 10 }));
  const file = (name, buffer) => ({ name, mimeType: "image/jpeg", buffer });
  await addPictures(page, [
    file("photograph.jpg", Buffer.concat(photograph)),
    file("cut-out.jpg", cutOut),
  ]);
  await button(page, "Undo add 2 objects").waitFor();
  const saved = await downloadBy(page, () => press(page, "Control+s"));
  const inspect = async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(width - 1, height - 1, 1, 1);
    return [src.split(";")[0], width, height, [...data]];
  };
  const { images } = JSON.parse(saved);
  expect(
    await Promise.all(images.map((url) => page.evaluate(inspect, url))),
  ).toEqual([
    ["data:image/jpeg", 641, 1280, [255, 255, 255, 255]],
    ["data:image/webp", 10, 10, [0, 0, 0, 0]],
  ]);
});

test("a zone is copied with its contents, and a pasted list becomes notes", async () => {
  const page = await newPage({ permissions: ["clipboard-write"] });
  const board = await openBoard(page);
  await board.click(150, 20);
  await press(page, "Control+x");
  expect(await board.texts()).toEqual(["Hello", "Flag"]);
  await press(page, "Control+v");
  const [table, guest] = (await board.saved()).slice(2);
  expect([guest.text, guest.x - table.x]).toEqual(["Tetra", 40]);
  const paste = async (text) => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await press(page, "Control+v");
  };
  await paste("Cod\r\n\r\n Dab \r\nEel\r\n");
  await button(page, "Undo add 3 objects").waitFor();
  await paste(`Gar\n${"a".repeat(2001)}`);
  await page.getByText("A note holds at most 2000 characters.").waitFor();
  expect((await board.texts()).slice(4)).toEqual(["Cod", "Dab", "Eel"]);
});

test("cells keep their rows and columns, whichever spreadsheet they came from", async () => {
  const page = await newPage(clipboard);
  const board = await openBoard(page, { objects: [] });
  for (const name of ["excel", "libreoffice", "sheets"]) {
    const texts = {
      "text/html": fixture(`cells-${name}.html`),
      "text/plain": "unused",
    };
    await (inFirefox
      ? pasteAsCopied(page, texts)
      : pasteAll(page, texts, true));
    await button(page, "Undo add 5 objects").waitFor();
    expect(placesOf(await board.saved()), name).toEqual([
      ["Top table", 0, 0],
      ["Goby & <Dab>", 1, 0],
      ["two\nlines", 2, 0],
      ["Zoë", 2, 1],
      ["12.5%", 0, 2],
    ]);
    await press(page, "Control+z");
    await button(page, /^Undo$/).waitFor();
  }
});

test("a copied image is a picture, and words beside a table are not lost", async () => {
  const page = await newPage(clipboard);
  const board = await openBoard(page, { objects: [] });
  await pasteAll(
    page,
    { "text/html": '<img alt="a">', "text/plain": "a.png" },
    true,
  );
  await button(page, "Undo add picture").waitFor();
  const html = "<p>Menu</p><table><tr><td>Soup</td></tr></table>";
  await pasteAll(page, { "text/html": html, "text/plain": "Menu\nSoup" });
  await expect.poll(board.texts).toEqual(["image", "Menu", "Soup"]);
});

test("the menus copy and paste, for those with no keyboard", async () => {
  const page = await newPage(clipboard);
  const board = await openBoard(page);
  await board.click(480, 70);
  await fromMenu(page, "Copy");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toContain("Hello");
  await fromMenu(page, "Paste");
  await expect
    .poll(board.texts)
    .toEqual(["Table", "Tetra", "Hello", "Flag", "Hello"]);
});

test("a list lands on bare ground, whether it is pasted, dragged or a file", async () => {
  const page = await newPage(clipboard);
  const objects = [0, 1, 2].map((n) => ({
    kind: "zone",
    x: n * 320,
    y: 0,
    width: 300,
    height: 300,
  }));
  const board = await openBoard(page, { objects, middle: [470, 150] });
  const middle = board.at(470, 150);
  const count = (n) => expect.poll(board.saved).toHaveLength(3 + n);
  await dragIn(page, middle, { texts: { "text/plain": "Seated" } });
  await count(1);
  expect(await board.named("Seated")).toMatchObject({ x: 390, y: 80 });
  await press(page, "Control+z");
  await pasteAll(page, { "text/plain": "Alone" });
  await count(1);
  await pasteAll(page, { "text/plain": "Guest\n".repeat(60) });
  await count(61);
  await dragIn(page, middle, { texts: { "text/plain": "a\tb" } });
  await count(63);
  await dropFiles(page, middle, { "guests.csv": "\uFEFFZoë;1,5\r\n" });
  await count(65);
  const all = await board.saved();
  expect(placesOf(all.slice(-2))).toEqual([
    ["Zoë", 0, 0],
    ["1,5", 1, 0],
  ]);
  const apart = (a, b) => a.x + a.width <= b.x || a.y + a.height <= b.y;
  const covered = all.filter((a) =>
    all.some((b) => a !== b && !apart(a, b) && !apart(b, a)),
  );
  expect(covered).toEqual([]);
});

test("a pan with the middle button pastes nothing", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  // On Linux, selecting text is enough to offer it to the middle button.
  await board.click(480, 70, { clickCount: 2 });
  await page.getByRole("dialog").waitFor();
  await press(page, "End", "Control+a", "Escape");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await page.mouse.move(300, 600);
  await page.mouse.down({ button: "middle" });
  await page.mouse.move(400, 650, { steps: 3 });
  await page.mouse.up({ button: "middle" });
  expect(await board.saved()).toHaveLength(4);
});

test("an SVG stays sharp at eight times life size, runs no script, and is saved as itself", async () => {
  const page = await newPage();
  const board = await openBoard(page, { objects: [], middle: [0, 0] });
  const svg = `<?xml version="1.0" encoding="ISO-8859-1"?>
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2" onload="throw 1">
      <title>Zoë</title><script>throw 2</script>
      <rect width="4" height="2" fill="#fff"/><rect width="2" height="2"/>
    </svg>`;
  const file = (name, text) => ({
    name,
    mimeType: "image/svg+xml",
    buffer: Buffer.from(text, "latin1"),
  });
  await addPictures(page, [
    file("hall.svg", svg),
    file("cut.svg", svg.slice(0, 150)),
  ]);
  await page.getByText("“cut.svg” was not opened. It is damaged").waitFor();
  await button(page, "OK").click();
  expect(await board.named("hall")).toMatchObject({ width: 80, height: 40 });
  await reload(page);
  await press(page, ..."++++++");
  await button(page, "800%").waitFor();
  const { x, y } = await page.getByRole("application").evaluate((canvas) => {
    const box = canvas.getBoundingClientRect();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  });
  await expect.poll(() => board.pixel({ x: x - 2, y })).toEqual([0, 0, 0]);
  await expect
    .poll(() => board.pixel({ x: x + 1, y }))
    .toEqual([255, 255, 255]);
  const saved = JSON.parse(
    await downloadBy(page, () => press(page, "Control+s")),
  );
  expect(saved.version).toBe(2);
  expect(await (await fetch(saved.images[0])).text()).toContain(
    "<title>Zoë</title>",
  );
  const exported = await downloadBy(page, () => press(page, "Control+e"));
  expect(PNG.sync.read(exported).width).toBe(2 * (80 + 80));
});

test.each([
  ["a file", { files: { "a.png": "" } }],
  ["text", { texts: { "text/plain": "Goby" } }],
])(
  "the board is veiled by a hint while %s is held over it",
  async (_, held) => {
    const page = await newPage();
    const board = await openBoard(page);
    const [, , blue] = await board.pixel([410, 10]);
    await dragIn(page, board.at(300, 150), { ...held, drop: false });
    await expect
      .poll(async () => (await board.pixel([410, 10]))[2])
      .toBeGreaterThan(blue + 50);
    const hint = (desk) => getComputedStyle(desk, "::after").content;
    expect(await page.locator(".desk").evaluate(hint)).toContain(
      "Drop pictures",
    );
  },
);
