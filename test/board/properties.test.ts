import fc from "fast-check";
import { expect, test } from "vitest";
import * as edits from "../../dist/src/board/edits.js";
import { readBoardFile, writeBoard } from "../../dist/src/board/file.js";
import { colors } from "../../dist/src/board/ink.js";
import { kindOf, kinds, newItem } from "../../dist/src/board/kinds.js";
import { Board, Timeline } from "../../dist/src/board/model.js";

const settings = { seed: 20261, numRuns: 200 };

// These reach beyond the limits, which the board must bring them within.
const length = fc.double({ min: -2e6, max: 2e6, noNaN: true });
const point = fc.record({ x: length, y: length });
const text = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("</script>", "\r\n", '"\\', "\uD83D", "\uFEFF", "\0"),
);
const item = fc
  .record({
    kind: fc.constantFrom(...kinds),
    details: fc.record({ x: length, y: length, width: length, text }),
    color: fc.constantFrom(...colors),
    image: fc.constantFrom("AAAA", "BBBB"),
  })
  .map(({ kind, details, color, image }) =>
    newItem(kind.name, {
      ...details,
      ...(kind.color && { color }),
      ...(kind.needsImage && { image: `data:image/png;base64,${image}` }),
    }),
  );
const items = fc.array(item, { maxLength: 6 });

const put = (chosen, change) => ({ label: "change", put: chosen.map(change) });
const makers = {
  add: (board, _, { fresh }) => edits.add(board, fresh),
  open: (board, _, { fresh }) => edits.replace(board, "open", fresh),
  crowd: (board) => edits.crowd(board, 5),
  remove: (_, chosen) => edits.remove(chosen),
  duplicate: (board, chosen) => edits.duplicate(board, chosen),
  front: (board, chosen) => edits.restack(board, chosen, "front"),
  back: (board, chosen) => edits.restack(board, chosen, "back"),
  move: (_, chosen, { by }) => put(chosen, (each) => edits.shifted(each, by)),
  resize: (_, chosen, { by }) =>
    put(chosen, (each) => ({ ...each, width: by.x, height: by.y })),
  rotate: (_, chosen, { by }) =>
    put(chosen, (each) => ({
      ...each,
      rotation: kindOf(each).holds ? 0 : by.x,
    })),
  edit: (_, chosen, { text }) =>
    put(chosen, (each) => {
      const color = kindOf(each).color ? "pink" : each.color;
      return { ...each, text, color };
    }),
};
const steps = fc.array(
  fc.record({
    name: fc.constantFrom(...Object.keys(makers), "undo", "redo"),
    mask: fc.nat(255),
    fresh: items,
    by: point,
    text,
  }),
  { maxLength: 30, size: "max" },
);

function play(start, script) {
  const board = new Board();
  board.apply(edits.add(board, start));
  const timeline = new Timeline(board);
  // The board as it should be at each depth of the undo pile.
  const states = [board.items];
  for (const step of script) {
    const chosen = board.items.filter((_, i) => step.mask & (1 << (i % 8)));
    const depth = timeline.past.length;
    if (!makers[step.name]) timeline[step.name]();
    else timeline.perform(makers[step.name](board, chosen, step));
    if (makers[step.name] && timeline.past.length > depth)
      states.splice(depth + 1, Infinity, board.items);
    expect(board.items).toEqual(states[timeline.past.length]);
  }
  return { board, timeline, states };
}

test("undoing everything restores the starting board, and redoing the last", () => {
  fc.assert(
    fc.property(items, steps, (start, script) => {
      const { board, timeline, states } = play(start, script);
      while (timeline.undo())
        expect(board.items).toEqual(states[timeline.past.length]);
      expect(board.items).toEqual(states[0]);
      while (timeline.redo());
      expect(board.items).toEqual(states.at(-1));
    }),
    settings,
  );
});

test("to save and then open is the identity", async () => {
  const content = (board) =>
    board.items.map((each) => ({ ...each, id: 0, z: 0 }));
  await fc.assert(
    fc.asyncProperty(items, steps, async (start, script) => {
      const { board } = play(start, script);
      const read = await readBoardFile(new Blob([writeBoard(board.items)]));
      const opened = new Board();
      opened.apply(edits.replace(opened, "open", read));
      expect(content(opened)).toEqual(content(board));
    }),
    settings,
  );
});
