import ts from "typescript";

/** What TypeScript is told of the editor; mostly what VS Code tells it. */
export const preferences: ts.UserPreferences = {
  includeCompletionsWithInsertText: true,
  includeAutomaticOptionalChainCompletions: true,
  includeCompletionsForImportStatements: true,
  providePrefixAndSuffixTextForRename: true,
  allowRenameOfImportPath: false,
  autoImportFileExcludePatterns: ["/**/*.figure.*"],
};

/** How to lay out the code that TypeScript writes into a file: like the rest. */
export function formatFor(text = ""): ts.FormatCodeSettings {
  const indent = /^(\t| +)[^\s*]/m.exec(text)?.[1] ?? "  ";
  const size = indent === "\t" ? 4 : indent.length;
  return {
    ...ts.getDefaultFormatCodeSettings("\n"),
    convertTabsToSpaces: indent !== "\t",
    indentSize: size,
    tabSize: size,
  };
}
