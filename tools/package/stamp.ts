import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";

const stamps = "dist/.stamps";

/** Makes dist/NAME, unless it was made of these very inputs and is still whole. */
export async function unlessCurrent(
  name: string,
  inputs: readonly string[],
  make: () => Promise<void> | void,
): Promise<void> {
  const file = join(stamps, name);
  const source = digest(inputs);
  const stamp = (): string => `${source} ${digest([join("dist", name)])}`;
  if (fs.existsSync(file) && fs.readFileSync(file, "utf8") === stamp()) return;
  await make();
  fs.mkdirSync(stamps, { recursive: true });
  fs.writeFileSync(file, stamp());
}

function digest(paths: readonly string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) {
    hash.update(`\0${file}\0`).update(fs.readFileSync(file));
  }
  return hash.digest("hex");
}

function filesAt(path: string): string[] {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  const names = fs.readdirSync(path).sort();
  return names.flatMap((name) => filesAt(join(path, name)));
}
