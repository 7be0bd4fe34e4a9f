import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import { builtinModules } from "node:module";
import ts from "typescript-eslint";
import literate from "./dist/tools/eslint.js";

/** The folders of tools/. Each imports only from the rows above its own. */
const layers = [
  ["document"],
  ["tangle"],
  ["stitch"],
  ["language"],
  ["terminal"],
  ["project"],
  ["bundle", "run"],
  ["page"],
  ["weave"],
  ["dev", "lsp", "vite", "eslint", "typescript"],
  ["commands"],
  ["vscode"],
  ["package"],
];
const portable = layers.slice(0, 4).flat();

function importRulesOf(folder, row) {
  const above = layers.slice(0, row).flat();
  const allowed = folder === "page" ? portable : above;
  const zones = layers
    .flat()
    .filter((other) => other !== folder && !allowed.includes(other))
    .map((other) => ({ target: `tools/${folder}`, from: `tools/${other}` }));
  const node = { paths: builtinModules, patterns: ["node:*"] };
  const runsInPages = folder === "page" || portable.includes(folder);
  return {
    files: [`tools/${folder}/**/*.ts`],
    rules: {
      ...(zones.length > 0 && {
        "import-x/no-restricted-paths": ["error", { zones }],
      }),
      ...(runsInPages && { "no-restricted-imports": ["error", node] }),
    },
  };
}

export default defineConfig(
  globalIgnores(["dist", "**/node_modules", "coverage"]),
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ["tools/**/*.ts", "literate/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": [
        "error",
        { allowExpressions: true },
      ],
    },
  },
  {
    files: ["tools/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [
        createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } }),
      ],
    },
    rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] },
  },
  layers.flatMap((folders, row) =>
    folders.map((folder) => importRulesOf(folder, row)),
  ),
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-non-null-assertion": "off" },
  },
  literate.configs.recommended,
);
