import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Client, connect, takesDefaults } from "../lsp/client.js";
import { book, tangledBook } from "../lsp/tangled-book.js";
import { startTsserver } from "../lsp/tsserver.js";
import { amount, median, ratio } from "./tool-timing.js";

const starts = 5;
const keystrokes = 30;
const manyEdits = 1000;
/** Neither server is still at work when the other's turn comes. */
const rest = 200;

/** Has the server say, when asked, how many bytes it holds on to. */
const heapProbe = `data:text/javascript,process.on("message", () => {
  gc(); process.send(process.memoryUsage().heapUsed); })`;

/** Measures `literate lsp` on the book, beside tsserver on its tangled files. */
export async function benchEditor() {
  const name = nameToRetype();
  const rivals = [ours, tsserver];
  const first = rivals.map(() => []);
  for (let round = 0; round <= starts; round++) {
    for (const [i, start] of rivals.entries()) {
      const began = performance.now();
      const server = await start(name);
      await server.complete();
      if (round > 0) first[i].push(performance.now() - began);
      server.child.kill();
    }
  }

  const servers = [await ours(name), await tsserver(name)];
  try {
    const members = await timeKeystrokes(servers, (each) => each.complete());
    const globals = await timeKeystrokes(servers, (each) => each.complete(0));
    const [errors] = await timeKeystrokes([servers[0]], (it) => it.diagnose());
    const [a, b] = first.map((times) => ({ ms: median(times) }));
    console.table([
      ratio("lsp, first answer / tsserver", a, b, "ms", 1.5),
      amount("lsp, keystroke to members", members[0], "ms", 100),
      ratio("lsp, keystroke to members / tsserver", ...members, "ms", 1.5),
      amount("lsp, keystroke to all names", globals[0], "ms", 100),
      ratio("lsp, keystroke to all names / tsserver", ...globals, "ms", 1.5),
      amount("lsp, keystroke to diagnostics", errors, "ms", 300),
      ratio(
        "lsp, heap after 1,000 edits / before",
        ...(await heaps(servers[0])),
        "mb",
        1.05,
      ),
    ]);
  } finally {
    for (const { child } of servers) child.kill();
  }
}

/** The `x` of a `this.x` in the middle of the library's longest module. */
function nameToRetype() {
  const texts = new Map();
  const textOf = (file) =>
    texts.get(file) ?? texts.set(file, readFileSync(file, "utf8")).get(file);
  const all = tangledBook()
    .names.filter(({ file }) => /\/drag\/[\w-]+\.ts$/.test(file))
    .filter(({ file, offset }) =>
      /^this\.\w/.test(textOf(file).slice(offset - 5)),
    )
    .sort((a, b) => textOf(b.file).length - textOf(a.file).length);
  const longest = all.filter(({ file }) => file === all[0].file);
  const name = longest[longest.length >> 1];
  const text = textOf(name.file);
  const lines = text.slice(0, name.offset).split("\n");
  const place = { line: lines.length, offset: lines.at(-1).length + 1 };
  return { ...name, place, word: /^\w+/.exec(text.slice(name.offset))[0] };
}

/** The list must hold the member; or, at the start of `this`, a global. */
function assertOffered(labels, { word }, into) {
  assert.ok(labels.includes(into === 0 ? "document" : word), "the list");
}

async function ours(name) {
  const { path, position } = name;
  const child = fork(book.at("dist/tools/cli.cjs"), ["lsp", "--stdio"], {
    execArgv: ["--expose-gc", "--import", heapProbe],
    silent: true,
  });
  const client = new Client(book, connect(child.stdout, child.stdin));
  await client.start(takesDefaults);
  client.open(path);
  const at = (into) => ({ ...position, character: position.character + into });
  let isMisspelt = false;
  return {
    child,
    type() {
      const range = { start: at(0), end: at(Number(isMisspelt)) };
      client.change(path, { range, text: isMisspelt ? "" : "q" });
      isMisspelt = !isMisspelt;
    },
    async complete(into = 5) {
      const where = { position: at(into - 5) };
      const { items } = await client.ask("completion", path, "‸", where);
      assertOffered(
        items.map(({ label }) => label),
        name,
        into,
      );
    },
    async diagnose() {
      while (!client.problems(path)) await pause(1);
      assert.equal(client.problems(path).length > 0, isMisspelt, "the error");
    },
  };
}

function tsserver(name) {
  const { file, place } = name;
  const { child, send, ask } = startTsserver();
  // As VS Code sets it, and as `literate lsp` does.
  const preferences = {
    includeCompletionsForModuleExports: true,
    includeCompletionsWithInsertText: true,
  };
  send("configure", { preferences });
  send("open", { file });
  let isMisspelt = false;
  return {
    child,
    type() {
      const end = {
        endLine: place.line,
        endOffset: place.offset + Number(isMisspelt),
      };
      send("change", {
        file,
        ...place,
        ...end,
        insertString: isMisspelt ? "" : "q",
      });
      isMisspelt = !isMisspelt;
    },
    async complete(into = 5) {
      const where = { file, ...place, offset: place.offset + into - 5 };
      const { entries } = await ask("completionInfo", where);
      assertOffered(
        entries.map((entry) => entry.name),
        name,
        into,
      );
    },
    diagnose: () => ask("semanticDiagnosticsSync", { file }),
  };
}

/** The servers take turns. Each checks the file between keystrokes, as in an editor. */
async function timeKeystrokes(servers, answer) {
  const times = servers.map(() => []);
  for (let round = 0; round < keystrokes; round++) {
    for (const [i, server] of servers.entries()) {
      const began = performance.now();
      server.type();
      await answer(server);
      times[i].push(performance.now() - began);
      await server.diagnose();
      await pause(rest);
    }
  }
  return times.map((each) => ({ ms: median(each) }));
}

/** After the edits, and before. */
async function heaps(server) {
  const heap = async () => {
    await server.diagnose();
    server.child.send("heap");
    return { mb: (await once(server.child, "message"))[0] / 2 ** 20 };
  };
  const before = await heap();
  for (let edit = 1; edit <= manyEdits; edit++) {
    server.type();
    await (edit % 20 === 0 ? server.diagnose() : server.complete());
  }
  return [await heap(), before];
}
