import { cli } from "./support.js";

const killer = `
  const fs = require("node:fs");
  let left = Number(process.env.WRITES);
  for (const name of ["writeFileSync", "renameSync"]) {
    const real = fs[name];
    fs[name] = (file, data, ...rest) => {
      if (--left > 0) return real(file, data, ...rest);
      if (name === "writeFileSync") real(file, data.slice(0, data.length >> 1));
      process.kill(process.pid, "SIGKILL");
    };
  }
  require("node:module").syncBuiltinESMExports();`;

/** Runs a command that dies before its nth rename, or halfway through its nth write. */
export async function killedAt(app, writes, ...args) {
  app.write({ "die.cjs": killer });
  const env = { WRITES: String(writes) };
  const { status } = await app.node(["-r", "./die.cjs", cli, ...args], { env });
  return status === "SIGKILL";
}
