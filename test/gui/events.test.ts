import { describe, expect, onTestFinished, test } from "vitest";
import * as gui from "../../dist/src/gui/index.js";
import { catchReports, recorder } from "./support.js";

const { addEventFilter, app, EventHandler, eventKind, tableEntry } = gui;
const ring = eventKind("ring");

test("the layer can be imported where there is no DOM", () => {
  expect(globalThis.document).toBeUndefined();
  expect(gui.Frame).toBeTypeOf("function");
});

describe("binding", () => {
  test("a handler gets the detail, source, id and its own data", () => {
    const door = new EventHandler();
    const seen = [];
    door.bind(ring, (...given) => seen.push(...given), { data: "mine" });
    const event = door.emit(ring, "ding", { id: 7 });
    expect(seen).toEqual([event, "mine"]);
    expect(event).toMatchObject({ detail: "ding", id: 7, handled: true });
    expect(event.source).toBe(door);
  });

  test("two kinds with one name are still two kinds", () => {
    const door = new EventHandler();
    door.bind(ring, () => {});
    const event = door.emit(eventKind("ring"), undefined);
    expect([event.handled, event.is(ring)]).toEqual([false, false]);
    expect(door.emit(ring, undefined).is(ring)).toBe(true);
  });

  test.each([
    [{}, [-3, -2, -1, 0, 1, 2, 3]],
    [{ id: 0 }, [0]],
    [{ id: 1, lastId: 2 }, [1, 2]],
    [{ id: 2, lastId: Infinity }, [2, 3]],
    // Generated ids count downwards.
    [{ id: -2, lastId: -3 }, [-3, -2]],
  ])("%o takes the ids %o", (ids, taken) => {
    const door = new EventHandler();
    door.bind(ring, () => {}, ids);
    const isTaken = (id) => door.emit(ring, undefined, { id }).handled;
    expect([-3, -2, -1, 0, 1, 2, 3].filter(isTaken)).toEqual(taken);
  });

  test("unbinding removes that binding alone, however often it is done", () => {
    const door = new EventHandler();
    const { calls, skips } = recorder();
    const handler = skips("same");
    const unbind = door.bind(ring, handler);
    door.bind(ring, handler);
    unbind();
    unbind();
    door.emit(ring, undefined);
    expect(calls).toEqual(["same"]);
  });

  test("a signal unbinds, even one that has aborted already", () => {
    const door = new EventHandler();
    const life = new AbortController();
    door.bind(ring, () => {}, { signal: life.signal });
    life.abort();
    door.bind(ring, () => {}, { signal: life.signal });
    expect(door.emit(ring, undefined).handled).toBe(false);
  });

  test("in mid-search, unbinding counts at once and binding next time", () => {
    const door = new EventHandler();
    const { calls, skips } = recorder();
    const unbindOld = door.bind(ring, skips("old"));
    const unbindSelf = door.bind(ring, (event) => {
      skips("meddler")(event);
      unbindOld();
      unbindSelf();
      door.bind(ring, skips("new"));
    });
    door.emit(ring, undefined);
    expect(calls.splice(0)).toEqual(["meddler"]);
    door.emit(ring, undefined);
    expect(calls).toEqual(["new"]);
  });

  test("a veto counts only where it is allowed", () => {
    const door = new EventHandler();
    door.bind(ring, (event) => event.veto());
    expect(door.emit(ring, undefined).vetoed).toBe(true);
    expect(door.emit(ring, undefined, { canVeto: false }).vetoed).toBe(false);
  });
});

describe("the search", () => {
  test("tries bindings, then the class's table in order, then its base's", () => {
    const { calls, skips } = recorder();
    const row = (name, ids) =>
      tableEntry(ring, (self, event) => skips(self.name + name)(event), ids);
    class Base extends EventHandler {
      static eventTable = [row(" base")];
      name = "gate";
    }
    class Middle extends Base {}
    class Gate extends Middle {
      static eventTable = [row(" 1"), row(" other", { id: 9 }), row(" 2")];
    }
    const gate = new Gate();
    gate.bind(ring, skips("bound"));
    gate.emit(ring, undefined);
    expect(calls).toEqual(["bound", "gate 1", "gate 2", "gate base"]);
  });

  test("follows a chain past a link that is switched off, then asks app", () => {
    const { calls, skips, takes } = recorder();
    const [a, b, c] = ["a", "b", "c"].map((name) => {
      const link = new EventHandler();
      link.bind(ring, skips(name));
      return link;
    });
    a.nextHandler = b;
    b.nextHandler = c;
    b.handlesEvents = false;
    onTestFinished(app.bind(ring, takes("app")));
    expect(a.emit(ring, undefined).handled).toBe(true);
    expect(calls).toEqual(["a", "c", "app"]);
  });

  test("refuses a chain that would be a ring", () => {
    const [a, b] = [new EventHandler(), new EventHandler()];
    a.nextHandler = b;
    expect(() => (b.nextHandler = a)).toThrow("lead back");
    expect(() => (a.nextHandler = a)).toThrow("lead back");
    expect(a.nextHandler).toBe(b);
    expect(b.nextHandler).toBeUndefined();
  });

  test("asks app once about an event of its own", () => {
    const { calls, skips } = recorder();
    onTestFinished(app.bind(ring, skips("app")));
    app.emit(ring, undefined);
    expect(calls).toEqual(["app"]);
  });

  test("no longer asks a filter that was removed", () => {
    const door = new EventHandler();
    const remove = addEventFilter(() => "processed");
    expect(door.emit(ring, undefined).handled).toBe(true);
    remove();
    expect(door.emit(ring, undefined).handled).toBe(false);
  });

  test("reports a handler or filter that throws, and goes on working", () => {
    const reports = catchReports();
    const door = new EventHandler();
    const { calls, takes } = recorder();
    door.bind(ring, takes("sound"));
    const unbind = door.bind(ring, () => {
      throw new Error("bad handler");
    });
    const remove = addEventFilter(() => {
      throw new Error("bad filter");
    });
    door.emit(ring, undefined);
    expect(reports).toEqual(["bad filter", "bad handler"]);
    unbind();
    remove();
    door.emit(ring, undefined);
    expect(calls).toEqual(["sound"]);
  });

  test("calls nothing more of a handler once it is destroyed", () => {
    const door = new EventHandler();
    const { calls, takes } = recorder();
    door.bind(ring, takes("late"));
    door.bind(ring, (event) => {
      door.destroy();
      event.skip();
    });
    door.emit(ring, undefined);
    door.bind(ring, takes("later"));
    door.emit(ring, undefined);
    expect(calls).toEqual([]);
    expect(door.signal.aborted).toBe(true);
  });
});
