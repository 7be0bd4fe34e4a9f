import { ownPackage } from "../project/own-package.js";
import { defaultFolder } from "../project/defaults.js";

const firstDocument = `# A counter

This page is a program. The button below was made from the code that follows it.

![Click the button.](run:*)

Run \`npx literate dev\`, change something in this file, and save: the page and the figure follow.

## The outline

A fence with a name is a chunk, and the one named \`*\` is the document's module. Ours only names its steps, so that we can explain them in any order.

\`\`\`ts #*
<<make-the-button>>
<<count-clicks>>
\`\`\`

## Counting

The count is the program's only state.[^state] Each click adds one and shows the result.

[^state]: A footnote becomes a note in the margin.

\`\`\`ts #count-clicks
let clicks = 0;
button.addEventListener("click", () => {
  clicks += 1;
  button.textContent = \`Clicks: \${clicks}\`;
});
\`\`\`

## The button

A figure starts with an empty page, so the program adds what it needs.

\`\`\`ts #make-the-button
const button = document.createElement("button");
button.textContent = "Click me";
document.body.append(button);
\`\`\`

Using a name again adds to its chunk. The button's looks can wait until here.

\`\`\`ts #make-the-button
button.style.cssText = "display: block; margin: 2rem auto; font-size: 1.5rem";
\`\`\`

## What next

\`npx literate build\` checks the types and links, then writes the module to \`dist/src\` and this page to \`dist/site\`. Any other Markdown file in this folder becomes a chapter, in the order in which this page links to them.

Your editor can give chunks completion, errors and rename. To set it up, see \`node_modules/literate-drag-and-drop/docs/editors.md\`.
`;

const forNeovim = `-- Types in chunks. Neovim reads this file if 'exrc' is set.
vim.lsp.config("literate", {
  cmd = { "npx", "--no", "literate", "lsp", "--stdio" },
  filetypes = { "markdown" },
  root_markers = { "package.json" },
})
vim.lsp.enable("literate")
`;

const forHelix = `# Types in chunks.
[language-server.literate]
command = "npx"
args = ["--no", "literate", "lsp", "--stdio"]

[[language]]
name = "markdown"
language-servers = ["literate"]
roots = ["package.json"]
`;

/** The files of a new project, by path. */
export function starterFiles(): Record<string, string> {
  const { name, folder } = ownPackage();
  const manifest = {
    private: true,
    type: "module",
    scripts: { start: "literate dev", build: "literate build" },
    // The package is not on the npm registry, so this names the running copy.
    devDependencies: { [name]: `file:${folder}` },
  };
  return {
    [`${defaultFolder}/index.md`]: firstDocument,
    "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
    ".gitignore": "node_modules\ndist\n",
    ".nvim.lua": forNeovim,
    ".helix/languages.toml": forHelix,
  };
}
