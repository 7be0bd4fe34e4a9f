// @vitest-environment happy-dom

import { describe, expect, onTestFinished, test } from "vitest";
import * as gui from "../../dist/src/gui/index.js";
import { recorder } from "./support.js";

const { Button, closeEvent, commandEvent, EventHandler, GuiWindow } = gui;

function family() {
  const frame = new gui.Frame(document.body, { label: "Frame" });
  const left = new gui.Panel(frame, { name: "left" });
  const right = new gui.Panel(frame, { name: "right" });
  const button = new Button(left, { id: 7, name: "go", label: "Go" });
  onTestFinished(() => frame.destroy());
  return { frame, left, right, button };
}

describe("the tree", () => {
  test("generated ids are negative and different", () => {
    const { frame, left, right } = family();
    const ids = [frame.id, left.id, right.id, gui.newId()];
    expect(new Set(ids).size).toBe(4);
    expect(Math.max(...ids)).toBeLessThan(-1);
  });

  test("finds by id, name and label, and by all that is asked", () => {
    const { frame, right, button } = family();
    for (const wanted of [{ id: 7 }, { name: "go" }, { label: "Go" }]) {
      expect(frame.find(wanted)).toBe(button);
    }
    expect(frame.find({ label: "Frame" })).toBe(frame);
    expect(frame.find({ id: 7, name: "left" })).toBeUndefined();
    expect(right.find({ id: 7 })).toBeUndefined();
    expect(gui.windowOf(button.element.firstChild)).toBe(button);
  });

  test("reparenting moves the element and the route of commands", () => {
    const { left, right, button } = family();
    const { calls, takes } = recorder();
    left.bind(commandEvent, takes("left"));
    right.bind(commandEvent, takes("right"));
    button.reparent(right);
    button.press();
    expect(calls).toEqual(["right"]);
    expect([left.children.length, right.children.length]).toEqual([0, 1]);
    expect(button.element.parentNode).toBe(right.content);
    button.reparent(null);
    expect(button.parent).toBeUndefined();
    expect(button.element.isConnected).toBe(false);
  });

  test("refuses an impossible tree, and changes nothing", () => {
    const { frame, left, right, button } = family();
    expect(() => left.reparent(button)).toThrow("inside itself");
    right.destroy();
    expect(() => left.reparent(right)).toThrow("destroyed");
    expect(() => new GuiWindow(right)).toThrow("destroyed");
    const { element } = button;
    expect(() => new GuiWindow(frame, { element })).toThrow("already belongs");
    expect(frame.children.map(({ name }) => name)).toEqual(["left"]);
    expect(element.parentNode).toBe(left.content);
  });

  test("a label is text, never markup", () => {
    const { button } = family();
    button.label = "<b>Stop</b>";
    expect(button.element.textContent).toBe("<b>Stop</b>");
    expect(button.element.querySelector("b")).toBeNull();
  });
});

describe("the route", () => {
  test("is pushed handlers, validator, window, parent", () => {
    const { left, button } = family();
    const { calls, skips } = recorder();
    const [first, second] = [new EventHandler(), new EventHandler()];
    const validator = (button.validator = new gui.Validator());
    const stops = { first, second, validator, button, left };
    for (const [name, stop] of Object.entries(stops)) {
      stop.bind(commandEvent, skips(name));
    }
    const popFirst = button.pushHandler(first);
    button.pushHandler(second);
    button.press();
    expect(calls.splice(0).join()).toBe("second,first,validator,button,left");
    popFirst();
    button.press();
    expect(calls.join()).toBe("second,validator,button,left");
  });

  test("cannot be made to lead back to the window", () => {
    const { button } = family();
    const handler = new EventHandler();
    handler.nextHandler = button;
    expect(() => button.pushHandler(button)).toThrow("lead back");
    expect(() => button.pushHandler(handler)).toThrow("lead back");
  });

  test("tells a parent which child sent the event", () => {
    const { frame, button } = family();
    const events = [];
    frame.bind(commandEvent, (event) => events.push(event));
    button.press();
    expect(events[0].id).toBe(7);
    expect(events[0].source).toBe(button);
  });
});

describe("the end", () => {
  test("a veto stops a close, unless it is forced", () => {
    const { frame } = family();
    const couldVeto = [];
    frame.bind(closeEvent, (event) => {
      couldVeto.push(event.canVeto);
      event.veto();
    });
    expect([frame.close(), frame.destroyed]).toEqual([false, false]);
    expect(frame.close({ force: true })).toBe(true);
    expect(frame.destroyed).toBe(true);
    expect(couldVeto).toEqual([true, false]);
  });

  test("destruction takes children, dialogs, elements and listeners", () => {
    const { frame, left, button } = family();
    const dialog = new gui.Dialog(left);
    const { calls, takes } = recorder();
    for (const [name, window] of Object.entries({ left, button, dialog })) {
      window.bind(gui.destroyEvent, takes(name));
    }
    button.press = takes("pressed");
    left.bind(gui.destroyEvent, (event) => (left.destroy(), event.skip()));
    left.destroy();
    button.element.click();
    expect(calls).toEqual(["left", "button", "dialog"]);
    expect(document.querySelector("button, dialog")).toBeNull();
    expect(gui.windowOf(button.element)).toBeUndefined();
    expect(frame.children.map(({ name }) => name)).toEqual(["right"]);
  });
});

describe("update-UI", () => {
  test("applies the answers, and leaves the rest as it was", () => {
    const { frame, button } = family();
    let answer = { enabled: false, checked: true, label: "Went" };
    const reply = ({ detail }) => Object.assign(detail, answer);
    frame.bind(gui.updateUiEvent, reply, { id: 7 });
    const state = () => {
      frame.updateUi();
      return [button.enabled, button.checked, button.label, button.shown];
    };
    expect(state()).toEqual([false, true, "Went", true]);
    answer = { shown: false };
    expect(state()).toEqual([false, true, "Went", false]);
  });

  test("stops a command whose button is out of date", () => {
    const { frame, button } = family();
    const { calls, takes } = recorder();
    frame.bind(commandEvent, takes("command"));
    frame.bind(gui.updateUiEvent, ({ detail }) => (detail.enabled = false));
    button.press();
    expect([button.enabled, calls]).toEqual([true, []]);
  });
});

test("a full-page frame keeps the page's title up to date", () => {
  const frame = new gui.Frame(document.body, { fullPage: true });
  onTestFinished(() => frame.destroy());
  frame.label = "Notes";
  expect(document.title).toBe("Notes");
});

test.each([
  ["Enter", "ok"],
  ["Escape", "cancel"],
])("%s does not press a button of a dialog's own dialog", (key, kind) => {
  const outer = new gui.Dialog(family().frame, { buttons: [] });
  const inner = new gui.Dialog(outer);
  outer.show();
  inner.show();
  outer.element.dispatchEvent(new KeyboardEvent("keydown", { key }));
  expect([outer.returnCode, inner.shown]).toEqual([gui.StandardId[kind], true]);
});
