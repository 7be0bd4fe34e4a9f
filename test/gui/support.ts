import { onTestFinished, vi } from "vitest";

/** Collects the messages of the errors that are reported during this test. */
export function catchReports() {
  const messages = [];
  vi.stubGlobal("reportError", (error) => messages.push(error.message));
  onTestFinished(() => void vi.unstubAllGlobals());
  return messages;
}

/** A list of calls, and makers of handlers that add their name to it. */
export function recorder() {
  const calls = [];
  const takes = (name) => () => void calls.push(name);
  const skips = (name) => (event) => {
    calls.push(name);
    event.skip();
  };
  return { calls, takes, skips };
}
