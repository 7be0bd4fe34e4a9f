import {
  chmodSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";

/** By renaming, so that the file is never seen half written. It keeps its permissions. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  const file = realpathSync(path);
  const { mode } = statSync(file);
  const staged = join(dirname(file), `.${basename(file)}.${process.pid}`);
  try {
    writeFileSync(staged, bytes, { mode });
    // The umask has had its say in the line above.
    chmodSync(staged, mode);
    renameSync(staged, file);
  } finally {
    rmSync(staged, { force: true });
  }
}
