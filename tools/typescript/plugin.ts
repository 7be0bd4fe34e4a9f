// A tsserver plugin: in a .ts file, `import "./x.md"` has types and definitions.

import { dirname, join, resolve } from "node:path";
import type { CodeMapping, LanguagePlugin } from "@volar/language-core";
import type {} from "@volar/typescript";
import { createLanguageServicePlugin } from "@volar/typescript/lib/quickstart/createLanguageServicePlugin.js";
import type ts from "typescript";
import { isMarkdownPath, isScriptPath } from "../document/paths.js";
import { lineStarts } from "../tangle/places.js";
import { spansOf } from "../language/spans.js";
import { withoutUnfinished } from "../language/unfinished.js";
import { look, withSlashes } from "../project/disk.js";
import { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";

const features = {
  verification: true,
  completion: true,
  semantic: true,
  navigation: true,
};

const withVolar = createLanguageServicePlugin((typescript, info) => {
  const folder = resolve(info.project.getCurrentDirectory());
  const { paths } = info.config as { paths?: string[] };
  const project = new Project({ root: packageOf(folder) ?? folder, paths });
  return {
    languagePlugins: [documentsOf(project, typescript)],
    setup({ scripts }) {
      const host = info.languageServiceHost;
      const versionOf = host.getScriptVersion.bind(host);
      // A document that only lends a chunk is in no program, so nothing else
      // would notice that it has changed.
      host.getScriptVersion = (file) => {
        const script = isMarkdownPath(file) ? scripts.get(file) : undefined;
        for (const lender of [...(script?.associatedIds ?? [])])
          scripts.get(lender);
        return versionOf(file);
      };
    },
  };
});

const plugin: ts.server.PluginModuleFactory = (modules) => ({
  ...withVolar(modules),
  // Only a document that is imported is a module; a README must not become one.
  getExternalFiles: () => [],
});

export default plugin;

function packageOf(folder: string): string | undefined {
  if (look(join(folder, "package.json"))) return folder;
  return dirname(folder) === folder ? undefined : packageOf(dirname(folder));
}

function documentsOf(
  project: Project,
  { ScriptKind, ScriptSnapshot }: typeof ts,
): LanguagePlugin<string> {
  const kinds = new Map([
    ["tsx", ScriptKind.TSX],
    ["js", ScriptKind.JS],
    ["jsx", ScriptKind.JSX],
  ]);
  return {
    getLanguageId: (file) => (isMarkdownPath(file) ? "markdown" : undefined),

    createVirtualCode(file, languageId, snapshot, context) {
      if (languageId !== "markdown") return undefined;
      project.refresh();
      project.setText(file, textOf(snapshot));
      const output = project.include(file);
      project.setText(file, undefined);
      if (!output || !isScriptPath(output.path)) return undefined;

      const mappings = new Map<string, CodeMapping[]>();
      for (const path of new Set(output.pieces.map((piece) => piece.path))) {
        const other = withSlashes(resolve(project.root, path));
        // Asking for it has this module made again when that document changes.
        const source =
          other === file
            ? snapshot
            : context.getAssociatedScript(other)?.snapshot;
        if (source)
          mappings.set(other, mappingsTo(output, path, textOf(source)));
      }
      return {
        id: "module",
        languageId: output.path.replace(/^.*\.[cm]?/, ""),
        snapshot: ScriptSnapshot.fromString(withoutUnfinished(output.text)),
        mappings: mappings.get(file) ?? [],
        associatedScriptMappings: new Map(
          [...mappings].filter(([other]) => other !== file),
        ),
      };
    },

    typescript: {
      extraFileExtensions: ["md", "markdown"].map((extension) => ({
        extension,
        isMixedContent: true,
        scriptKind: ScriptKind.Deferred,
      })),
      // So that "./x.js" finds x.md, as it does between documents.
      resolveHiddenExtensions: true,
      getServiceScript: (code) => ({
        code,
        extension: `.${code.languageId}`,
        scriptKind: kinds.get(code.languageId) ?? ScriptKind.TS,
      }),
    },
  };
}

function textOf(snapshot: ts.IScriptSnapshot): string {
  return snapshot.getText(0, snapshot.getLength());
}

function mappingsTo(output: Output, path: string, text: string): CodeMapping[] {
  const [from, to] = [lineStarts({ text }), lineStarts(output)];
  return spansOf(output)
    .filter(({ piece }) => piece.path === path)
    .map(({ line, column, length, sourceLine, sourceColumn }) => ({
      sourceOffsets: [(from[sourceLine] ?? 0) + sourceColumn],
      generatedOffsets: [(to[line] ?? 0) + column],
      lengths: [length],
      data: features,
    }));
}
