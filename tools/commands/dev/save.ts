import {
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import type { IncomingMessage } from "node:http";
import { basename, dirname, join, resolve } from "node:path";
import { json } from "node:stream/consumers";
import { encode } from "../../document/decode.js";
import { isRecord } from "../../document/yaml.js";
import { tokenHeader } from "../../page/dev/protocol.js";
import { readText } from "../read/text.js";
import type { Edition } from "./edition.js";

export type Verdict = readonly [status: number, message: string];

/** Writes a page's edit into its document, or says why not. */
export async function save(
  request: IncomingMessage,
  token: string,
  { root, tangled }: Edition,
): Promise<Verdict> {
  const { headers, method, socket } = request;
  const isOwn =
    method === "POST" &&
    headers.origin === `http://${headers.host}` &&
    headers[tokenHeader] === token;
  if (!isOwn) return [403, "only a page of this server may save."];
  // With --host, anyone on the network can read the page and so the token.
  if (socket.remoteAddress !== socket.localAddress)
    return [403, "only a browser on the server's own machine may save."];

  const body = await json(request).catch(() => undefined);
  const { path, before, after } = isRecord(body) ? body : {};
  if (typeof before !== "string" || typeof after !== "string")
    return [400, "the request holds no edit."];
  const document = tangled.graph.documents.find((each) => each.path === path);
  if (!document)
    return [404, `${String(path)} is not one of the project's documents.`];

  const file = resolve(root, document.path);
  const now = readText(file, document.path);
  if ("severity" in now || now.text !== before)
    return [
      409,
      `${document.path} has changed on disk since this page read it.`,
    ];
  replace(realpathSync(file), encode(after, now));
  return [200, "saved."];
}

/** By renaming, so that the document is never seen half written. */
function replace(file: string, bytes: Uint8Array): void {
  const staged = join(dirname(file), `.${basename(file)}.${process.pid}`);
  try {
    writeFileSync(staged, bytes, { mode: statSync(file).mode });
    renameSync(staged, file);
  } finally {
    rmSync(staged, { force: true });
  }
}
