import { describe, expect, test } from "vitest";
import { button, focusAfter, focused, useGui } from "./support.js";

const open = useGui();

function form() {
  globalThis.main = new gui.Frame(document.body, { label: "Main" });
  const field = (label, parent) =>
    (globalThis[label] = new gui.TextField(parent, { label, name: label }));
  field("a", main);
  globalThis.group = new gui.Panel(main);
  field("b", group);
  globalThis.go = new gui.Button(group, { label: "Go", name: "go" });
  field("c", main);
  main.focus();
}

describe("focus", () => {
  test("goes to the first control, and is reported at both ends", async () => {
    const page = await open(form);
    expect(await focused(page)).toBe("a");
    await page.evaluate(() => {
      for (const one of [main, a, b]) watch(one, [gui.focusEvent], String);
    });
    await page.keyboard.press("Tab");
    expect(await page.seen()).toEqual(["a focus false", "b focus true"]);
    expect(await page.evaluate("[b.hasFocus, group.hasFocus]")).toEqual([
      true,
      false,
    ]);
  });

  test.each([
    ["group.shown = false", "c"],
    ["group.enabled = false", "c"],
    ["b.enabled = false", "Go"],
    ["b.focusable = false", "Go"],
    ["c.moveInTabOrder('before', group)", "c"],
    ["a.moveInTabOrder('after', group)", "c"],
    ["a.reparent(group)", "c"],
    ["c.raise(), group.lower()", "b"],
  ])("after %s, Tab goes from a to %s", async (change, next) => {
    const page = await open(form);
    await page.evaluate(change);
    expect(await focused(page)).toBe("a");
    expect(await focusAfter(page, "Tab")).toEqual([next]);
  });

  test("enabling a panel does not wake a button disabled by itself", async () => {
    const page = await open(form);
    await page.evaluate(() => {
      watch(go, [gui.commandEvent]);
      go.enabled = group.enabled = false;
      seen.push(b.enabled, b.usable);
      group.enabled = true;
    });
    await button(page, "Go").click({ force: true });
    expect(await page.seen()).toEqual([true, false]);
    expect(await focused(page)).toBe("Go");
  });

  test("showing and hiding are reported once each", async () => {
    const page = await open(form);
    await page.evaluate(() => {
      watch(go, [gui.showEvent], String);
      for (const shown of [true, false, false, true]) go.shown = shown;
    });
    expect(await page.seen()).toEqual(["go show false", "go show true"]);
  });
});

describe("keys", () => {
  test("go to the focused window alone, with their modifiers", async () => {
    const page = await open(form);
    await page.evaluate(() => {
      const describe = ({ key, code, shift }) => [key, code, shift];
      for (const one of [main, a]) {
        watch(one, [gui.keyDownEvent, gui.keyUpEvent], describe);
      }
    });
    await page.keyboard.down("Shift");
    await page.keyboard.press("KeyX");
    expect((await page.seen()).slice(1)).toEqual([
      "a key down X,KeyX,true",
      "a key up X,KeyX,true",
    ]);
    expect(await page.evaluate("a.value")).toBe("X");
  });

  test("that are taken are not typed, but Tab is never trapped", async () => {
    const page = await open(form);
    await page.evaluate("void a.bind(gui.keyDownEvent, () => {})");
    expect(await focusAfter(page, "x", "Tab")).toEqual(["a", "b"]);
    expect(await page.evaluate("a.value")).toBe("");
  });

  test("only the user's changes are reported, and they climb", async () => {
    const page = await open(form);
    await page.evaluate(() => {
      const choices = ["x", "y"].map((value) => ({ value, label: value }));
      new gui.Choice(main, { label: "Which", choices }).value = "x";
      watch(main, [gui.changeEvent], String);
      a.value = "set";
    });
    await page.keyboard.type("!");
    await page.getByRole("radio", { name: "y" }).click();
    expect(await page.seen()).toEqual(["change set!", "change y"]);
  });
});

describe("a toolbar", () => {
  function tools() {
    const main = new gui.Frame(document.body, { label: "Main" });
    const tools = ["One", "Two", "Three"].map((label, id) => ({ id, label }));
    new gui.TextField(main, { label: "Before" }).focus();
    globalThis.bar = new gui.Toolbar(main, { label: "Tools", tools });
    new gui.TextField(main, { label: "After" });
  }

  test("is one tab stop, within which the arrows wrap", async () => {
    const page = await open(tools);
    const keys = ["Tab", "ArrowLeft", "Home", "ArrowRight", "Tab", "Shift+Tab"];
    expect((await focusAfter(page, ...keys, "Shift+Tab")).join()).toBe(
      "One,Three,One,Two,After,Three,Before",
    );
  });

  test("steps over a hidden tool, and runs right to left", async () => {
    const page = await open(tools);
    await page.evaluate("bar.children[0].shown = false, document.dir = 'rtl'");
    const stops = await focusAfter(page, "Tab", "ArrowLeft", "ArrowLeft");
    expect(stops).toEqual(["Two", "Three", "Two"]);
  });
});
