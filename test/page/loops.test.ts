import { expect, test } from "vitest";
import { guardLoops } from "../../tools/page/editor/loops.js";
import { loopGuard } from "../../tools/page/editor/sandbox-protocol.js";

function run(script) {
  let turns = 0;
  return new Function(loopGuard, guardLoops(script))(() => {
    if (++turns > 100) throw new Error("stopped");
  });
}

test.each([
  "while (true) {}",
  "while(1);",
  "do {} while (true)",
  "for (;;) continue;",
  "for (let i = 0; i >= 0; i++) {}",
  "outer: for (const a of [1]) for (let f = () => { return 1; }; ; ) {}",
  "`${(() => { while (true) {} })()}`",
])("%s is stopped", (script) => {
  expect(() => run(script)).toThrow("stopped");
});

test.each([
  ["let n = 0; for (let i = 0, j = 3; i < j; i++, j--) n++; return n", 2],
  ["let n = 0; while (n++, n < 3); return n", 3],
  ["return 'while (x) for (;;)' // while (y)", "while (x) for (;;)"],
  ["return /while (x)/.source", "while (x)"],
  [
    "return { for(a) { return a; } }.for(1) + Symbol.for('s').description",
    "1s",
  ],
])("%s keeps its meaning", (script, result) => {
  expect(run(script)).toBe(result);
});
