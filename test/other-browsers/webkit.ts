// WebKitGTK's MiniBrowser on a virtual display, driven over plain WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { afterAll, beforeAll, vi } from "vitest";
import { ensureProgram } from "../browser/programs.js";

const KEYS = {
  Tab: "\uE004",
  Enter: "\uE007",
  Control: "\uE009",
  Escape: "\uE00C",
  ArrowRight: "\uE014",
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

/** Starts the driver and its display, and adds them to `started`. */
async function startDriver(started) {
  const xvfb = ensureProgram({
    variable: "XVFB_PATH",
    commands: ["Xvfb"],
    debian: "xvfb",
  });
  const driver = ensureProgram({
    variable: "WEBKIT_DRIVER_PATH",
    commands: ["WebKitWebDriver"],
    debian: "webkit2gtk-driver",
  });
  const screen = ["-displayfd", "1", "-screen", "0", "1400x1000x24"];
  const display = spawn(xvfb, screen, { stdio: ["ignore", "pipe", "ignore"] });
  started.push(display);
  const [number] = await once(display.stdout, "data");
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}` };
  const port = await freePort();
  const args = ["--host=127.0.0.1", `--port=${port}`];
  started.push(spawn(driver, args, { env, stdio: "ignore" }));
  const address = `http://127.0.0.1:${port}`;
  await vi.waitFor(() => fetch(`${address}/status`), { timeout: 30_000 });
  return address;
}

async function request(method, url, body?) {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

/** One browser for a test file, and what a user can do with it. */
export function useWebKit() {
  const started = [];
  let session;
  const send = (path, body) => request("POST", `${session}/${path}`, body);

  beforeAll(async () => {
    const address = await startDriver(started);
    const { sessionId } = await request("POST", `${address}/session`, {
      capabilities: {},
    });
    session = `${address}/session/${sessionId}`;
    await send("window/rect", { width: 1280, height: 900 });
  });
  afterAll(async () => {
    try {
      if (session) await request("DELETE", session);
    } finally {
      for (const child of started.reverse()) child.kill();
    }
  });

  /** Calls a function in the page, and waits for it if it is async. */
  const run = (code, ...args) =>
    send("execute/sync", { script: `return (${code})(...arguments)`, args });
  const find = (value) => send("element", { using: "css selector", value });
  const act = (type, actions) =>
    send("actions", { actions: [{ type, id: type, actions }] });
  const moveTo = ([x, y]) => ({
    type: "pointerMove",
    x: Math.round(x),
    y: Math.round(y),
  });
  const hold = (from, ...path) =>
    act("pointer", [
      moveTo(from),
      { type: "pointerDown", button: 0 },
      ...path.map(moveTo),
    ]);
  const release = () => act("pointer", [{ type: "pointerUp", button: 0 }]);
  const keys = (type, names) =>
    names.map((name) => ({ type, value: KEYS[name] ?? name }));
  /** Presses keys together, as in `chord("Control", "a")`. */
  const chord = (...names) =>
    act("key", [...keys("keyDown", names), ...keys("keyUp", names.reverse())]);

  return {
    goto: (url) => send("url", { url }),
    back: () => send("back", {}),
    run,
    /** The text of the first element that a selector finds in a frame. */
    async textInFrame(frame, selector) {
      await send("frame", { id: await find(frame) });
      try {
        const read = (css) => document.querySelector(css)?.textContent;
        return await run(read, selector);
      } finally {
        await send("frame", { id: null });
      }
    },
    async click(selector) {
      const [id] = Object.values(await find(selector));
      await send(`element/${id}/click`, {});
    },
    hold,
    release,
    drag: (...path) => hold(...path).then(release),
    wheel: ([x, y], deltaX, deltaY) =>
      act("wheel", [{ type: "scroll", x, y, deltaX, deltaY }]),
    chord,
    async press(...names) {
      for (const name of names) await chord(name);
    },
  };
}
