import { dirname, join } from "node:path";
import ts from "typescript";
import { withSlashes } from "./disk.js";

export interface Tsconfig {
  readonly file: string;
  readonly options: ts.CompilerOptions;
  /** Its files, and the outputs that would be, were they on disk. */
  readonly included: ReadonlySet<string>;
  /** The outputs that only its `exclude` keeps out. */
  readonly excluded: ReadonlySet<string>;
  /** It has no files, and only lists other configurations. */
  readonly isSolution: boolean;
  readonly errors: readonly ts.Diagnostic[];
}

// "No inputs were found": the inputs are ours, and may lie elsewhere.
const emptyProjectCodes = [18002, 18003];

/** A tsconfig and all that it refers to, read as if `outputs` were on disk. */
export function readTsconfigs(
  first: string,
  overrides: ts.CompilerOptions,
  outputs: readonly string[],
): Tsconfig[] {
  const files = new Set([withSlashes(first)]);
  const configs: Tsconfig[] = [];
  for (const file of files) {
    let matching: string[] = [];
    const host: ts.ParseConfigHost = {
      ...ts.sys,
      readDirectory(folder, endings, exclude, include, depth) {
        const saved = ts.sys.readDirectory(
          folder,
          endings,
          exclude,
          include,
          depth,
        );
        matching = matchAmong(outputs, folder, endings, undefined, include);
        return [
          ...saved,
          ...matchAmong(outputs, folder, endings, exclude, include),
        ];
      },
    };
    const json = ts.readJsonConfigFile(file, (name) => ts.sys.readFile(name));
    const parsed = ts.parseJsonSourceFileConfigFileContent(
      json,
      host,
      dirname(file),
      overrides,
      file,
    );
    const references = parsed.projectReferences ?? [];
    for (const each of references)
      files.add(ts.resolveProjectReferencePath(each));
    const included = new Set(parsed.fileNames);
    // TypeScript excludes its own outDir unasked, and ours often lies in that.
    const hasExclude =
      (parsed.raw as { exclude?: unknown }).exclude !== undefined;
    configs.push({
      file,
      options: parsed.options,
      included,
      excluded: new Set(
        matching.filter((each) => hasExclude && !included.has(each)),
      ),
      isSolution: included.size === 0 && references.length > 0,
      errors: ts
        .getConfigFileParsingDiagnostics(parsed)
        .filter(({ code }) => !emptyProjectCodes.includes(code)),
    });
  }
  return configs;
}

/** What `ts.sys.readDirectory` is built on. TypeScript exports it without a type. */
type MatchFiles = (
  folder: string,
  endings: readonly string[],
  exclude: readonly string[] | undefined,
  include: readonly string[],
  caseSensitive: boolean,
  workingFolder: string,
  depth: undefined,
  list: (folder: string) => { files: string[]; directories: string[] },
  realpath: (path: string) => string,
) => string[];

function matchAmong(
  files: readonly string[],
  root: string,
  endings: readonly string[],
  exclude: readonly string[] | undefined,
  include: readonly string[],
): string[] {
  const { matchFiles } = ts as unknown as { matchFiles: MatchFiles };
  const list: Parameters<MatchFiles>[7] = (folder) => {
    const prefix = withSlashes(join(folder, "/"));
    const below = files
      .filter((file) => file.startsWith(prefix))
      .map((file) => file.slice(prefix.length));
    return {
      files: below.filter((path) => !path.includes("/")),
      directories: [
        ...new Set(
          below.flatMap((path) => /^[^/]+(?=\/)/.exec(path)?.[0] ?? []),
        ),
      ],
    };
  };
  return matchFiles(
    root,
    endings,
    exclude,
    include,
    true,
    root,
    undefined,
    list,
    (path) => path,
  );
}
