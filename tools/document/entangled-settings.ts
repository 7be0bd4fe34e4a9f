import { isRecord } from "./yaml.js";

/** What decides the files that Entangled 2.4 makes. It is plain data. */
export interface EntangledSettings {
  /** Regular expressions for the lines that open and close a block, or a stretch to pass over. */
  readonly markers: Readonly<Record<(typeof markerNames)[number], string>>;
  readonly hooks: readonly string[];
  /** What starts a comment, by language. */
  readonly comments: Readonly<Record<string, string>>;
  readonly watchList: readonly string[];
  readonly ignoreList: readonly string[];
  readonly privateNames: boolean;
  readonly namespace: string | undefined;
}

const markerNames = ["open", "close", "begin_ignore", "end_ignore"] as const;

const ignoring = {
  begin_ignore: "^\\s*~~~markdown\\s*$",
  end_ignore: "^\\s*~~~\\s*$",
};
const close = "^(?<indent>\\s*)```\\s*$";
const styles = {
  default: {
    markers: {
      ...ignoring,
      close,
      open: "^(?<indent>\\s*)```\\s*{(?<properties>[^{}]*)}\\s*$",
    },
    hooks: [],
  },
  basic: {
    markers: {
      ...ignoring,
      close,
      open: "^(?<indent>\\s*)```(?<properties>.*)$",
    },
    hooks: ["quarto_attributes"],
  },
};

/** Only the last changes what is tangled. */
const knownHooks = [
  "build",
  "brei",
  "repl",
  "shebang",
  "spdx_license",
  "quarto_attributes",
];

const languagesByComment = {
  "#": "awk gawk mawk nawk sh bash python julia make makefile gnuplot toml yaml r rlang nix",
  "//": "c cpp c++ rust java fsharp javascript js ecma go golang",
  "--": "haskell pure purs purescript lua",
  ";": "scheme r5rs r6rs r7rs racket clojure",
  "(*": "ocaml ml",
  "/*": "css",
};

export const entangledDefaults: EntangledSettings = {
  ...styles.default,
  comments: Object.fromEntries(
    Object.entries(languagesByComment).flatMap(([comment, names]) =>
      names.split(" ").map((name) => [name, comment]),
    ),
  ),
  watchList: ["**/*.md"],
  ignoreList: [],
  privateNames: false,
  namespace: undefined,
};

/** A setting that we cannot follow. */
export class SettingError extends Error {
  readonly key: string;

  constructor(key: string, fault: string) {
    super(`${key} ${fault}`);
    this.key = key;
  }
}

/** `base` under a table of a settings file or of front matter. It may throw a `SettingError`. */
export function withSettings(
  base: EntangledSettings,
  table: Record<string, unknown>,
): EntangledSettings {
  const style = choice(table, "style", ["default", "basic"]);
  const scope = choice(table, "namespace_default", ["private", "global"]);
  const preset = style ? styles[style] : { markers: base.markers, hooks: [] };
  const hooks = new Set([...base.hooks, ...preset.hooks]);
  for (const hook of texts(table, "hooks") ?? []) {
    if (hook.startsWith("~")) hooks.delete(hook.slice(1));
    else if (knownHooks.includes(hook)) hooks.add(hook);
    else
      throw new SettingError(
        "hooks",
        `names ${hook}, a hook that literate does not support`,
      );
  }
  return {
    markers:
      table.markers === undefined ? preset.markers : markersIn(table.markers),
    hooks: [...hooks],
    comments: { ...base.comments, ...commentsIn(table.languages ?? []) },
    watchList: texts(table, "watch_list") ?? base.watchList,
    ignoreList: texts(table, "ignore_list") ?? base.ignoreList,
    privateNames: scope ? scope === "private" : base.privateNames,
    namespace:
      typeof table.namespace === "string" ? table.namespace : base.namespace,
  };
}

function choice<Word extends string>(
  table: Record<string, unknown>,
  key: string,
  words: readonly Word[],
): Word | undefined {
  const word = words.find((each) => each === table[key]);
  if (word || table[key] === undefined) return word;
  throw new SettingError(key, `must be "${words.join('" or "')}"`);
}

function texts(
  table: Record<string, unknown>,
  key: string,
): string[] | undefined {
  const value = table[key];
  if (value === undefined) return undefined;
  if (Array.isArray(value) && value.every((each) => typeof each === "string"))
    return value;
  throw new SettingError(key, "must be a list of texts");
}

function markersIn(table: unknown): EntangledSettings["markers"] {
  const given: Record<string, unknown> = {
    ...ignoring,
    ...(isRecord(table) && table),
  };
  const [open = "", close = "", begin_ignore = "", end_ignore = ""] =
    markerNames.map((name) => {
      const pattern = given[name];
      if (typeof pattern !== "string")
        throw new SettingError("markers", `needs a pattern for ${name}`);
      const translated = pattern.replaceAll("(?P<", "(?<");
      // These mean something else in JavaScript, where they would not even fail.
      const isPythonOnly = /(?<!\\)\\[AZ]|\{,\d/.test(translated);
      try {
        if (!isPythonOnly) return new RegExp(translated).source;
      } catch {
        // It is reported below.
      }
      throw new SettingError(
        "markers",
        `has a pattern for ${name} in a syntax that only Python reads, which literate does not support`,
      );
    });
  return { open, close, begin_ignore, end_ignore };
}

function commentsIn(languages: unknown): Record<string, string> {
  const comments: Record<string, string> = {};
  for (const language of Array.isArray(languages)
    ? (languages as unknown[])
    : [undefined]) {
    const open =
      isRecord(language) && isRecord(language.comment) && language.comment.open;
    if (!isRecord(language) || typeof open !== "string")
      throw new SettingError(
        "languages",
        "must each have identifiers and comment.open",
      );
    for (const name of texts(language, "identifiers") ?? [])
      comments[name] = open;
  }
  return comments;
}
