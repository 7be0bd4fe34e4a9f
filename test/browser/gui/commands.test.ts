import { describe, expect, test } from "vitest";
import { axeViolations, nextFrame } from "../support.js";
import { button, focusAfter, focused, useGui } from "./support.js";

const open = useGui();

function editor() {
  globalThis.commands = [
    { id: 1, label: "Undo", shortcut: "Mod+Z" },
    { id: 2, label: "Delete", shortcut: ["Delete", "Backspace"] },
    { id: 3, label: "Save", shortcut: "Mod+S" },
    { id: 4, label: "Snap" },
  ];
  globalThis.answers = { 4: { checked: true } };
  const options = { label: "Main", fullPage: true };
  globalThis.main = new gui.Frame(document.body, options);
  globalThis.bar = new gui.Toolbar(main, { label: "Edit", tools: commands });
  globalThis.note = new gui.TextField(main, { label: "Note", value: "abc" });
  const choices = ["Red", "Blue"].map((value) => ({ value, label: value }));
  new gui.Choice(main, { label: "Colour", choices });
  main.accelerators = commands;
  main.bind(gui.commandEvent, ({ id }) => seen.push(commands[id - 1].label));
  main.bind(gui.updateUiEvent, (e) => Object.assign(e.detail, answers[e.id]));
  main.bind(gui.contextMenuEvent, async ({ detail }) => {
    const items = [...commands.slice(0, 3), "separator", commands[3]];
    const id = await gui.popupMenu(main, items, detail.viewportPosition);
    seen.push(`chose ${id}`);
  });
}

async function commandsOf(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  return page.seen();
}

const undoDeleteSave = ["ControlOrMeta+z", "Backspace", "ControlOrMeta+s"];

describe("accelerators", () => {
  test.each([
    ["nowhere", "", ["Undo", "Delete", "Save"]],
    ["on a button", "bar.focus()", ["Undo", "Delete", "Save"]],
    ["in a field", "note.focus()", ["Save"]],
    [
      "on a radio button",
      "main.find({ label: 'Colour' }).focus()",
      ["Undo", "Delete", "Save"],
    ],
    ["in a dialog", "void new gui.Dialog(main).showModal()", []],
  ])("with the focus %s", async (_, change, expected) => {
    const page = await open(editor);
    await page.evaluate(change);
    expect(await commandsOf(page, ...undoDeleteSave)).toEqual(expected);
  });

  test("leave a radio button its arrows, and a button its Space", async () => {
    const page = await open(editor);
    await page.evaluate(() => {
      main.accelerators = [{ id: 1, shortcut: ["ArrowRight", "Space"] }];
      main.find({ label: "Colour" }).focus();
    });
    expect(await commandsOf(page, "ArrowRight")).toEqual([]);
    expect(await page.getByLabel("Blue").isChecked()).toBe(true);
    await button(page, "Save").focus();
    expect(await commandsOf(page, "Space")).toEqual(["Save"]);
  });

  test("an inner table comes first, and a key handler before both", async () => {
    const page = await open(editor);
    await page.evaluate(() => {
      bar.accelerators = [{ id: 4, shortcut: "Delete" }];
      bar.focus();
    });
    expect(await commandsOf(page, "Delete")).toEqual(["Snap"]);
    await page.evaluate(
      "void bar.children[0].bind(gui.keyDownEvent, () => {})",
    );
    expect(await commandsOf(page, "Delete")).toEqual([]);
  });

  test("a disabled command is not sent, nor its key given away", async () => {
    const page = await open(editor);
    await page.evaluate(() => {
      answers[2] = answers[3] = { enabled: false };
      addEventListener("keydown", ({ key, defaultPrevented }) => {
        if (defaultPrevented) seen.push(`kept ${key}`);
      });
    });
    expect(await commandsOf(page, "Delete", "ControlOrMeta+s")).toEqual([
      "kept s",
    ]);
  });
});

test("update-UI follows input by itself, and is quiet when idle", async () => {
  const page = await open(editor);
  expect(await button(page, "Snap").getAttribute("aria-pressed")).toBe("true");
  await page.evaluate(() => {
    main.bind(gui.changeEvent, () => (answers[3] = { enabled: false }));
  });
  await page.getByLabel("Note").fill("");
  await expect.poll(() => button(page, "Save").isDisabled()).toBe(true);
  await nextFrame(page);
  await page.evaluate("watch(main, [gui.updateUiEvent])");
  await page.mouse.move(300, 400, { steps: 3 });
  expect(await page.seen()).toEqual([]);
});

