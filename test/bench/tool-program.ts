/** A document of 30,000 chunks is 16 MB. */
export const chunksIn16MB = 30_000;

const fanOut = 8;

/**
 * One program three ways: as Markdown `files` by name, as `noweb` source, and
 * as the `modules` that the files must tangle to. Joined in order, the modules
 * are what notangle must print. Each document is a tree of functions under `*`.
 */
export function generateProgram({ chunks = chunksIn16MB, documents = 1 } = {}) {
  const files = {};
  const modules = {};
  const noweb = [];
  const size = Math.round(chunks / documents);
  for (let part = 0; part < documents; part++) {
    const stem = `part-${String(part).padStart(3, "0")}`;
    const tree = { stem, size };
    const markdown = [`# Part ${part}\n\n`];
    for (let n = 0; n < size; n++) {
      const name = nameOf(tree, n);
      const code = linesOf(tree, n, (child) => [`<<${nameOf(tree, child)}>>`]);
      const prose = proseOf(n);
      const fence = `\`\`\`ts #${n === 0 ? "*" : name}`;
      markdown.push(`${prose}\n\n${fence}\n${code.join("\n")}\n\`\`\`\n\n`);
      noweb.push(`@ ${prose}\n\n<<${name}>>=\n${code.join("\n")}\n`);
    }
    noweb.push(`@\n<<*>>=\n<<${nameOf(tree, 0)}>>\n`);
    const expand = (n) => linesOf(tree, n, expand);
    files[`${stem}.md`] = markdown.join("");
    modules[`${stem}.ts`] = `${expand(0).join("\n")}\n`;
  }
  return { files, modules, noweb: `${noweb.join("")}@\n` };
}

function nameOf({ stem }, n) {
  return `${stem}-step-${n}`;
}

function proseOf(n) {
  const heading = n % 20 === 0 ? `## From step ${n}\n\n` : "";
  return `${heading}Step ${n} weighs each value by its place, and keeps the *total* in range.\nThe steps below it follow, and each of them works on the same \`values\`.`;
}

function linesOf(tree, n, linesFor) {
  const children = Array.from({ length: fanOut }, (_, i) => n * fanOut + i + 1);
  const inner = children.filter((child) => child < tree.size).flatMap(linesFor);
  return [
    `${n === 0 ? "export " : ""}function step${n}(values: readonly number[]): number {`,
    `  const weight = ${(n % 97) + 1};`,
    "  let total = 0;",
    "  for (const [place, value] of values.entries()) {",
    "    if (value < 0) continue; // Gaps count for nothing.",
    "    total += (value * weight) / (place + 1);",
    "  }",
    ...inner.map((line) => `  ${line}`),
    `  if (total > 1e9) throw new RangeError("step ${n} overflows");`,
    "  return Math.round(total);",
    "}",
  ];
}
