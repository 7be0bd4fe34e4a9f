import { createConnection } from "vscode-languageserver/node";
import { serve } from "../lsp/server.js";
import { wrongCall } from "../terminal/failure.js";
import type { Call } from "./shell/call.js";

export default function lsp({ operands, flags }: Call): number {
  if (!flags.has("stdio")) {
    throw wrongCall("lsp is for an editor to start, as `literate lsp --stdio`");
  }
  serve(createConnection(process.stdin, process.stdout), {
    root: process.cwd(),
    paths: operands.length > 0 ? operands : undefined,
    outDir: flags.get("out"),
    tsconfig: flags.get("project"),
  });
  return 0;
}
