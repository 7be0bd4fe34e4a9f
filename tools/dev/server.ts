import { join } from "node:path";
import { createServer, type Plugin } from "vite";
import { figureConfig } from "../bundle/config.js";
import { isMarkdownPath } from "../document/paths.js";
import { devPaths } from "../page/dev/protocol.js";
import { isWithin } from "../project/disk.js";
import {
  codeOf,
  failure,
  reportFailure,
  wrongCall,
} from "../terminal/failure.js";
import { findPrograms } from "../weave/pages/program.js";
import type { LastGood } from "./last-good.js";
import { isFromThisMachine, isImported } from "./exposure.js";
import { LiveSite } from "./live-site.js";
import { moduleUrl } from "./module-cache.js";
import { replyTo } from "./routes.js";

export interface Address {
  readonly host: string;
  /** Without one, the first free port from Vite's usual one on. */
  readonly port: number | undefined;
}

/** Serves the site from memory, and returns its addresses. */
export async function startServer(
  lastGood: LastGood,
  { host, port }: Address,
): Promise<string[]> {
  const { project } = lastGood;
  const live = new LiveSite(lastGood);
  const figures = await figureConfig(project, "serve", (faults) =>
    live.programs.note(faults),
  );
  const vite = await createServer({
    ...figures,
    appType: "custom",
    optimizeDeps: { ...figures.optimizeDeps, entries: [] },
    plugins: [sitePlugin(live), figures.plugins],
    server: {
      host,
      port,
      strictPort: port !== undefined,
      cors: false,
      forwardConsole: false,
      hmr: { overlay: false },
      watch: {
        ignored: [(path) => isWithin(join(project.root, "dist"), path)],
      },
    },
  });
  try {
    await vite.listen();
  } catch (cause) {
    await vite.close();
    if (/^(EADDRNOTAVAIL|ENOTFOUND|EAI_AGAIN)$/.test(codeOf(cause) ?? ""))
      throw wrongCall(`${host} is not an address of this machine`);
    const why = cause instanceof Error ? cause.message : String(cause);
    throw failure(`cannot serve: ${why}`);
  }
  live.follow(vite);
  const { local = [], network = [] } = vite.resolvedUrls ?? {};
  return [...local, ...network];
}

/** The modules that the site's pages load by name. */
function entriesOf(lastGood: LastGood): string[] {
  const programs = findPrograms(lastGood.tangled);
  const entries = lastGood.tangled.outputs.filter(({ path }) =>
    programs.has(path),
  );
  return [
    devPaths.channel,
    "/@vite/client",
    ...entries.map((each) => moduleUrl(lastGood, each)),
  ];
}

function sitePlugin(live: LiveSite): Plugin {
  return {
    name: "literate-site",
    enforce: "pre",
    resolveId: (id) => (id === devPaths.channel ? id : undefined),
    // The pages' scripts are classic ones, and only a module can reach Vite's socket.
    load: (id) =>
      id === devPaths.channel
        ? "globalThis.wovenFollow(import.meta.hot);"
        : undefined,
    configureServer({ middlewares, environments }): void {
      middlewares.use((request, response, next) => {
        replyTo(request, live).then(
          (reply) => {
            if (!reply) {
              const mayHave =
                isFromThisMachine(request) ||
                isImported(
                  request.url ?? "",
                  entriesOf(live.lastGood),
                  environments.client,
                );
              return mayHave ? next() : void response.writeHead(404).end();
            }
            response.writeHead(reply.status, {
              "Content-Type": reply.type,
              "Cache-Control": reply.isFinal
                ? "max-age=3600, immutable"
                : "no-store",
            });
            response.end(reply.body);
          },
          (cause: unknown) => {
            reportFailure(cause);
            response.writeHead(500).end();
          },
        );
      });
    },
    // For a file on disk that a program imports. Pages accept no hot update.
    hotUpdate({ file, modules }): [] {
      if (modules.some(({ id }) => !isMarkdownPath(id ?? file)))
        this.environment.hot.send({ type: "full-reload" });
      return [];
    },
  };
}
