import { mkdirSync, symlinkSync } from "node:fs";
import { cli, linkPackages, project } from "../commands/support.js";

export function programAt(variable) {
  const path = process.env[variable];
  if (!path) throw new Error(`Set ${variable} to the program's path.`);
  return path;
}

export const flag = `# A flag

The class is an outline. Its method is explained in [the next chapter](waving.md).

\`\`\`ts #*
export class Flag {
  /** How far the cloth reaches from the pole, in pixels. */
  width = 40;
  <<waving.md::wave>>
}
\`\`\`
`;

export const waving = `# Waving

A lone method has the types of the class that pulls it in.

\`\`\`ts #wave
wave(context: CanvasRenderingContext2D, time: number): void {
  <<find-the-ripple>>
  context.fillRect(0, ripple, this.widht, 25);
}
\`\`\`

The ripple follows a sine.

\`\`\`ts #find-the-ripple
const ripple = 3 * Math.sin(time / 200);
\`\`\`
`;

/** What `literate init` and `npm install` leave, with two more documents. */
export async function flagProject() {
  const disk = project({
    "literate/flag.md": flag,
    "literate/waving.md": waving,
    "src/main.ts":
      'import { Flag } from "../literate/flag.md";\n\nnew Flag().width = "wide";\n',
  });
  await disk.literate("init");
  linkPackages(disk);
  mkdirSync(disk.at("node_modules/.bin"));
  symlinkSync(cli, disk.at("node_modules/.bin/literate"));
  return disk;
}
