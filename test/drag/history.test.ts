import { expect, test, vi } from "vitest";
import { UndoHistory } from "../../dist/src/index.js";

/** A history of one number. A step is the value to give it. */
function counter(options?) {
  const state = { value: 0, broken: false };
  const history = new UndoHistory((value) => {
    if (state.broken) throw new Error("refused");
    const old = state.value;
    state.value = value;
    return old === value ? undefined : old;
  }, options);
  return { state, history };
}

test("steps are undone and redone in order, and a new one drops the future", () => {
  const { state, history } = counter();
  const heard = vi.fn();
  const stop = history.onChange(heard);
  expect([1, 2, 2].map((n) => history.perform(n))).toEqual([true, true, false]);
  expect([history.undo(), history.undo(), history.undo()]).toEqual([
    1,
    0,
    undefined,
  ]);
  expect([history.canUndo, history.canRedo]).toEqual([false, true]);
  history.redo();
  expect([state.value, heard.mock.calls.length]).toEqual([1, 5]);
  stop();
  history.perform(7);
  expect([history.past, history.future]).toEqual([[0, 1], []]);
  expect(heard).toHaveBeenCalledTimes(5);
});

test("a step that continues the last is undone with it", () => {
  const { history } = counter();
  for (const n of [1, 2, 3]) history.perform(n, { continues: true });
  expect(history.past).toEqual([0]);
});

test("old steps are forgotten by weight, but never the newest", () => {
  const { history } = counter({ limit: 10, weigh: (n) => n });
  for (const n of [3, 4, 5, 50]) history.perform(n);
  expect(history.past).toEqual([4, 5]);
  history.perform(1);
  expect(history.past).toEqual([50]);
  expect(() => counter({ limit: NaN })).toThrow("History: limit must be");
});

test("steps that change nothing are passed over, and one that throws is kept", () => {
  const { state, history } = counter();
  history.perform(1);
  for (let n = 0; n < 500; n++) history.record(1);
  state.broken = true;
  expect(() => history.undo()).toThrow("refused");
  expect(history.past).toHaveLength(501);
  state.broken = false;
  expect([history.undo(), history.future]).toEqual([0, [1]]);
});

test("rewrite corrects and drops steps on both piles", () => {
  const { history } = counter();
  for (const n of [1, 2, 3]) history.perform(n);
  history.undo();
  history.rewrite((n) => (n === 0 ? undefined : n * 10));
  expect([history.past, history.future]).toEqual([[10], [30]]);
  history.clear();
  expect([history.canUndo, history.canRedo]).toEqual([false, false]);
});
