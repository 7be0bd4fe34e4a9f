import { blankScriptText } from "../../document/script-text.js";
import { loopGuard } from "./sandbox-protocol.js";

/**
 * Makes every `while` and three-part `for` call the guard, which throws in a
 * loop that does not end. The call goes in the loop's head, so that we need
 * not find its body, and no line moves.
 */
export function guardLoops(script: string): string {
  const code = blankScriptText(script);
  const insertions: [at: number, text: string][] = [];
  for (const match of code.matchAll(/(?<![\w$.#])(while|for)\s*\(/g)) {
    const start = match.index + match[0].length;
    const { semicolons, end } = readHead(code, start);
    const step = semicolons[1];
    if (match[1] === "while" && script.slice(start, end).trim() !== "") {
      insertions.push([start, `${loopGuard}(), `]);
    } else if (step !== undefined) {
      const hasStep = code.slice(step + 1, end).trim() !== "";
      insertions.push([step + 1, `${loopGuard}()${hasStep ? "," : ""}`]);
    }
  }
  return insertions
    .sort(([a], [b]) => b - a)
    .reduce(
      (text, [at, call]) => text.slice(0, at) + call + text.slice(at),
      script,
    );
}

function readHead(
  code: string,
  start: number,
): { semicolons: number[]; end: number } {
  const semicolons: number[] = [];
  let end = start;
  for (let depth = 0; end < code.length; end++) {
    const char = code.charAt(end);
    if ("([{".includes(char)) depth++;
    else if (")]}".includes(char) && --depth < 0) break;
    else if (char === ";" && depth === 0) semicolons.push(end);
  }
  return { semicolons, end };
}
