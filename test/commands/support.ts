import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const root = resolve(import.meta.dirname, "../..");
export const cli = join(root, "dist/tools/cli.cjs");

/** A user's folder with these files in it. It is removed after the test. */
export function project(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "literate-")));
  onTestFinished(() =>
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }),
  );
  const at = (path) => join(folder, path);
  const made = {
    folder,
    at,
    has: (path) => fs.existsSync(at(path)),
    read: (path) => fs.readFileSync(at(path), "utf8"),
    remove: (path) => fs.rmSync(at(path), { recursive: true }),
    write(changes) {
      for (const [path, content] of Object.entries(changes)) {
        fs.mkdirSync(dirname(at(path)), { recursive: true });
        fs.writeFileSync(at(path), content);
      }
    },
    /** The files below a folder, but for the hidden ones. */
    list: (path = ".") =>
      fs
        .readdirSync(at(path), { recursive: true, withFileTypes: true })
        .filter((entry) => !entry.isDirectory() && entry.name[0] !== ".")
        .map((entry) => relative(at(path), join(entry.parentPath, entry.name)))
        .map((file) => file.replaceAll("\\", "/"))
        .sort(),
    run: (command, args, options = {}) =>
      run(command, args, { cwd: folder, ...options }),
    node: (args, options) => made.run(process.execPath, args, options),
    /** Runs the compiled command line here. */
    literate: (...args) => made.node([cli, ...args]),
  };
  made.write(files);
  return made;
}

/** Makes this package, and those named, importable in a project. */
export function linkPackages({ at }, ...names) {
  const link = (target, name) => {
    fs.mkdirSync(dirname(at(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(target, at(`node_modules/${name}`), "junction");
  };
  link(root, "literate-drag-and-drop");
  for (const name of names) link(join(root, "node_modules", name), name);
}

/** What npm and Vitest put in our environment is not in a user's. */
const usersEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(VITEST|npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NODE_ENV|NO_COLOR|FORCE_COLOR)/.test(
        name,
      ),
  ),
);

export function run(command, args, { input = "", env, ...options } = {}) {
  const child = spawn(command, args, {
    env: { ...usersEnvironment, ...env },
    ...options,
  });
  const result = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8");
    child[stream].on("data", (text) => (result[stream] += text));
  }
  child.stdin.on("error", () => {}).end(input);
  return new Promise((done, fail) => {
    child.on("error", fail);
    child.on("close", (code, signal) =>
      done({ ...result, status: code ?? signal }),
    );
  });
}

/** The diagnostics on standard error, without the source lines under them. */
export function reported({ stderr }) {
  return stderr.split("\n").filter((line) => /^\S/.test(line));
}
