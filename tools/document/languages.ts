const shortNames = new Map([
  ["typescript", "ts"],
  ["javascript", "js"],
  ["python", "py"],
  ["ruby", "rb"],
  ["rust", "rs"],
  ["bash", "sh"],
  ["shell", "sh"],
  ["markdown", "md"],
]);

export function normalizeLanguage(language: string): string {
  const lower = language.toLowerCase();
  return shortNames.get(lower) ?? lower;
}

/** A fence that names no language takes its file's. */
export function languageOf(written: string, file: string | undefined): string {
  if (written !== "" || file === undefined) return normalizeLanguage(written);
  return normalizeLanguage(/\.(\w+)$/.exec(file)?.[1] ?? "text");
}

/** A chunk with neither language nor file is taken for TypeScript. */
export function isScriptChunk(language: string): boolean {
  return language === "" || isScript(language);
}

export function isScript(language: string): boolean {
  return /^([cm]?[jt]s|[jt]sx)$/.test(language);
}

export function allowsJsx(language: string): boolean {
  return language === "tsx" || language.includes("js");
}

/** The extension of a file in this language, for chunks that name no file. */
export function extensionOf(language: string): string {
  return /^[a-z0-9]+$/.test(language) ? language : "ts";
}
