import { fence } from "../tangle/support.js";

/** `half` throws on line 14, and line 19 is in a function that nothing calls. */
export const arithmetic = [
  "# Arithmetic\n\n",
  fence(
    "ts #*",
    "export function half(n: number): number {",
    "  <<refuse-odd>>",
    "  return n / 2;",
    "}",
    "<<spare>>",
  ),
  "Odd numbers have no half.\n\n",
  fence("ts #refuse-odd", 'if (n % 2) throw new RangeError("odd");'),
  fence(
    "ts #spare",
    "export const spare = (): string => {",
    '  return "x";',
    "};",
  ),
].join("");
