import type { IncomingMessage } from "node:http";
import type { DevEnvironment, TransformResult } from "vite";
import { decodeUrl } from "../document/figures.js";
import { specifiersIn } from "../document/specifiers.js";

export function isFromThisMachine({ socket }: IncomingMessage): boolean {
  return socket.remoteAddress === socket.localAddress;
}

/**
 * Whether the modules at `entries` lead a browser to this address. Vite would
 * serve any file of the project, and other machines are to get only these.
 */
export function isImported(
  address: string,
  entries: readonly string[],
  { moduleGraph }: DevEnvironment,
): boolean {
  const wanted = plain(address).replace(/\.map$/, "");
  const modules = new Map(
    [...moduleGraph.urlToModuleMap].map(([url, module]) => [
      plain(url),
      module,
    ]),
  );
  const reached = new Set(entries.map(plain));
  for (const url of reached) {
    if (url === wanted) return true;
    const result = modules.get(url)?.transformResult;
    if (!result || url.includes("?raw")) continue;
    for (const each of addressesIn(result)) reached.add(each);
  }
  return false;
}

const knownAddresses = new WeakMap<TransformResult, string[]>();

/** Workers and pictures are no imports, but Vite writes their addresses into the code. */
const writtenAddress =
  /(?:new (?:URL|(?:Shared)?Worker)\(\s*(?:\/\*.*?\*\/\s*)?|url\(\\?|export default )["']?(\/[^"'\\)]+)/g;

function addressesIn(result: TransformResult): string[] {
  const addresses =
    knownAddresses.get(result) ??
    [
      ...specifiersIn(result.code).map(({ text }) => text),
      ...Array.from(
        result.code.matchAll(writtenAddress),
        ([, url = ""]) => url,
      ),
    ].map(plain);
  knownAddresses.set(result, addresses);
  return addresses;
}

/** Without what Vite adds for the browser's cache. */
function plain(url: string): string {
  const [path = "", query = ""] = decodeUrl(url).split("?");
  const kept = query
    .split("&")
    .filter((each) => !/^([tv]=.*|import|)$/.test(each));
  return kept.length > 0 ? `${path}?${kept.join("&")}` : path;
}
