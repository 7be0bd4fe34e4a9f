import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const program = createRequire(import.meta.url).resolve(
  "typescript/lib/tsserver.js",
);

/** A real tsserver, as an editor starts one. */
export function startTsserver(...flags) {
  const words = [program, "--disableAutomaticTypingAcquisition", ...flags];
  const child = spawn(process.execPath, words);
  const waiting = new Map();
  let count = 0;
  createInterface(child.stdout).on("line", (line) => {
    if (!line.startsWith("{")) return;
    const answer = JSON.parse(line);
    waiting.get(answer.request_seq)?.(answer);
  });
  const send = (command, args) => {
    const request = { seq: ++count, type: "request", command, arguments: args };
    child.stdin.write(`${JSON.stringify(request)}\n`);
    return count;
  };
  const ask = (command, args) =>
    new Promise((done, fail) => {
      waiting.set(send(command, args), ({ success, body, message }) =>
        success ? done(body) : fail(new Error(message)),
      );
    });
  return { child, send, ask };
}
