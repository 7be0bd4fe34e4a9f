import { fork, type ChildProcess } from "node:child_process";
import { dirname, join } from "node:path";
import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";
import { findInstalled, type Installed } from "./installed.js";

/** One project's `literate lsp`, and its `literate dev` once a page is asked for. */
export class Servers {
  static readonly #byRoot = new Map<string, Servers>();

  readonly client: LanguageClient;
  readonly #root: string;
  readonly #cli: string;
  readonly #paths: string[];
  #dev: { child: ChildProcess; address: Promise<string> } | undefined;

  /** Starts the servers of a document's project, if they are not running. */
  static of({ uri, languageId }: vscode.TextDocument): Servers | undefined {
    if (languageId !== "markdown" || uri.scheme !== "file") return undefined;
    // Trust was given to the workspace, and not to any file opened beside it.
    if (!vscode.workspace.getWorkspaceFolder(uri)) return undefined;
    const installed = findInstalled(dirname(uri.fsPath));
    if (!installed) return undefined;
    const servers = this.#byRoot.get(installed.root) ?? new Servers(installed);
    this.#byRoot.set(installed.root, servers);
    return servers;
  }

  static async stopAll(): Promise<void> {
    const all = [...this.#byRoot.values()];
    this.#byRoot.clear();
    for (const servers of all) servers.#dev?.child.kill();
    await Promise.allSettled(all.map(({ client }) => client.dispose()));
  }

  private constructor({ root, tool }: Installed) {
    const uri = vscode.Uri.file(root);
    const settings = vscode.workspace.getConfiguration("literate", uri);
    this.#root = root;
    this.#cli = join(tool, "dist/tools/cli.cjs");
    this.#paths = settings.get("paths", []);
    // A glob's own characters may stand in a folder's name.
    const pattern = `${uri.fsPath.replace(/[[\]{}*?]/g, "?")}/**`;
    this.client = new LanguageClient(
      `literate ${root}`,
      "Literate",
      {
        module: this.#cli,
        args: ["lsp", ...this.#paths],
        transport: TransportKind.stdio,
        options: { cwd: root },
      },
      {
        documentSelector: [{ scheme: "file", language: "markdown", pattern }],
        workspaceFolder: { uri, name: root, index: 0 },
      },
    );
    // The client itself tells the user why a start failed.
    this.client.start().catch(() => undefined);
  }

  /** Where the woven site is served. */
  siteAddress(): Promise<string> {
    if (this.#dev) return this.#dev.address;
    const words = ["dev", ...this.#paths];
    const options = { cwd: this.#root, silent: true, execArgv: [] };
    const child = fork(this.#cli, words, options);
    const address = new Promise<string>((resolve, reject) => {
      const read = (data: Buffer): void => {
        this.client.outputChannel.append(String(data));
        const printed = /http:\S+/.exec(String(data));
        if (printed) resolve(printed[0]);
      };
      child.stdout?.on("data", read);
      child.stderr?.on("data", read);
      child.on("close", () => {
        this.#dev = undefined;
        reject(new Error("literate dev stopped; Output › Literate says why"));
      });
    });
    this.#dev = { child, address };
    return address;
  }
}
