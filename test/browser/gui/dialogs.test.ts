import { describe, expect, test } from "vitest";
import { axeViolations } from "../support.js";
import { button, focusAfter, focused, useGui } from "./support.js";

const open = useGui();

function renamer({ modeless, ...options }) {
  const required = (text) => (text ? undefined : "Fill this in.");
  globalThis.fish = { name: "Salmon", river: "Tay" };
  globalThis.main = new gui.Frame(document.body, { label: "Main" });
  globalThis.dialog = new gui.Dialog(main, { label: "Rename", ...options });
  for (const label of ["name", "river"]) {
    const validator = gui.textValidator(fish, label, required);
    new gui.TextField(new gui.Panel(dialog), { label, validator });
  }
  const nameOf = (code) =>
    Object.keys(gui.StandardId).find((key) => gui.StandardId[key] === code);
  new gui.Button(main, { label: "Open" }).bind(gui.commandEvent, async () => {
    if (modeless) return dialog.show();
    const code = await dialog.showModal();
    seen.push(nameOf(code) ?? code, fish.name);
  });
  new gui.Button(main, { label: "Other" });
  main.bind(gui.commandEvent, () => seen.push("frame"));
}

async function openDialog(argument = {}, options = {}) {
  const page = await open(renamer, { argument, ...options });
  await button(page, "Open").click();
  await page.getByLabel("name", { exact: true }).fill("Trout");
  return page;
}

const click = (name) => (page) => button(page, name).click();
const press = (key) => (page) => page.keyboard.press(key);
const run = (code) => (page) => page.evaluate(code);
const yesNo = { buttons: ["yes", "no"] };

