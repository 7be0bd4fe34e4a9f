import { join } from "node:path";
import { createServer, type Plugin } from "vite";
import { devPaths } from "../../page/dev/protocol.js";
import { isWithin } from "../disk.js";
import { codeOf, failure, reportFailure, wrongCall } from "../shell/failure.js";
import type { Edition } from "./edition.js";
import { LiveSite } from "./live-site.js";
import { replyTo } from "./routes.js";

export interface Address {
  readonly host: string;
  /** Without one, the first free port from Vite's usual one on. */
  readonly port: number | undefined;
}

/** Serves the site from memory, and returns its addresses. */
export async function startServer(
  edition: Edition,
  { host, port }: Address,
): Promise<string[]> {
  const { root } = edition;
  const live = new LiveSite(edition);
  const vite = await createServer({
    root,
    appType: "custom",
    configFile: false,
    envDir: false,
    publicDir: false,
    // Vite's own messages would point into tangled files.
    logLevel: "silent",
    cacheDir: "node_modules/.vite/literate",
    css: { postcss: {} },
    optimizeDeps: { entries: [] },
    plugins: [sitePlugin(live), live.programs.plugin],
    server: {
      host,
      port,
      strictPort: port !== undefined,
      cors: false,
      forwardConsole: false,
      hmr: { overlay: false },
      watch: { ignored: [(path) => isWithin(join(root, "dist"), path)] },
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
    configureServer({ middlewares }): void {
      middlewares.use((request, response, next) => {
        replyTo(request, live).then(
          (reply) => {
            if (!reply) return next();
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
    hotUpdate({ modules }): [] {
      if (modules.length > 0)
        this.environment.hot.send({ type: "full-reload" });
      return [];
    },
  };
}
