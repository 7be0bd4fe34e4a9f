// @vitest-environment happy-dom

import { afterEach, expect, test, vi } from "vitest";
import * as keys from "../../dist/src/gui/keys.js";

const runOn = (platform) => vi.stubGlobal("navigator", { platform });
afterEach(() => vi.unstubAllGlobals());

function pressed(key, code, held) {
  const native = { key, code, getModifierState: () => held.includes("AltGr") };
  for (const name of ["shift", "ctrl", "alt", "meta"]) {
    native[`${name}Key`] = held.includes(name);
  }
  return keys.keyStateOf(native);
}

test.each([
  ["Mod+Z", "Win32", "z", "KeyZ", "ctrl", true],
  ["Mod+Z", "Win32", "z", "KeyZ", "meta", false],
  ["Mod+Z", "MacIntel", "z", "KeyZ", "meta", true],
  ["Mod+Z", "MacIntel", "z", "KeyZ", "ctrl", false],
  ["Mod+Z", "Win32", "Z", "KeyZ", "ctrl shift", false],
  ["Mod+Shift+Z", "Win32", "Z", "KeyZ", "ctrl shift", true],
  // German, Greek, French and Polish layouts.
  ["Mod+Z", "Win32", "z", "KeyY", "ctrl", true],
  ["Mod+Z", "Win32", "y", "KeyZ", "ctrl", false],
  ["Mod+Z", "Win32", "ζ", "KeyZ", "ctrl", true],
  ["Mod+1", "Win32", "&", "Digit1", "ctrl", true],
  ["]", "Win32", "]", "Digit9", "ctrl alt AltGr", true],
  ["Ctrl+Alt+Z", "Win32", "ż", "KeyZ", "ctrl alt AltGr", false],
  ["N", "Win32", "ń", "KeyN", "ctrl alt AltGr", false],
  ["9", "Win32", "]", "Digit9", "ctrl alt AltGr", false],
  ["0", "Win32", "0", "Digit0", "shift", true],
  ["0", "Win32", ")", "Digit0", "shift", false],
  // Russian, Arabic, Hebrew, Dvorak and Neo.
  ["]", "Win32", "ъ", "BracketRight", "", true],
  ["]", "Win32", "Ъ", "BracketRight", "shift", false],
  ["?", "Win32", "؟", "Slash", "shift", true],
  ["Mod+A", "Win32", "ש", "KeyA", "ctrl", true],
  ["Mod+Z", "Win32", ";", "KeyZ", "ctrl", false],
  ["F", "Linux", "ArrowRight", "KeyF", "", false],
  // A dead key, and characters typed with a Mac's Option.
  ["[", "Win32", "Dead", "BracketLeft", "", true],
  ["[", "MacIntel", "[", "Digit5", "alt", true],
  ["[", "Win32", "[", "BracketLeft", "alt", false],
  ["Alt+Z", "MacIntel", "Ω", "KeyZ", "alt AltGr", true],
  ["?", "Win32", "?", "Slash", "shift", true],
  ["Mod++", "Win32", "+", "Equal", "ctrl shift", true],
  ["Space", "Win32", " ", "Space", "", true],
  ["Delete", "Win32", "Delete", "Delete", "shift", false],
])("%s on %s, given %s at %s with [%s]: %s", (text, platform, ...rest) => {
  const [key, code, held, isMatch] = rest;
  runOn(platform);
  const shortcut = keys.parseShortcut(text);
  expect(keys.matches(shortcut, pressed(key, code, held))).toBe(isMatch);
});

test.each(["", "Cmd+Z", "Mod+", "Mod+Dlete", "ctrl+z", "Mod + Z"])(
  "%o is refused by name",
  (text) => {
    expect(() => keys.parseShortcut(text)).toThrow(`"${text}" is not a`);
  },
);

test.each([
  ["Win32", "Ctrl+Shift+Z", "Control+Shift+Z"],
  ["MacIntel", "⇧⌘Z", "Shift+Meta+Z"],
])("%s shows a shortcut as %s", (platform, shown, spoken) => {
  runOn(platform);
  expect(keys.showShortcut("Mod+Shift+z")).toBe(shown);
  expect(keys.ariaShortcut("Mod+Shift+z")).toBe(spoken);
});

test.each([
  [["6", "-"], "-", "Digit6", "", "-"],
  [["6", "+"], "-", "Digit6", "", "6"],
  [["1", "Shift+1"], "1", "Digit1", "shift", "Shift+1"],
])("of %o, %s at %s with [%s] means %s", (texts, key, code, held, best) => {
  runOn("Win32");
  const rows = texts.map((text) => ({ text, keys: keys.parseShortcut(text) }));
  const found = keys.bestMatches(rows, pressed(key, code, held));
  expect(found.map(({ text }) => text)).toEqual([best]);
});
