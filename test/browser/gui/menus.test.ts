import { describe, expect, test } from "vitest";
import { axeViolations, touchscreen } from "../support.js";
import { focusAfter, focused, useGui } from "./support.js";

const open = useGui();

function editor() {
  const names = ["", "New", "Save", "PNG", "SVG", "Undo", "Snap", "About"];
  const [, fresh, save, png, svg, undo, snap, about] = names.map(
    (label, id) => ({ id, label }),
  );
  save.shortcut = "Mod+S";
  svg.shortcut = "Mod+E";
  const exports = { id: 10, label: "Export", items: [png, svg] };
  globalThis.menus = [
    { label: "File", items: [fresh, exports, "separator", save] },
    { id: 11, label: "Edit", items: [undo, snap] },
    { label: "Help", items: [about] },
  ];
  globalThis.answers = { 6: { checked: true } };
  globalThis.main = new gui.Frame(document.body, { label: "Main" });
  new gui.Button(main, { label: "Before" });
  globalThis.bar = new gui.MenuBar(main, { label: "Menus", menus });
  globalThis.note = new gui.TextField(main, { label: "Note" });
  globalThis.desk = new gui.Panel(main);
  desk.size = { width: 600, height: 400 };
  main.bind(gui.commandEvent, ({ id }) => seen.push(names[id]));
  main.bind(gui.updateUiEvent, (e) => Object.assign(e.detail, answers[e.id]));
  note.focus();
}

const item = (page, name) => page.getByRole("menuitem", { name, exact: true });
const openMenus = (page) =>
  page.getByRole("menu").evaluateAll((all) => all.map((one) => one.ariaLabel));

/** Presses each key of "key stop, key stop, …", and expects each stop. */
async function walk(page, route) {
  const steps = route.split(", ").map((step) => step.split(" "));
  const stops = await focusAfter(page, ...steps.map(([key]) => key));
  expect(steps.map(([key], i) => `${key} ${stops[i]}`).join(", ")).toBe(route);
}

describe("a menu bar", () => {
  test("has the keys of the ARIA pattern", async () => {
    const page = await open(editor);
    for (const route of [
      "Shift+Tab File, ArrowLeft Help, ArrowRight File, End Help, Home File",
      "e Edit, Shift+Tab Before, Tab File, ArrowRight Edit, Tab Note",
      "F10 File, ArrowUp Save, ArrowDown New, ArrowDown Export",
      "ArrowRight PNG, ArrowLeft Export, Enter PNG, s SVG, Escape Export",
      "Space PNG, ArrowRight Undo, ArrowRight About, ArrowRight New",
      "ArrowLeft About, Escape Help, Enter About, Escape Help, Escape Note",
      "F10 File, F10 Note, F10 File, Space New, e Export, Enter PNG, Tab Note",
    ]) {
      await walk(page, route);
    }
    expect([await page.seen(), await openMenus(page)]).toEqual([[], []]);
    await walk(page, "F10 File, ArrowDown New, Enter Note");
    await walk(page, "Shift+Tab File, ArrowUp Save, Enter File");
    expect(await page.seen()).toEqual(["New", "Save"]);
    await page.evaluate("document.dir = 'rtl'");
    await walk(page, "ArrowDown New, e Export, ArrowLeft PNG");
    const x = async (name) => (await item(page, name).boundingBox()).x;
    expect(await x("PNG")).toBeLessThan((await x("Export")) - 100);
    await walk(page, "ArrowRight Export, ArrowRight About");
  });

  test("follows the mouse, and gives the focus back", async () => {
    const page = await open(editor);
    await item(page, "Help").hover();
    expect(await openMenus(page)).toEqual([]);
    await item(page, "Edit").click();
    await item(page, "File").hover();
    await item(page, "Export").hover();
    await expect.poll(() => openMenus(page)).toEqual(["File", "Export"]);
    await item(page, "New").hover();
    await expect.poll(() => openMenus(page)).toEqual(["File"]);
    await item(page, "Export").click();
    await item(page, "SVG").click();
    expect([await page.seen(), await focused(page)]).toEqual([["SVG"], "Note"]);
    await item(page, "File").click();
    await item(page, "File").click();
    expect([await openMenus(page), await focused(page)]).toEqual([[], "Note"]);
    await item(page, "File").click();
    await page.mouse.click(900, 700);
    expect([await openMenus(page), await page.seen()]).toEqual([[], []]);
  });

  test("works by touch, and keeps submenus on a phone's screen", async () => {
    const viewport = { width: 320, height: 600 };
    const page = await open(editor, { hasTouch: true, viewport });
    for (const name of ["Help", "File", "Export"]) await item(page, name).tap();
    const { x, width } = await page.getByRole("menu").last().boundingBox();
    expect([x >= 0, x + width <= 320]).toEqual([true, true]);
    await item(page, "PNG").tap();
    expect(await page.seen()).toEqual(["PNG"]);
  });

  test("follows update-UI, and tells a screen reader", async () => {
    const page = await open(editor);
    await page.evaluate("answers[5] = { enabled: false, label: 'Undo move' }");
    await walk(page, "F10 File, e Edit, Enter Snap");
    const tree = await page.getByRole("menubar").ariaSnapshot();
    expect(tree.split(/:?\n\s*- /).slice(2, 6)).toEqual([
      'menuitem "Edit" [expanded]',
      'menu "Edit"',
      'menuitem "Undo move" [disabled]',
      'menuitemcheckbox "Snap" [checked]',
    ]);
    expect(await axeViolations(page)).toEqual([]);
    await page.evaluate("answers[10] = answers[11] = { enabled: false }");
    await walk(page, "ArrowLeft New, e Export, Enter Export, ArrowRight Edit");
    await walk(page, "ArrowDown Edit, ArrowLeft File");
    await page.evaluate("answers[11] = { shown: false }, main.updateUi()");
    await walk(page, "ArrowRight Help");
  });

  test("shows its shortcuts, and serves them once in its frame", async () => {
    const page = await open(editor);
    const sent = async (change) => {
      await page.evaluate(change);
      await page.keyboard.press("ControlOrMeta+s");
      await page.keyboard.press("ControlOrMeta+e");
      return (await page.seen()).join();
    };
    await item(page, "File").click();
    expect(await item(page, "Save").innerText()).toMatch(/Ctrl\+S|⌘S/);
    await page.mouse.click(400, 400);
    expect(await sent("")).toBe("Save,SVG");
    expect(await sent("bar.shown = false")).toBe("Save,SVG");
    expect(await sent("answers[10] = { enabled: false }")).toBe("Save");
    const skipper = () => {
      main.accelerators = [menus[0].items[3]];
      main.handlesEvents = false;
      watch(gui.app, [gui.commandEvent], (_, { id }) => id);
    };
    expect(await sent(skipper)).toBe("command 2,command 4");
    expect(await sent("bar.reparent(new gui.Frame(null))")).toBe("command 2");
    await expect(
      page.evaluate("bar.menus = [{ items: [{ shortcut: 'Cmd+Q' }] }]"),
    ).rejects.toThrow('"Cmd+Q" is not a shortcut');
    expect(await page.evaluate("bar.menus.length")).toBe(3);
  });
});

