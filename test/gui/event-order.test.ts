// @vitest-environment happy-dom

// Replays generated set-ups, with the calls that wxWidgets 3.2.2 made in them.
// EVENT_SCENARIOS gives the path of another recording in the same form.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import * as gui from "../../dist/src/gui/index.js";

const path =
  process.env.EVENT_SCENARIOS ||
  resolve(import.meta.dirname, "fixtures/wx-event-order.json");
const scenarios = JSON.parse(readFileSync(path, "utf8"));
const classes = { frame: gui.Frame, dialog: gui.Dialog, window: gui.GuiWindow };

/** Every window and pushed handler, and the application, by name. */
function buildHandlers({ windows, disabled = [] }) {
  const handlers = new Map([["app", gui.app]]);
  for (const { name, kind, parent, pushed = [], blockEvents } of windows) {
    const window = new classes[kind](handlers.get(parent) ?? document.body);
    onTestFinished(() => window.destroy());
    window.blocksEvents = blockEvents ?? window.blocksEvents;
    handlers.set(name, window);
    for (const pushedName of pushed) {
      handlers.set(pushedName, new gui.EventHandler());
      window.pushHandler(handlers.get(pushedName));
    }
  }
  for (const name of disabled) {
    handlers.get(name).handlesEvents = false;
    onTestFinished(() => void (handlers.get(name).handlesEvents = true));
  }
  return handlers;
}

/** A recorded type is sent both as a command and not, so it is two kinds. */
function buildKinds({ bindings, events }) {
  const types = new Set([...bindings, ...events].map(({ type }) => type));
  const kindsOf = (type) => ({
    plain: gui.eventKind(type),
    command: gui.eventKind(type, { command: true }),
  });
  return new Map([...types].map((type) => [type, kindsOf(type)]));
}

function bindAll({ bindings }, handlers, kinds, calls) {
  const lives = new Map(bindings.map((b) => [b.name, new AbortController()]));
  onTestFinished(() => lives.forEach((life) => life.abort()));
  for (const { name, on, type, id, lastId, ...does } of bindings) {
    const handle = (event) => {
      calls.push(name);
      if (does.skip) event.skip();
      if (does.stopPropagation) event.stopPropagation();
      lives.get(does.unbinds)?.abort();
    };
    const { signal } = lives.get(name);
    for (const kind of Object.values(kinds.get(type))) {
      handlers.get(on).bind(kind, handle, { id, lastId, signal });
    }
  }
}

function addFilters({ filters = [] }, kinds, calls) {
  for (const { name, result } of filters) {
    const remove = gui.addEventFilter(({ kind }) => {
      // Windows send events of their own, which the recording leaves out.
      if (!kinds.has(kind.name)) return "continue";
      calls.push(name);
      return result;
    });
    onTestFinished(remove);
  }
}

test("the recording has events to replay", () => {
  expect(scenarios.flatMap(({ events }) => events)).not.toHaveLength(0);
});

test.each(scenarios.map((scenario, index) => [index, scenario]))(
  "set-up %i calls the handlers that wxWidgets did",
  (_index, scenario) => {
    const calls = [];
    const handlers = buildHandlers(scenario);
    const kinds = buildKinds(scenario);
    bindAll(scenario, handlers, kinds, calls);
    addFilters(scenario, kinds, calls);

    const results = scenario.events.map((sent) => {
      const kind = kinds.get(sent.type)[sent.command ? "command" : "plain"];
      const options = { id: sent.id, propagation: sent.propagationLevel };
      const { handled } = handlers.get(sent.to).emit(kind, undefined, options);
      return { calls: calls.splice(0), handled };
    });
    expect(results).toEqual(scenario.events.map(({ expected }) => expected));
  },
);
