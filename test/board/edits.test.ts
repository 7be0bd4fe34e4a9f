import { expect, test } from "vitest";
import { add, crowd, duplicate } from "../../dist/src/board/edits.js";
import { holds, restack } from "../../dist/src/board/edits.js";
import { newItem, intersects } from "../../dist/src/board/kinds.js";
import { Board, limits, Timeline } from "../../dist/src/board/model.js";

function boardOf(...texts) {
  const board = new Board();
  const notes = texts.map((text) => newItem("note", { text }));
  board.apply(add(board, notes));
  return board;
}
const order = (board) => board.items.map(({ text }) => text).join("");

test("restacking keeps the order among the chosen, and new things go on top", () => {
  const board = boardOf(..."abcd");
  const [a, b, c, d] = board.items;
  board.apply(restack(board, [c, a], "front"));
  expect(order(board)).toBe("bdac");
  board.apply(restack(board, [d], "back"));
  board.apply(restack(board, [b], "front"));
  board.apply(add(board, [newItem("note", { text: "e" })]));
  expect(order(board)).toBe("dacbe");
});

test("an edit that changes nothing costs no step, and spares the redo pile", () => {
  const board = boardOf(..."ab");
  const timeline = new Timeline(board);
  timeline.perform(add(board, [newItem("fish")]));
  timeline.undo();
  timeline.perform(restack(board, board.items.slice(1), "front"));
  timeline.perform({ label: "edit", put: board.items });
  expect([timeline.past.length, timeline.future.length]).toEqual([0, 1]);
});

test("one object too many is refused whole", () => {
  const board = boardOf("a");
  expect(() => board.apply(crowd(board, limits.items))).toThrow(
    "at most 100,000 objects",
  );
  expect(board.size).toBe(1);
});

test("a crowd leaves what was there uncovered", () => {
  const board = boardOf("a");
  const { put } = crowd(board, 10_000);
  expect(put).toHaveLength(10_000);
  expect(put.filter((item) => intersects(item, board.items[0]))).toEqual([]);
});

test("a zone holds by centres, and two zones never hold each other", () => {
  const zone = newItem("zone", { width: 300, height: 300 });
  const smaller = { ...zone, width: 290, height: 290 };
  expect(holds(zone, newItem("flag", { x: 250 }))).toBe(true);
  expect(holds(zone, newItem("flag", { x: 260 }))).toBe(false);
  expect([holds(zone, smaller), holds(smaller, zone)]).toEqual([true, false]);
  expect(holds(zone, { ...zone })).toBe(false);
});

test("a copy of a table stays in its room, clear of the other tables", () => {
  const board = new Board();
  const table = (x) => newItem("zone", { x, width: 300, height: 200 });
  const room = newItem("zone", { width: 2000, height: 900 });
  const guest = newItem("fish", { x: 50, y: 60 });
  board.apply(add(board, [table(0), guest, table(400), table(1200), room]));
  const { put } = duplicate(board, board.items.slice(0, 2));
  expect(put.map(({ x }) => x)).toEqual([740, 790]);
});

test("the edits of one gesture are one step, even for an item that it changes late", () => {
  const board = boardOf(..."ab");
  const timeline = new Timeline(board);
  const [a, b] = board.items;
  const gesture = Symbol();
  for (const text of ["b", "c"]) {
    const put = [a, b].map((item) => ({ ...item, text }));
    timeline.perform({ label: "edit", gesture, put });
  }
  expect([order(board), timeline.past.length]).toEqual(["cc", 1]);
  timeline.undo();
  expect(order(board)).toBe("ab");
});