describe("asking for a menu", () => {
  async function openDesk() {
    const page = await open(editor, { hasTouch: true });
    await page.evaluate(() => {
      // As a stage does, which keeps the browser from seeing a long press.
      desk.element.addEventListener("touchstart", (touch) => {
        if (touch.touches[0].clientX > 300) touch.preventDefault();
      });
      desk.focusable = true;
      main.bind(gui.contextMenuEvent, ({ detail }) => {
        seen.push(detail.by);
        void gui.popupMenu(main, menus, { x: 190, y: 290 });
      });
    });
    return { page, touch: await touchscreen(page) };
  }

  test("says whether the mouse or the keyboard asked", async () => {
    const { page } = await openDesk();
    await page.mouse.click(400, 400, { button: "right" });
    await walk(page, "ArrowLeft File, ArrowRight New, Escape File");
    await page.keyboard.press("Escape");
    await page.keyboard.press("ContextMenu");
    expect(await page.seen()).toEqual(["mouse", "keyboard"]);
  });

  test.each([220, 320])("a long press at x = %i asks once", async (x) => {
    const { page, touch } = await openDesk();
    await touch("touchStart", [{ x, y: 310 }]);
    await touch("touchMove", [{ x: x + 4, y: 312 }]);
    await page.getByRole("menu").waitFor();
    await touch("touchEnd");
    expect(await page.seen()).toEqual(["touch"]);
    expect(await openMenus(page)).toEqual(["Main"]);
    await page.getByRole("menu").getByText("Help").tap();
    await item(page, "About").tap();
    expect(await page.seen()).toEqual(["About"]);
  });

  test("a tap, a drag, two fingers and a capture do not", async () => {
    const { page, touch } = await openDesk();
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    const first = { x: 400, y: 300, id: 0 };
    const asks = async (meanwhile) => {
      await touch("touchStart", [first]);
      const isLifted = await meanwhile();
      await page.clock.runFor(600);
      if (isLifted !== true) await touch("touchEnd");
      return page.evaluate("seen.splice(0).length");
    };
    const drag = async () => {
      const moved = page.evaluate(
        "new Promise((done) => (onpointermove = () => done()))",
      );
      await touch("touchMove", [{ ...first, x: 440 }]);
      await moved;
    };
    const second = { x: 500, y: 300, id: 1 };
    expect([
      await asks(() => touch("touchEnd").then(() => true)),
      await asks(drag),
      await asks(() => touch("touchStart", [first, second])),
      await asks(() => page.evaluate("void (release = desk.captureMouse())")),
      await page.evaluate("release()").then(() => asks(() => {})),
    ]).toEqual([0, 0, 0, 0, 1]);
  });
});
