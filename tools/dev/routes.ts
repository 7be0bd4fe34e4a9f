import type { IncomingMessage } from "node:http";
import { lookup } from "mrmime";
import { decodeUrl } from "../document/figures.js";
import { devPaths, typedQuery } from "../page/dev/protocol.js";
import { loadAsset } from "../weave/assets.js";
import { sitePaths } from "../weave/context.js";
import { DiagnosticError } from "../document/diagnostic-error.js";
import { markup } from "../weave/html.js";
import { documentHead } from "../weave/layout.js";
import type { LiveSite } from "./live-site.js";
import { save } from "./save.js";

export interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
  /** The browser may keep it, and need never ask again. */
  readonly isFinal?: boolean;
}

/** These say little without types, so they are worth the wait. */
const alwaysTyped: readonly string[] = [
  sitePaths.api,
  sitePaths.identifiers,
  sitePaths.searchIndex,
];

/** The answer to a request, or nothing if it is for one of Vite's modules. */
export async function replyTo(
  request: IncomingMessage,
  live: LiveSite,
): Promise<Reply | undefined> {
  const [, address = "", query] =
    /^([^?]*)\??(.*)/.exec(request.url ?? "") ?? [];
  const site = await live.site();
  if (address === devPaths.script)
    return { ...reply(200, address, await loadAsset("dev.js")), isFinal: true };
  if (address === devPaths.save) {
    const [status, message] = await save(request, live.token, live.lastGood);
    return reply(status, ".txt", message);
  }
  const { script, modules } = live;
  const module = modules?.answer(request.url ?? "");
  if (module) return { ...reply(200, ".js", module), isFinal: true };
  const path = decodeUrl(address.replace(/\/$/, "/index.html").slice(1));
  const following = async (page: string): Promise<string> => {
    const head = markup`${await modules?.headOf(path)}${script}</head>`;
    return page.replace("</head>", () => head.source);
  };
  const make = site?.fileAt(path);
  // Vite marks an import of a picture or the like, which a page may also link to.
  if (!make || query === "import") {
    if (!path.endsWith(".html")) return undefined;
    const why = site
      ? `There is no page ${path}.`
      : "The documents have errors.";
    return reply(404, path, await following(standIn(why)));
  }
  const isTyped = query === typedQuery || alwaysTyped.includes(path);
  const typed = isTyped ? await live.checker.render(path) : undefined;
  try {
    const body = typed ?? (await make());
    const isPage = typeof body === "string" && path.endsWith(".html");
    return reply(200, path, isPage ? await following(body) : body);
  } catch (cause) {
    if (!(cause instanceof DiagnosticError)) throw cause;
    return reply(500, ".txt", cause.message);
  }
}

function reply(status: number, name: string, body: Reply["body"]): Reply {
  const type = lookup(name) ?? "application/octet-stream";
  const charset = typeof body === "string" ? "; charset=utf-8" : "";
  return { status, type: type + charset, body };
}

/** It follows the server like any page, and gives way when the real one exists. */
function standIn(why: string): string {
  return markup`<!doctype html>
<html lang="en">
<head>
${documentHead(why, "width=device-width, initial-scale=1")}
</head>
<body style="font-family: system-ui; margin: 3rem"><h1>${why}</h1><p><a href="/">Front page</a></p></body>
</html>
`.source;
}
