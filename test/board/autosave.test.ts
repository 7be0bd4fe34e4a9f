import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Autosave } from "../../dist/src/board/autosave.js";
import { add, recover, remove } from "../../dist/src/board/edits.js";
import { Replay } from "../../dist/src/board/journal.js";
import { newItem } from "../../dist/src/board/kinds.js";
import { Board, Timeline } from "../../dist/src/board/model.js";

const texts = (items) => items.map(({ text }) => text);

/** A journal in memory. Tabs hear of each other only when a test syncs them. */
class Storage {
  entries = [];
  refusal = undefined;
  async append(entry) {
    if (this.refusal) throw new DOMException("No", this.refusal);
    this.entries.push({
      ...entry,
      number: (this.entries.at(-1)?.number ?? 0) + 1,
    });
  }
  async readAfter(last) {
    return this.entries?.filter(({ number }) => number > last);
  }
  async tidy() {
    if (this.entries.length > 1) this.entries = [this.replay.summarize()];
  }
  get replay() {
    const replay = new Replay();
    for (const entry of this.entries) replay.play(entry);
    return replay;
  }
  get texts() {
    return texts([...this.replay.items.values()]);
  }
}

async function openTab(storage) {
  const board = new Board();
  const timeline = new Timeline(board);
  const autosave = new Autosave(board, storage);
  await autosave.open();
  const perform = (edit) => (timeline.perform(edit), autosave.sync());
  const find = (text) => board.items.find((item) => item.text === text);
  return {
    ...{ board, timeline, autosave, perform, find },
    write: (text) => perform(add(board, [newItem("note", { text })])),
    change: (text, fields) =>
      perform({ label: "edit", put: [{ ...find(text), ...fields }] }),
  };
}

async function twoTabs(...notes) {
  const storage = new Storage();
  const first = await openTab(storage);
  for (const text of notes) await first.write(text);
  return { storage, first, second: await openTab(storage) };
}

test("opening writes nothing; a change is saved and comes back", async () => {
  const storage = new Storage();
  const tab = await openTab(storage);
  expect(storage.entries).toEqual([]);
  const saving = tab.write("a");
  expect([tab.autosave.state, tab.autosave.unsaved]).toEqual(["saving", true]);
  await saving;
  expect([tab.autosave.state, tab.autosave.unsaved]).toEqual(["saved", false]);
  expect(texts((await openTab(storage)).board.items)).toEqual(["a"]);
});

test.each([
  ["QuotaExceededError", "full"],
  ["SecurityError", "unavailable"],
])(
  "after %s storage keeps the last board, and saving recovers",
  async (name, state) => {
    const { storage, first } = await twoTabs("a");
    storage.refusal = name;
    await first.write("b");
    await first.change("a", { x: 1 });
    await first.change("a", { x: 2 });
    expect([first.autosave.state, storage.texts]).toEqual([state, ["a"]]);
    expect([first.autosave.unsaved, first.board.size]).toEqual([true, 2]);
    storage.refusal = undefined;
    await first.write("c");
    expect([first.autosave.state, storage.texts]).toEqual([
      "saved",
      ["a", "b", "c"],
    ]);
    expect(first.autosave.losers).toEqual([]);
  },
);

test("an edit is saved even if an earlier listener throws", async () => {
  const reported = [];
  vi.stubGlobal("reportError", ({ message }) => reported.push(message));
  onTestFinished(() => void vi.unstubAllGlobals());
  const [board, storage] = [new Board(), new Storage()];
  board.onChange(() => {
    throw new Error("Faulty");
  });
  const autosave = new Autosave(board, storage);
  board.apply(add(board, [newItem("note", { text: "a" })]));
  await autosave.sync();
  expect([storage.texts, reported]).toEqual([["a"], ["Faulty"]]);
});

test("a closing page can list what is being written and what waits behind it", async () => {
  const { storage, first } = await twoTabs();
  const started = new Promise((done) => {
    storage.append = () => new Promise(() => done());
  });
  void first.write("a");
  await started;
  void first.change("a", { text: "ab" });
  const next = new Storage();
  for (const entry of first.autosave.atRisk) await next.append(entry);
  expect([next.texts, next.replay.losers]).toEqual([["ab"], []]);
});

test("changes to different items merge, even if the tabs heard of none", async () => {
  const { storage, first, second } = await twoTabs("a", "b");
  await first.change("a", { text: "A" });
  await second.change("b", { text: "B" });
  await first.autosave.sync();
  for (const { board } of [first, second])
    expect(texts(board.items)).toEqual(["A", "B"]);
  expect(storage.replay.losers).toEqual([]);
});

