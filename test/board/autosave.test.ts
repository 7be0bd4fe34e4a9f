import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Autosave, boardKey } from "../../dist/src/board/autosave.js";
import { add } from "../../dist/src/board/edits.js";
import { readBoard } from "../../dist/src/board/file.js";
import { newItem } from "../../dist/src/board/kinds.js";
import { Board, Timeline } from "../../dist/src/board/model.js";

let values, full;
const storage = {
  get length() {
    return values.size;
  },
  key: (index) => [...values.keys()][index] ?? null,
  getItem: (key) => values.get(key) ?? null,
  removeItem: (key) => values.delete(key),
  setItem(key, value) {
    if (full) throw new DOMException("Full", "QuotaExceededError");
    values.set(key, value);
  },
};
beforeEach(() => {
  [values, full] = [new Map(), false];
  vi.useFakeTimers();
});
afterEach(() => vi.useRealTimers());

const texts = (items) => items.map(({ text }) => text);
const stored = () => texts(readBoard(values.get(boardKey)));

function openTab(getStorage = () => storage) {
  const board = new Board();
  const timeline = new Timeline(board);
  const autosave = new Autosave(board, getStorage);
  autosave.start([newItem("note", { text: "example" })]);
  const write = (text) => {
    timeline.perform(add(board, [newItem("note", { text })]));
    vi.runAllTimers();
  };
  return { board, timeline, autosave, write };
}

test("opening writes nothing; a change is saved and comes back", () => {
  const tab = openTab();
  expect(values.size).toBe(0);
  tab.write("a");
  expect(tab.autosave.state).toBe("saved");
  expect(texts(openTab().board.items)).toEqual(["example", "a"]);
});

test("a full storage keeps the last board, and saving recovers", () => {
  const tab = openTab();
  tab.write("a");
  full = true;
  tab.write("b");
  expect([tab.autosave.state, stored()]).toEqual(["full", ["example", "a"]]);
  full = false;
  tab.write("c");
  expect([tab.autosave.state, stored().length]).toEqual(["saved", 4]);
});

test("without storage the board still starts, and says so", () => {
  const tab = openTab(() => {
    throw new DOMException("No", "SecurityError");
  });
  tab.write("a");
  expect([tab.autosave.state, tab.board.size]).toEqual(["unavailable", 2]);
});

test("a second tab does not overwrite, even if it heard of no change", () => {
  const [first, second] = [openTab(), openTab()];
  first.write("first");
  second.write("second");
  expect(second.autosave.state).toBe("conflict");
  expect(stored()).toEqual(["example", "first"]);

  second.autosave.keepMine();
  first.autosave.check();
  expect(stored()).toEqual(["example", "second"]);
  expect(first.autosave.state).toBe("conflict");

  first.autosave.takeTheirs(first.timeline);
  expect(texts(first.board.items)).toEqual(["example", "second"]);
  expect(first.autosave.state).toBe("saved");
  first.timeline.undo();
  expect(texts(first.board.items)).toEqual(["example", "first"]);
});

test("a board that has vanished from storage is saved again", () => {
  const tab = openTab();
  tab.write("a");
  values.clear();
  tab.autosave.check();
  expect(stored()).toEqual(["example", "a"]);
});

test("each unreadable board is set aside under a key of its own", () => {
  const newer = '{"format":"literate-board","version":2}';
  for (const text of ["{broken", newer]) {
    values.set(boardKey, text);
    openTab().write("a");
  }
  expect(values.get("literate-board:unreadable:1")).toBe("{broken");
  expect(values.get("literate-board:unreadable:2")).toBe(newer);
  expect(stored()).toEqual(["example", "a"]);
});

test("with no room to set it aside, it stays until discarded", () => {
  values.set(boardKey, "{broken");
  full = true;
  const { autosave, write } = openTab();
  full = false;
  write("a");
  expect(autosave.state).toBe("blocked");
  expect(autosave.unreadable).toEqual({ key: boardKey, text: "{broken" });
  autosave.discard(boardKey);
  expect([autosave.state, stored()]).toEqual(["saved", ["example", "a"]]);
});
