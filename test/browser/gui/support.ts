import { beforeAll } from "vitest";
import { bundle, nextFrame, useBrowser } from "../support.js";

/** Runs in the page. Gives the tests `seen`, and two ways to add to it. */
function installHelpers() {
  globalThis.seen = [];
  /** Notes each event of these kinds, as its description, and skips it. */
  globalThis.watch = (window, kinds, describe = () => "") => {
    for (const kind of kinds) {
      window.bind(kind, (event) => {
        const words = [window.name, kind.name, describe(event.detail, event)];
        seen.push(words.join(" ").trim());
        event.skip();
      });
    }
  };
  /** A window at a fixed place, which is also the global of its name. */
  globalThis.box = (name, parent, [x, y, width, height]) => {
    const window = new gui.GuiWindow(parent ?? document.body, { name });
    window.position = { x, y };
    window.size = { width, height };
    return (globalThis[name] = window);
  };
}

/**
 * The function returned opens an empty page whose global `gui` is the layer,
 * and runs `build` in it. `page.seen()` takes what the page has noted so far.
 */
export function useGui(args) {
  const newPage = useBrowser(args);
  let script;
  beforeAll(async () => {
    script = await bundle("dist/src/gui/index.ts", "gui");
  });
  return async (build, { argument, ...options } = {}) => {
    const page = await newPage(options);
    await page.setContent(
      `<!doctype html><html lang="en"><title>Test</title>
       <meta name="color-scheme" content="light dark"><body style="margin:0">`,
    );
    await page.addScriptTag({ content: script });
    await page.evaluate(installHelpers);
    await page.evaluate(build, argument);
    await nextFrame(page);
    const seen = async () => {
      await nextFrame(page);
      return page.evaluate(() => globalThis.seen.splice(0));
    };
    return Object.assign(page, { seen });
  };
}

/** Real mouse or pen input, for what Playwright's mouse cannot do. */
export async function rawMouse(page) {
  const session = await page.context().newCDPSession(page);
  return (type, details) =>
    session.send("Input.dispatchMouseEvent", { type, ...details });
}

/** The label of the window that has the focus, or the text of a menu item. */
export function focused(page) {
  return page.evaluate(() => {
    const item = document.activeElement.closest("[role^=menuitem]");
    const text = (item?.children[1] ?? item)?.textContent;
    return text ?? gui.focusedWindow()?.label;
  });
}

/** Presses the keys in turn, and lists where the focus is after each. */
export async function focusAfter(page, ...keys) {
  const stops = [];
  for (const key of keys) {
    await page.keyboard.press(key);
    stops.push(await focused(page));
  }
  return stops;
}

export const button = (page, name) =>
  page.getByRole("button", { name, exact: true });
