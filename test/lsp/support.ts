import { PassThrough } from "node:stream";
import * as lsp from "vscode-languageserver";
import { expect, onTestFinished } from "vitest";
import { serve } from "../../tools/lsp/server.js";
import { project } from "../commands/support.js";
import { Client, connect } from "./client.js";

/** The DOM's types take a second to read, and few tests need them. */
const quickSettings = JSON.stringify({
  compilerOptions: {
    strict: true,
    lib: ["es5"],
    types: [],
    module: "preserve",
    moduleDetection: "force",
  },
});

export function chunk(header, ...lines) {
  return `\`\`\`ts ${header}\n${lines.join("\n")}\n\`\`\`\n\n`;
}

/** A server in this process, and the client's end of the wire to it. */
export function serverAt(root, options = {}) {
  const [toServer, toClient] = [new PassThrough(), new PassThrough()];
  const watchDog = { initialize() {}, exit() {}, shutdownReceived: false };
  const connection = lsp.createConnection(
    () => connect(toServer, toClient),
    watchDog,
  );
  serve(connection, { root, ...options });
  return connect(toClient, toServer);
}

/** An editor on a new project, with all the files in `literate/` open. */
export async function edit(files, { open, capabilities, ...options } = {}) {
  const all = Object.entries({ "tsconfig.json": quickSettings, ...files });
  const disk = project(Object.fromEntries(all.filter(([, text]) => text)));
  const editor = new Editor(disk, serverAt(disk.folder, options));
  onTestFinished(() => editor.wire.sendRequest("shutdown"));
  await editor.start(capabilities);
  const documents = Object.keys(files).filter((path) =>
    path.startsWith("literate/"),
  );
  for (const path of open ?? documents) editor.open(path);
  return editor;
}

export class Editor extends Client {
  expectProblems(path, expected) {
    return expect.poll(() => this.problems(path)).toEqual(expected);
  }

  /** Carries out the one action whose title matches. */
  async act(path, text, title) {
    const all = await this.actions(path, text);
    const matching = all.filter((action) => title.test(action.title));
    expect(matching, all.map((each) => each.title).join()).toHaveLength(1);
    this.apply(matching[0].edit);
  }
}

export const a = "literate/a.md";
export const b = "literate/b.md";

/** A class in one document, and a lone method of it in another. */
export const flag = {
  [a]:
    "# Flags\n\n" +
    chunk(
      "#*",
      "export class Flag {",
      "  /** How far it reaches. */",
      "  width = 40;",
      "  <<b.md::grow>>",
      "}",
    ),
  [b]:
    "# Growing\n\n" +
    chunk("#grow", "grow(by: number): void {", "  this.width += by;", "}"),
};
