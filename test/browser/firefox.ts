// A stock Firefox, driven over WebDriver BiDi. Playwright after 1.64 cannot
// open a context in one, hence the second copy of it.
import { FIREFOX_GAPS } from "./firefox-gaps.js";
import { ensureProgram } from "./programs.js";

export function ensureFirefox() {
  return ensureProgram({
    variable: "FIREFOX_PATH",
    commands: ["firefox", "firefox-esr"],
    places: [
      "/Applications/Firefox.app/Contents/MacOS/firefox",
      "C:\\Program Files\\Mozilla Firefox\\firefox.exe",
    ],
    debian: "firefox-esr",
  });
}

export async function launchFirefox() {
  const { firefox } = await import("playwright-for-firefox");
  return firefox.launch({
    channel: "moz-firefox",
    executablePath: ensureFirefox(),
    // Without the variable, Firefox ignores the settings server given below.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    firefoxUserPrefs: {
      // No experiments, reports or other calls home.
      "services.settings.server": "data:,#remote-settings-dummy/v1",
      "app.normandy.enabled": false,
      "app.shield.optoutstudies.enabled": false,
      "nimbus.rollouts.enabled": false,
      "datareporting.healthreport.uploadEnabled": false,
      // As for users: each file:// page has a storage of its own.
      "security.fileuri.strict_origin_policy": true,
      // The panel would take the focus, and a page without it may open no file.
      "browser.download.alwaysOpenPanel": false,
      "dom.w3c_touch_events.enabled": 1,
    },
  });
}

/** Playwright's own side of a page, for what it offers no public way to do. */
function driverOf(page) {
  return page._connection.toImpl(page).delegate;
}

/** Sends one tick of actions, by finger. */
function perform(page, actionsOf) {
  const session = driverOf(page)._session;
  const actions = [...actionsOf].map(([id, action]) => ({
    type: "pointer",
    id: `finger ${id}`,
    parameters: { pointerType: "touch" },
    actions: [action],
  }));
  if (actions.length === 0) return;
  const context = session.sessionId;
  return session.send("input.performActions", { context, actions });
}

/** Real touch input, taking the arguments of Chromium's `dispatchTouchEvent`. */
export function firefoxTouchscreen(page) {
  const down = new Set();
  const press = (type, ids) =>
    perform(
      page,
      ids.map((id) => [id, { type, button: 0 }]),
    );
  async function touch(type, points) {
    const ids = points.map(({ id = 0 }) => id);
    if (type === "touchCancel") return page.lacks("a way to cancel a touch");
    if (type === "touchEnd") {
      const lifted = ids.length > 0 ? ids : [...down];
      for (const id of lifted) down.delete(id);
      return press("pointerUp", lifted);
    }
    const moves = points.map(({ id = 0, x, y }) => [
      id,
      { type: "pointerMove", x, y },
    ]);
    await perform(page, moves);
    for (const id of ids.filter((id) => !down.has(id))) {
      down.add(id);
      await press("pointerDown", [id]);
    }
  }
  // Calls that are not awaited still happen in order.
  let queue = Promise.resolve();
  return (type, points = []) => (queue = queue.then(() => touch(type, points)));
}

/** Playwright passes over a download that no navigation began, such as a blob's. */
function reportDownloads(page) {
  const session = driverOf(page)._session;
  const names = new Map();
  session.on(
    "browsingContext.downloadWillBegin",
    ({ url, suggestedFilename }) => names.set(url, suggestedFilename),
  );
  session.on("browsingContext.downloadEnd", (event) => {
    if (event.download || event.navigation) return;
    page.emit("download", {
      path: async () => event.filepath,
      suggestedFilename: () => names.get(event.url),
    });
  });
}

function adaptKeyboard(page) {
  const { keyboard } = page;
  const press = keyboard.press.bind(keyboard);
  keyboard.press = async (key, options) => {
    // The system turns these into a menu's event, and the driver goes round it.
    if (/^(Shift\+F10|ContextMenu)$/.test(key)) page.lacks("the Menu key");
    await press(key, options);
  };
  // Playwright fakes inserted text, wrongly in number fields and in editors.
  const { rawKeyboard } = driverOf(page);
  const sendText = rawKeyboard.sendText.bind(rawKeyboard);
  rawKeyboard.sendText = async (progress, text) => {
    const insert = (text) => document.execCommand("insertText", false, text);
    if (!(await page.evaluate(insert, text))) await sendText(progress, text);
  };
}

/** Fills in what this driver leaves out, and skips tests that need Chromium's. */
export function adaptToFirefox(page, skip) {
  page.lacks = (what) => skip(`Firefox's driver lacks ${what}`);
  page.context().newCDPSession = async () => page.lacks("Chromium's protocol");
  const move = page.mouse.move.bind(page.mouse);
  page.mouse.move = (...args) =>
    move(...args).catch((error) => {
      if (!error.message.includes("out of bounds")) throw error;
      page.lacks("a way to move the mouse out of the window");
    });
  reportDownloads(page);
  adaptKeyboard(page);
  driverOf(page).rawTouchscreen.tap = async (_progress, x, y) => {
    const touch = firefoxTouchscreen(page);
    await touch("touchStart", [{ x, y }]);
    await touch("touchEnd");
  };
}

export function skipIfKnownGap({ task, skip }) {
  for (const [start, reason] of Object.entries(FIREFOX_GAPS)) {
    if (task.name.startsWith(start)) skip(reason);
  }
}

/** Firefox logs a DOMParser's complaint about XML as though it were thrown. */
export function isParserNote({ message }) {
  return /\nLocation: .*\nLine Number \d+/.test(message);
}