describe("a modal dialog", () => {
  test.each([
    ["OK", {}, click("OK"), ["ok", "Trout"]],
    ["Enter", {}, press("Enter"), ["ok", "Trout"]],
    ["Cancel", {}, click("Cancel"), ["cancel", "Salmon"]],
    ["Escape", {}, press("Escape"), ["cancel", "Salmon"]],
    ["its close box", {}, click("Close dialog"), ["cancel", "Salmon"]],
    ["close()", {}, run("dialog.close()"), ["cancel", "Salmon"]],
    ["end(42)", {}, run("dialog.end(42)"), [42, "Salmon"]],
    ["destroy()", {}, run("dialog.destroy()"), ["cancel", "Salmon"]],
    ["the browser", {}, run("dialog.element.close()"), ["cancel", "Salmon"]],
    ["Enter, for Yes", yesNo, press("Enter"), ["yes", "Trout"]],
    ["Escape, for No", yesNo, press("Escape"), ["no", "Salmon"]],
    ["its own Enter", { affirmativeId: 1 }, press("Enter"), [1, "Trout"]],
    ["its own Escape", { escapeId: 2 }, press("Escape"), [2, "Salmon"]],
  ])("is ended by %s, and returns the focus", async (_, options, end, told) => {
    const page = await openDialog(options);
    await end(page);
    expect(await page.seen()).toEqual(told);
    expect(await focused(page)).toBe("Open");
  });

  test("shuts out the page, and keeps its commands from the frame", async () => {
    const page = await openDialog({ buttons: ["help", "ok"] });
    const { x, y } = await page.getByText("Other").boundingBox();
    await page.mouse.click(x + 5, y + 5);
    await button(page, "Help").click();
    expect(await page.seen()).toEqual([]);
    const stops = await focusAfter(page, ...Array(6).fill("Tab"));
    expect(stops).toContain("river");
    expect(stops).not.toContain("Other");
  });

  test("cannot be shown twice, and the first caller is still answered", async () => {
    const page = await openDialog();
    await expect(page.evaluate("dialog.showModal()")).rejects.toThrow(
      'The dialog "Rename" is already shown.',
    );
    await page.keyboard.press("Enter");
    expect(await page.seen()).toEqual(["ok", "Trout"]);
  });

  test("starts afresh each time: init, then the data, then the focus", async () => {
    const page = await openDialog();
    await page.keyboard.press("Escape");
    await page.evaluate(() => {
      dialog.bind(gui.initDialogEvent, () => (fish.river = "Dee"));
    });
    await page.keyboard.press("Enter");
    const values = (inputs) => inputs.map(({ value }) => value);
    expect(await page.locator("input").evaluateAll(values)).toEqual([
      "Salmon",
      "Dee",
    ]);
    expect(await focused(page)).toBe("name");
  });

  test.each(["light", "dark"])(
    "transfers nothing until all is valid, in %s",
    async (colorScheme) => {
      const page = await openDialog({}, { colorScheme });
      await page.getByLabel("river").fill("");
      await button(page, "OK").click();
      expect(await page.getByRole("alert").innerText()).toBe("Fill this in.");
      expect(await focused(page)).toBe("river");
      expect(await page.evaluate("fish.name")).toBe("Salmon");
      expect(await axeViolations(page)).toEqual([]);
      await page.keyboard.type("Dee");
      expect(await page.getByRole("alert").count()).toBe(0);
      await page.keyboard.press("Enter");
      expect(await page.seen()).toEqual(["ok", "Trout"]);
    },
  );

  test("does not check a field that the user could not mend", async () => {
    const page = await openDialog();
    await page.getByLabel("river").fill("");
    await page.evaluate("dialog.find({ label: 'river' }).enabled = false");
    await button(page, "OK").click();
    expect(await page.seen()).toEqual(["ok", "Trout"]);
  });

  test.each([
    ["no escape id", "dialog.escapeId = null", "Escape"],
    ["OK disabled", "dialog.find({ name: 'ok' }).enabled = false", "Enter"],
    ["a handler", "void dialog.bind(gui.commandEvent, () => {})", "Escape"],
    [
      "the focus in a box of several lines",
      "new gui.TextField(dialog, { multiline: true }).focus()",
      "Enter",
    ],
  ])("with %s stays open", async (_, change, key) => {
    const page = await openDialog();
    await page.evaluate(change);
    for (let time = 0; time < 3; time++) await page.keyboard.press(key);
    expect(await page.seen()).toEqual([]);
    expect(await page.getByRole("dialog").isVisible()).toBe(true);
  });

  test("has a close box that can be vetoed, unless it must be answered", async () => {
    const page = await openDialog();
    await page.evaluate(() => {
      globalThis.relent = dialog.bind(gui.closeEvent, (event) => event.veto());
      const id = gui.StandardId.cancel;
      dialog.bind(gui.commandEvent, () => dialog.close(), { id });
    });
    await button(page, "Close dialog").click();
    expect(await focusAfter(page, "x", "Escape")).toEqual(["name", "name"]);
    expect(await page.seen()).toEqual([]);
    await page.evaluate("relent()");
    await button(page, "Close dialog").click();
    expect(await page.seen()).toEqual(["cancel", "Salmon"]);
    await page.evaluate("dialog.escapeId = null, dialog.show()");
    expect(await page.getByRole("dialog").getByRole("button").count()).toBe(2);
  });

  test("stays open when a transfer fails, and says why", async () => {
    const page = await openDialog();
    await page.evaluate(() => {
      dialog.find({ label: "river" }).validator = new gui.Validator({
        transferOut({ value }) {
          if (value === "Tay") throw new Error("The Tay is taken.");
          return false;
        },
      });
    });
    expect(await focusAfter(page, "Enter")).toEqual(["river"]);
    expect(await page.getByRole("alert").innerText()).toBe("The Tay is taken.");
    expect(await page.seen()).toEqual([]);
    expect(page.errors.splice(0)).toEqual(["The Tay is taken."]);
    await focusAfter(page, "x", "Enter");
    expect(await page.seen()).toEqual(["ok", "Trout"]);
  });

  test("keeps the focus and its keys when a focused control goes", async () => {
    const page = await openDialog({ escapeId: null });
    const after = async (change) => {
      await page.evaluate(`{
        const [name, river] = ["name", "river"].map((label) => dialog.find({ label }));
        ${change}
      }`);
      return focused(page);
    };
    expect(await after("name.parent.shown = false")).toBe("river");
    expect(await after("name.parent.shown = true, river.enabled = false")).toBe(
      "name",
    );
    expect(await after("name.destroy()")).toBe("Rename");
    await page.evaluate("document.activeElement.blur()");
    await focusAfter(page, "Escape", "Escape", "Escape");
    expect(await page.seen()).toEqual([]);
    await page.evaluate("main.find({ label: 'Open' }).destroy()");
    expect(await focusAfter(page, "Enter")).toEqual(["Other"]);
    expect(await page.seen()).toEqual(["ok", "Salmon"]);
  });

  test("lets its own modeless child be used, with its own keys", async () => {
    const page = await openDialog();
    await page.evaluate(() => {
      globalThis.child = new gui.Dialog(dialog.children.at(-1), {
        label: "Find",
      });
      new gui.TextField(child, { label: "Look for" });
      child.position = { x: 10, y: 10 };
      child.show();
      dialog.accelerators = [{ id: gui.StandardId.cancel, shortcut: "F2" }];
    });
    const field = page.getByLabel("Look for");
    await page.getByLabel("river").click();
    await field.click();
    await focusAfter(page, "a", "F2");
    expect(await field.inputValue()).toBe("a");
    expect(await focusAfter(page, "Escape")).toEqual(["name"]);
    expect(await page.seen()).toEqual([]);
    await page.evaluate("child.show(), dialog.end(0)");
    await field.click();
    await button(page, "Open").dispatchEvent("click");
    await field.click();
    expect(await focused(page)).toBe("Look for");
  });

  test("may ask a question of its own", async () => {
    const page = await openDialog();
    await page.evaluate(() => {
      const question = { label: "Sure?", message: "<b>Really</b>" };
      gui.showMessage(dialog, question).then((code) => seen.push(code));
    });
    expect(await page.getByRole("alertdialog").innerText()).toContain("<b>");
    expect(await focusAfter(page, "Escape")).toEqual(["name"]);
    expect(await page.seen()).toEqual([5100]);
    expect(await page.locator("dialog").count()).toBe(1);
  });

  test("is dragged by its title, but never out of sight", async () => {
    const page = await openDialog();
    const place = () => page.getByRole("dialog").boundingBox();
    const { x, y, width, height } = await place();
    await page.mouse.move(x + 100, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 40, y + 50);
    expect((await place()).x).toBeCloseTo(x - 60, 0);
    expect(Math.abs((await place()).y - y - 30)).toBeLessThan(1);
    await page.mouse.move(2000, -100);
    await page.mouse.up();
    await page.mouse.move(50, 50);
    await page.setViewportSize({ width: 600, height: 500 });
    expect(await place()).toEqual({ x: 600 - width, y: 0, width, height });
    expect(await focused(page)).toBe("name");
  });
});

