// Finding the browsers that the tests drive, and installing those that are missing.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path in a variable, or else a command on the PATH, or else a usual place. */
export function findProgram({ variable, commands, places = [] }) {
  const given = process.env[variable];
  if (given) {
    if (existsSync(given)) return given;
    throw new Error(`${variable} is ${given}, which does not exist`);
  }
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => commands.map((command) => join(folder, command)));
  return [...onPath, ...places].find(existsSync);
}

/** Installs Debian packages if we are root, as in a container. Otherwise does nothing. */
export function tryApt(...packages) {
  if (process.getuid?.() !== 0) return;
  const apt = (...args) => execFileSync("apt-get", args, { stdio: "inherit" });
  try {
    apt("update");
    apt("install", "--yes", ...packages);
  } catch {
    console.warn(`apt could not install ${packages.join(" and ")}.`);
  }
}

/** A program's path, after installing its Debian package if need be. */
export function ensureProgram(program) {
  const { variable, commands, debian } = program;
  if (!findProgram(program)) tryApt(debian);
  const path = findProgram(program);
  if (path) return path;
  const remedy = `Install it (on Debian, ${debian}), or set ${variable}.`;
  throw new Error(`Found no ${commands[0]}. ${remedy}`);
}
