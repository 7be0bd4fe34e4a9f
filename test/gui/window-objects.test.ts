// @vitest-environment happy-dom

import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as gui from "../../dist/src/gui/index.js";
import { catchReports, recorder } from "./support.js";

const { Button, commandEvent, startWindowObject } = gui;

/** An object around a button. `ends` lists its calls of `terminate`. */
function start(handlers, listenOptions) {
  const ends = [];
  const object = startWindowObject({
    init(listen) {
      const window = new Button(document.body, { label: "Go" });
      listen(window, commandEvent, listenOptions);
      return { window, state: [] };
    },
    terminate: ({ cause }, { window }) => ends.push([cause, window.destroyed]),
    ...handlers,
  });
  onTestFinished(() => object.window.destroy());
  return { object, ends };
}

function useFakeClock() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms) => vi.advanceTimersByTimeAsync(ms);
}

const pause = (ms) => new Promise((done) => setTimeout(done, ms));

const fail = () => {
  throw new Error("broken");
};

describe("the mailbox", () => {
  test("serves all four kinds of message in order, one at a time", async () => {
    const slowly = async (name, { state }) => {
      state.push(`${name} begins`);
      await new Promise((done) => gui.callAfter(gui.app, done));
      state.push(`${name} ends`);
    };
    const { object } = start({
      event: (event, self) => slowly(event.kind.name, self),
      cast: slowly,
      info: slowly,
      call: (_request, reply, { state }) => reply(state.join(", ")),
    });
    object.cast("cast");
    object.window.press();
    object.send("info");
    expect(await object.call()).toBe(
      "cast begins, cast ends, command begins, command ends, info begins, info ends",
    );
    expect(object).not.toHaveProperty("state");
  });

  test("runs no handler inside its sender, and keeps a new state", async () => {
    const { calls } = recorder();
    const { object } = start({
      cast: (state, self) => calls.push((self.state = state)),
      call: (_request, reply, { state }) => reply(state),
    });
    object.cast("new");
    expect(calls).toEqual([]);
    expect(await object.call()).toBe("new");
  });

  test.each([true, false])("listens with skip: %s", (skip) => {
    const { window } = start({ event() {} }, { skip }).object;
    expect(window.sendCommand(1)).toBe(!skip);
  });
});

describe("a call", () => {
  test("may be answered by a later message", async () => {
    const { object } = start({
      call: (_request, reply, { state }) => void state.push(reply),
      event: (_event, { state }) => state.pop()("pressed"),
    });
    const answer = object.call();
    object.window.press();
    expect(await answer).toBe("pressed");
  });

  test("times out, and the object lives on", async () => {
    useFakeClock();
    const { object } = start({ call: (now, reply) => now && reply("here") });
    const failed = [];
    for (const timeout of [100, undefined, Infinity]) {
      const note = ({ name }) => failed.push(`${timeout} ${name}`);
      object.call(false, { timeout }).catch(note);
    }
    await vi.advanceTimersByTimeAsync(4999);
    expect(failed.splice(0)).toEqual(["100 TimeoutError"]);
    await vi.advanceTimersByTimeAsync(2 ** 32);
    expect(failed).toEqual(["undefined TimeoutError"]);
    expect(await object.call(true)).toBe("here");
  });
});

test("idle runs once after each pause, and never after the end", async () => {
  const pass = useFakeClock();
  const { calls } = recorder();
  const object = startWindowObject({
    init: () => ({ window: new Button(null), state: {}, idleTimeout: 800 }),
    cast: (timeout, self) =>
      pause(100).then(() => (self.idleTimeout = timeout)),
    idle: () => calls.push("idle"),
  });
  const idlesIn = (ms) => pass(ms).then(() => calls.splice(0).length);
  expect([await idlesIn(799), await idlesIn(1)]).toEqual([0, 1]);
  expect(await idlesIn(5000)).toBe(0);
  object.cast(800);
  await pass(850);
  object.cast(200);
  expect([await idlesIn(299), await idlesIn(1)]).toEqual([0, 1]);
  object.cast(undefined);
  expect(await idlesIn(5000)).toBe(0);
  object.cast(200);
  await pass(150);
  await object.stop();
  expect([vi.getTimerCount(), await idlesIn(5000)]).toEqual([0, 0]);
});

