import type { IncomingMessage } from "node:http";
import { resolve } from "node:path";
import { json } from "node:stream/consumers";
import { encode } from "../document/decode.js";
import { isRecord } from "../document/yaml.js";
import { tokenHeader } from "../page/dev/protocol.js";
import { readText } from "../project/files.js";
import { replaceFile } from "../project/write/replace.js";
import { isFromThisMachine } from "./exposure.js";
import type { LastGood } from "./last-good.js";

export type Verdict = readonly [status: number, message: string];

/** Writes a page's edit into its document, or says why not. */
export async function save(
  request: IncomingMessage,
  token: string,
  { project, tangled }: LastGood,
): Promise<Verdict> {
  const { headers, method } = request;
  const isOwn =
    method === "POST" &&
    headers.origin === `http://${headers.host}` &&
    headers[tokenHeader] === token;
  if (!isOwn) return [403, "only a page of this server may save."];
  // With --host, anyone on the network can read the page and so the token.
  if (!isFromThisMachine(request))
    return [403, "only a browser on the server's own machine may save."];

  const body = await json(request).catch(() => undefined);
  const { path, before, after } = isRecord(body) ? body : {};
  if (typeof before !== "string" || typeof after !== "string")
    return [400, "the request holds no edit."];
  const document = tangled.graph.documents.find((each) => each.path === path);
  if (!document)
    return [404, `${String(path)} is not one of the project's documents.`];

  const file = resolve(project.root, document.path);
  const now = readText(file, document.path);
  if ("severity" in now || now.text !== before)
    return [
      409,
      `${document.path} has changed on disk since this page read it.`,
    ];
  replaceFile(file, encode(after, now));
  return [200, "saved."];
}
