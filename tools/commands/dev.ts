import { isChecker, serveChecks } from "../dev/checker.js";
import { LastGood } from "../dev/last-good.js";
import { wrongCall } from "../terminal/failure.js";
import { paint, say, showProgress } from "../terminal/print.js";
import { manualOf, projectOf } from "./shell/operands.js";
import type { Call } from "./shell/call.js";

export default async function dev(call: Call): Promise<number> {
  const port = call.flags.get("port");
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 2 ** 16)) {
    throw wrongCall(`--port needs a number from 0 to 65535, not ${port}`);
  }
  const lastGood = new LastGood(projectOf(call), manualOf(call));
  if (isChecker()) {
    await serveChecks(lastGood);
    return 0;
  }
  showProgress("Starting…");
  const { startServer } = await import("../dev/server.js");
  const addresses = await startServer(lastGood, {
    host: call.flags.get("host") ?? "127.0.0.1",
    port: port === undefined ? undefined : Number(port),
  });
  say(`Serving at ${paint("strong", addresses.join(" and "))}`);
  say("Saved edits show at once. Press Ctrl+C to stop.");
  return 0;
}