test.each([
  [
    "rewrites",
    (tab) => tab.change("Tea", { text: "Cocoa" }),
    ["Cocoa", "Coffee"],
  ],
  ["deletes", (tab) => tab.perform(remove(tab.board.items)), ["Coffee"]],
])(
  "what a second tab %s unseen can be recovered, after a summary too",
  async (_, act, both) => {
    const { storage, first, second } = await twoTabs("Tea");
    await first.change("Tea", { text: "Coffee" });
    await act(second);
    await storage.tidy();
    const { board, timeline, autosave } = await openTab(storage);
    expect(texts(autosave.losers)).toEqual(["Coffee"]);
    timeline.perform(recover(board, autosave.losers));
    autosave.settleLosers();
    await autosave.sync();
    await first.autosave.sync();
    expect([texts(first.board.items), first.autosave.losers]).toEqual([
      both,
      [],
    ]);
  },
);

test("undo spares what another tab has changed since", async () => {
  const { first, second } = await twoTabs("a", "b");
  await first.perform({
    label: "move",
    put: first.board.items.map((item) => ({ ...item, x: 50 })),
  });
  await second.autosave.sync();
  await second.change("a", { text: "theirs" });
  await first.autosave.sync();
  first.timeline.undo();
  expect(first.board.items).toMatchObject([
    { text: "theirs", x: 50 },
    { text: "b", x: 0 },
  ]);
});

test("a deleted board is written again only when the user keeps it", async () => {
  const { storage, first } = await twoTabs("a");
  storage.entries = undefined;
  await first.autosave.sync();
  await first.write("b");
  expect([first.autosave.state, first.autosave.unsaved]).toEqual([
    "deleted",
    true,
  ]);
  const fresh = new Storage();
  await first.autosave.moveTo(fresh);
  expect([first.autosave.state, fresh.texts]).toEqual(["saved", ["a", "b"]]);
});

test("nothing is written to a board with an unknown kind", async () => {
  const storage = new Storage();
  const star = { ...newItem("flag"), kind: "star", id: 1, z: 1 };
  await storage.append({ changes: [{ id: 1, after: star }] });
  const { autosave, write } = await openTab(storage);
  await write("a");
  expect([autosave.state, autosave.stored]).toEqual(["unreadable", [star]]);
  expect(storage.entries).toHaveLength(1);
});

test("whatever three tabs do, they end alike, and no text is lost unseen", async () => {
  const step = fc.record({
    tab: fc.nat(2),
    act: fc.constantFrom(
      "write",
      "edit",
      "edit",
      "delete",
      "undo",
      "sync",
      "tidy",
      "fill",
      "free",
    ),
    which: fc.nat(3),
    waits: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 40, size: "max" }),
    async (steps) => {
      const storage = new Storage();
      const tabs = [
        await openTab(storage),
        await openTab(storage),
        await openTab(storage),
      ];
      const [typed, seenOff] = [new Set(), new Set()];
      for (const { board } of tabs) {
        board.onChange(({ put, removed, replaced, foreign }) => {
          if (foreign) return;
          for (const text of texts(put)) typed.add(text);
          for (const text of texts([...removed, ...replaced]))
            seenOff.add(text);
        });
      }
      for (const [n, { tab, act, which, waits }] of steps.entries()) {
        const { board, timeline, autosave, write, change, perform } = tabs[tab];
        const item = board.items[which % board.size];
        const done = {
          write: () => write(`${n}`),
          edit: () => item && change(item.text, { text: `${n}` }),
          delete: () => item && perform(remove([item])),
          undo: () => timeline.undo(),
          sync: () => autosave.sync(),
          tidy: () => storage.tidy(),
          fill: () => (storage.refusal = "QuotaExceededError"),
          free: () => (storage.refusal = undefined),
        }[act]();
        if (waits) await done;
      }
      storage.refusal = undefined;
      for (const { autosave } of [...tabs, ...tabs]) await autosave.sync();
      const { board, autosave } = await openTab(storage);
      for (const tab of tabs) {
        expect([tab.autosave.state, tab.board.items]).toEqual([
          "saved",
          board.items,
        ]);
      }
      const kept = texts([...board.items, ...autosave.losers]);
      expect(
        [...typed].filter((text) => !seenOff.has(text) && !kept.includes(text)),
      ).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 20262, numRuns: 300 });
});
