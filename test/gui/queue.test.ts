import { describe, expect, test } from "vitest";
import * as gui from "../../dist/src/gui/index.js";
import { catchReports, recorder } from "./support.js";

const { callAfter, EventHandler, eventKind, eventsOf, queueEvent } = gui;
const letter = eventKind("letter");
const drained = () => new Promise((done) => callAfter(gui.app, done));

async function detailsOf(events) {
  const details = [];
  for await (const { detail } of events) details.push(detail);
  return details;
}

describe("the queue", () => {
  test("serves events and calls later, in one order for all targets", async () => {
    const [a, b] = [new EventHandler(), new EventHandler()];
    const { calls, takes } = recorder();
    queueEvent(a, letter, "first", { id: 4 });
    callAfter(b, takes("second"));
    queueEvent(b, letter, "third");
    a.bind(letter, ({ detail }) => calls.push(detail), { id: 4 });
    b.bind(letter, ({ detail }) => calls.push(detail));
    expect(calls).toEqual([]);
    await drained();
    expect(calls).toEqual(["first", "second", "third"]);
  });

  test("drops what waits for a target that is destroyed meanwhile", async () => {
    const [doomed, other] = [new EventHandler(), new EventHandler()];
    const { calls, takes } = recorder();
    doomed.bind(letter, takes("event"));
    callAfter(other, () => doomed.destroy());
    queueEvent(doomed, letter, undefined);
    callAfter(doomed, takes("call"));
    callAfter(other, takes("survivor"));
    await drained();
    expect(calls).toEqual(["survivor"]);
  });

  test("leaves what is queued in one turn for the next", async () => {
    const box = new EventHandler();
    let turns = 0;
    const again = () => callAfter(box, () => (turns++, again()));
    again();
    await drained();
    box.destroy();
    expect(turns).toBe(1);
  });

  test("reports a call that throws, and serves the rest", async () => {
    const reports = catchReports();
    callAfter(gui.app, () => {
      throw new Error("bad call");
    });
    await drained();
    expect(reports).toEqual(["bad call"]);
  });
});

describe("eventsOf", () => {
  test("keeps events for a late reader, and ends with its source", async () => {
    const box = new EventHandler();
    const events = eventsOf(box, letter, { id: 1, lastId: 2 });
    for (const id of [1, 3, 2]) box.emit(letter, id, { id });
    box.destroy();
    expect(await detailsOf(events)).toEqual([1, 2]);
  });

  test("wakes a reader that waits, and takes nothing from others", async () => {
    const box = new EventHandler();
    const life = new AbortController();
    const read = detailsOf(eventsOf(box, letter, { signal: life.signal }));
    expect(box.emit(letter, "one").handled).toBe(false);
    life.abort();
    box.emit(letter, "two");
    expect(await read).toEqual(["one"]);
  });

  test("stops listening at a break", async () => {
    const box = new EventHandler();
    const events = eventsOf(box, letter);
    box.emit(letter, "one");
    box.emit(letter, "two");
    for await (const { detail } of events) if (detail === "one") break;
    box.emit(letter, "three");
    expect(await detailsOf(events)).toEqual([]);
  });
});