describe("the end", () => {
  test.each([
    [0, "command begins,command ends,close begins,close ends,terminate"],
    [900, "command begins,command ends,close begins,close ends,terminate"],
    [9000, "command begins,close begins,terminate"],
  ])("events of %i ms that were sent are heard first", async (ms, heard) => {
    const pass = useFakeClock();
    const { calls } = recorder();
    const outside = new gui.EventHandler();
    const { window } = startWindowObject({
      init(listen) {
        const window = new Button(document.body);
        window.bind(commandEvent, () => window.close());
        listen(window, commandEvent, { skip: true });
        listen(window, gui.closeEvent);
        listen(outside, commandEvent);
        return { window, state: {} };
      },
      async event({ kind }) {
        calls.push(`${kind.name} begins`);
        await pause(ms);
        calls.push(`${kind.name} ends`);
      },
      terminate: () => calls.push("terminate"),
    });
    window.press();
    outside.emit(commandEvent, undefined);
    await pass(2500);
    expect(calls.join()).toBe(heard);
  });

  test("a stop has a reason, and its caller may give up waiting", async () => {
    const pass = useFakeClock();
    const reasons = [];
    const { object } = start({
      cast: pause,
      terminate: (r) => reasons.push(r),
    });
    object.cast(3000);
    const stop = object.stop({ reason: "logout", timeout: 100 }).catch(String);
    await pass(100);
    expect([await stop, reasons]).toEqual([
      "TimeoutError: No stop in 100 ms.",
      [],
    ]);
    await pass(2900);
    expect(reasons).toEqual([{ cause: "stopped", reason: "logout" }]);
    const inner = start({ cast: (why, self) => self.stop(why) }).object;
    inner.cast("done");
    expect(await inner.stopped).toEqual({ cause: "stopped", reason: "done" });
  });

  test("an init that declines leaves no object, and hears nothing", async () => {
    const source = new gui.EventHandler();
    const { calls, takes } = recorder();
    const init = (listen) => {
      listen(source, commandEvent);
      source.emit(commandEvent, undefined);
    };
    const handlers = { init, event: takes("event"), terminate: takes("end") };
    expect(startWindowObject(handlers)).toBeUndefined();
    expect(source.emit(commandEvent, undefined).handled).toBe(false);
    await pause(0);
    expect(calls).toEqual([]);
  });

  test("stop waits its turn, terminates once, then destroys", async () => {
    const { calls } = recorder();
    const { object, ends } = start({ cast: (name) => calls.push(name) });
    object.cast("before");
    const stops = [object.stop(), object.stop()];
    object.cast("after");
    await Promise.all(stops);
    expect(calls).toEqual(["before"]);
    expect(ends).toEqual([["stopped", false]]);
    expect(object.window.destroyed).toBe(true);
    await expect(object.call()).rejects.toThrow("has ended (stopped)");
  });

  test("a handler may reply and stop, ahead of waiting messages", async () => {
    const { object } = start({
      call: (_request, reply, self) => (self.stop(), reply("last")),
    });
    const [first, second] = [object.call(), object.call()];
    await expect(second).rejects.toThrow("has ended (stopped)");
    expect(await first).toBe("last");
  });

  test("self.stop works between messages too", async () => {
    const { object, ends } = start({ call: (_, reply, self) => reply(self) });
    const self = await object.call();
    await new Promise((done) => gui.callAfter(gui.app, done));
    self.stop();
    await object.stopped;
    expect(ends).toEqual([["stopped", false]]);
  });

  test("destroying the window terminates, even in mid-message", async () => {
    const { object, ends } = start({
      call: (_request, _reply, { window }) => {
        window.destroy();
        return new Promise(() => {});
      },
    });
    const results = await Promise.allSettled([object.call(), object.call()]);
    expect(results.map(({ reason }) => reason.cause)).toEqual([
      { cause: "destroyed" },
      { cause: "destroyed" },
    ]);
    await object.stop();
    expect(ends).toEqual([["destroyed", true]]);
  });

  test.each([
    ["throws", { cast: fail }, "broken"],
    ["rejects", { cast: async () => fail() }, "broken"],
    ["is missing", {}, "The object has no cast handler."],
  ])("a handler that %s is reported and ends it", async (_, cast, message) => {
    const reports = catchReports();
    const { object, ends } = start({ call() {}, ...cast });
    const deferred = object.call();
    object.cast();
    await expect(deferred).rejects.toThrow("has ended (failed)");
    expect((await object.stopped).error.message).toBe(message);
    expect(ends).toEqual([["failed", false]]);
    expect(reports).toEqual([message]);
  });

  test("a terminate that throws still lets the window go", async () => {
    const reports = catchReports();
    const { object } = start({ terminate: fail });
    expect(await object.stop()).toEqual({ cause: "stopped" });
    expect([reports, object.window.destroyed]).toEqual([["broken"], true]);
  });

  test("an init that throws tells the caller, and stops listening", () => {
    const source = new gui.EventHandler();
    const init = (listen) => (listen(source, commandEvent), fail());
    expect(() => startWindowObject({ init })).toThrow("broken");
    expect(source.emit(commandEvent, undefined).handled).toBe(false);
  });
});