describe("a popup menu", () => {
  async function openMenu(change = "", [x, y] = [300, 400], options = {}) {
    const page = await open(editor, options);
    await page.evaluate(change);
    await page.mouse.click(x, y, { button: "right" });
    return { page, menu: page.getByRole("menu") };
  }

  test("opens at the pointer, and sends what is clicked", async () => {
    const { page, menu } = await openMenu();
    expect(await menu.boundingBox()).toMatchObject({ x: 300, y: 400 });
    await page.getByRole("menuitem", { name: "Save" }).click();
    expect(await page.seen()).toEqual(["Save", "chose 3"]);
    expect(await menu.count()).toBe(0);
  });

  test.each(["light", "dark"])("follows update-UI, in %s", async (scheme) => {
    const { page, menu } = await openMenu(
      "answers[1] = { enabled: false, label: 'Undo move' }, answers[2] = { shown: false }",
      undefined,
      { colorScheme: scheme },
    );
    expect((await menu.ariaSnapshot()).split(/\n\s*- /).slice(1)).toEqual([
      'menuitem "Undo move" [disabled]',
      'menuitem "Save"',
      "separator",
      'menuitemcheckbox "Snap" [checked]',
    ]);
    expect(await axeViolations(page)).toEqual([]);
    await menu.getByText("Undo move").click({ force: true });
    expect([await page.seen(), await menu.count()]).toEqual([[], 1]);
  });

  test("has the keyboard to itself, and gives the focus back", async () => {
    const page = await open(editor);
    await button(page, "Save").focus();
    await page.evaluate("void gui.popupMenu(main, commands, { x: 9, y: 99 })");
    const keys = ["ArrowUp", "ArrowDown", "s", "s", "Delete", "Home", "End"];
    expect((await focusAfter(page, ...keys)).join()).toBe(
      "Snap,Undo,Save,Snap,Snap,Undo,Snap",
    );
    expect(await commandsOf(page, "Enter")).toEqual(["Snap"]);
    expect(await focused(page)).toBe("Save");
  });

  test.each([
    ["Escape", (page) => page.keyboard.press("Escape")],
    ["a click elsewhere", (page) => page.mouse.click(900, 600)],
    ["its owner's end", (page) => page.evaluate("main.destroy()")],
  ])("is dismissed by %s", async (_, dismiss) => {
    const { page, menu } = await openMenu();
    await dismiss(page);
    expect(await page.seen()).toEqual(["chose undefined"]);
    expect(await menu.count()).toBe(0);
  });

  test("stays in the viewport", async () => {
    const { menu } = await openMenu("", [1275, 795]);
    const { x, y, width, height } = await menu.boundingBox();
    expect(x + width).toBeLessThanOrEqual(1280);
    expect(y + height).toBeLessThanOrEqual(800);
  });

  test("is left to the browser in a text field", async () => {
    const page = await open(editor);
    await page.getByLabel("Note").click({ button: "right" });
    await nextFrame(page);
    expect(await page.getByRole("menu").count()).toBe(0);
  });

  test("toggles from its button, and works in a modal dialog", async () => {
    const page = await open(editor);
    await page.evaluate(() => {
      globalThis.dialog = new gui.Dialog(main, { label: "Options" });
      const more = new gui.Button(dialog, { label: "More" });
      more.bind(gui.commandEvent, () => gui.popupMenu(dialog, commands, more));
      watch(dialog, [gui.commandEvent], (_, { id }) => id);
      void dialog.showModal();
    });
    const counts = [];
    for (let click = 0; click < 3; click++) {
      await button(page, "More").click();
      counts.push(await page.getByRole("menu").count());
    }
    expect(counts).toEqual([1, 0, 1]);
    expect(await focusAfter(page, "Escape", "Enter")).toEqual(["More", "Undo"]);
    await page.getByRole("menuitem", { name: "Save" }).click();
    expect(await page.seen()).toEqual(["command 3"]);
    expect(await page.evaluate("dialog.shown")).toBe(true);
  });
});
