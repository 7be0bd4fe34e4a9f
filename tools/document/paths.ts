// Paths with `/`, without node:path, because the tangler also runs in pages.

export function normalizePath(path: string): string {
  const kept: string[] = [];
  for (const part of path.split("/")) {
    if (part === "" || part === ".") continue;
    if (part === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else kept.push(part);
  }
  return (path.startsWith("/") ? "/" : "") + kept.join("/");
}

/** The path that `relative` means when it is written in the file `from`. */
export function resolveFrom(from: string, relative: string): string {
  if (relative.startsWith("/")) return normalizePath(relative);
  return normalizePath(from.slice(0, from.lastIndexOf("/") + 1) + relative);
}

/** What to write in the file `from` to mean `to`. */
export function relativeFrom(from: string, to: string): string {
  const up = from.split("/").slice(0, -1);
  const down = to.split("/");
  while (up.length > 0 && down.length > 1 && up[0] === down[0]) {
    up.shift();
    down.shift();
  }
  return "../".repeat(up.length) + down.join("/");
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]+$/, "");
}

export function isMarkdownPath(path: string): boolean {
  return /\.(md|markdown)$/i.test(path);
}

export function isScriptPath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(path);
}

/** A name reduced to what is safe in a file name or a URL's fragment. */
export function slug(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return words?.join("-").slice(0, 60) ?? "main";
}