test("a modeless dialog leaves the page usable, and Apply leaves it open", async () => {
  const buttons = ["apply", "close"];
  const page = await openDialog({ modeless: true, buttons });
  await page.evaluate(
    "watch(dialog, [gui.showEvent], () => dialog.returnCode)",
  );
  await button(page, "Other").click();
  await button(page, "Apply").click();
  expect(await page.evaluate("fish.name")).toBe("Trout");
  expect(await focusAfter(page, "Escape")).toEqual(["Open"]);
  expect(await page.seen()).toEqual(["frame", "show 5001"]);
});

test.each([
  ["Win32", "OK Cancel Apply Help"],
  ["MacIntel", "Help Apply Cancel OK"],
  ["Linux x86_64", "Help Apply Cancel OK"],
])("on %s the buttons run %s", async (argument, order) => {
  const build = (value) => {
    Object.defineProperty(navigator, "platform", { value });
    new gui.Dialog(null, { buttons: ["apply", "ok", "help", "cancel"] }).show();
  };
  const page = await open(build, { argument });
  const labels = await page.locator(".gui-buttons button").allInnerTexts();
  expect(labels.join(" ")).toBe(order);
  await expect(
    page.evaluate("new gui.Dialog(null, { buttons: ['okay'] })"),
  ).rejects.toThrow('"okay" is not one of the buttons');
});

test("a modeless dialog is made modal with its text and focus intact", async () => {
  const page = await openDialog({ modeless: true });
  await page.getByLabel("river").focus();
  await page.evaluate(() => {
    watch(dialog, [gui.showEvent, gui.initDialogEvent, gui.activateEvent]);
    dialog.showModal().then((code) => seen.push(code, fish.name));
  });
  expect(await page.locator(":modal").count()).toBe(1);
  expect([await focused(page), await page.seen()]).toEqual(["river", []]);
  expect(await focusAfter(page, "Enter")).toEqual(["Open"]);
  expect(await page.seen()).toEqual(["activate", "show", 5100, "Trout"]);
});
