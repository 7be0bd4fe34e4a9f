import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileInTheWay, look, lookExactly, pathFrom } from "../project/disk.js";
import { wrongCall } from "../terminal/failure.js";
import { say } from "../terminal/print.js";
import { starterFiles } from "./starter.js";
import type { Call } from "./shell/call.js";

export default function init({ operands }: Call): number {
  const [folder = ".", extra] = operands;
  if (extra !== undefined) throw wrongCall("init takes one folder");
  const files = Object.entries(starterFiles());
  for (const [path] of files) {
    const blocked = fileInTheWay(dirname(join(folder, path)));
    if (blocked) throw wrongCall(`${blocked} is a file, not a folder`);
  }
  const needsInstall = !look(join(folder, "package.json"));
  for (const [path, text] of files) {
    const file = join(folder, path);
    const exists = lookExactly(file) !== undefined;
    if (!exists) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text, { flag: "wx" });
    }
    say(`${exists ? "kept " : "wrote"} ${pathFrom(".", file)}`);
  }
  const there = pathFrom(".", folder) === "." ? "" : `, in ${folder}`;
  const next = needsInstall ? "npm install && npm start" : "npx literate dev";
  say(`\nNext${there}: ${next}`);
  return 0;
}
