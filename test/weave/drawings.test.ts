import { expect, test } from "vitest";
import { readDiagram } from "../../tools/weave/diagrams/statements.js";
import { fence, messagesOf } from "../tangle/support.js";
import { lone, weaveAll } from "./support.js";

const faultsIn = async (text) =>
  messagesOf({
    diagnostics: await weaveAll({ "a.md": text }).site.drawingFaults(),
  });

test("TeX becomes MathML, untouched by Markdown", async () => {
  const page = await lone(
    `$a*b*c$, $\\{1\\}$, $\`x_1\`$ and $$y$$\n\n$$\np\n- q\n=\n$$\n\n${fence("math", "\\gdef\\n{7}z")}> $\\n$`,
  );
  expect(page.texts("math")).toEqual([
    "a∗b∗c",
    "{1}",
    "x1",
    "y",
    "p−q=",
    "z",
    "7",
  ]);
  expect(page.texts(".formula")).toEqual(["y", "p−q=", "z"]);
  expect(page.all("link[href$='maths.css']")).toHaveLength(1);
});

test.each([
  "It costs $5 or $10.",
  "From $5-$10, or US$3 and 4$.",
  "$HOME/$USER and ${a}/${b}",
  "Pay $5 (or 4 in $).",
  "Prices: $, $$ or $$$.",
  "$ x $",
])("%j stays text, and its page loads no style for maths", async (text) => {
  const page = await lone(text);
  expect(page.texts("main > p")).toEqual([text]);
  expect(page.all("math, link[href$='maths.css']")).toEqual([]);
});

test("bad TeX is reported at its line, and shown as written", async () => {
  const text = `One\ntwo $\\nope$\n\n$$\na\n\\frac{b\n$$\n\n${fence("math", "a", "b \\right)")}`;
  expect(await faultsIn(text)).toEqual([
    expect.stringMatching(/^a\.md:2:6: error: bad TeX: .*\\nope$/),
    expect.stringMatching(/^a\.md:[67]:1: error: bad TeX: /),
    expect.stringMatching(/^a\.md:11:1: error: bad TeX: /),
  ]);
  expect((await lone(text)).texts("main code")[0]).toBe("$\\nope$");
});

test("diagrams of each type are drawn, and share no id and fetch nothing", async () => {
  const diagrams = [
    ["graph TD;", "A-->B;", 'B["f(x)[0] <y>"]'],
    [
      "sequenceDiagram",
      "Ann->>Bob: Hello",
      "loop Daily",
      "Bob-->>Ann: Hi",
      "end",
    ],
    ["stateDiagram-v2", "[*] --> Still", "Still --> Moving : push"],
    ["classDiagram", "Shape <|-- Flag", "class Flag {", "+draw()", "}"],
    ["erDiagram", "BOOK ||--o{ PAGE : holds"],
    ["xychart-beta", "x-axis [jan, feb]", "bar [1, 2]"],
  ];
  const text = diagrams.map((lines) => fence("mermaid", ...lines)).join("");
  const { site, page } = weaveAll({ "a.md": text });
  expect(await site.drawingFaults()).toEqual([]);
  const html = await site.files.get("a.html")();
  expect(html.match(/<svg/g)).toHaveLength(diagrams.length);
  for (const label of [
    "f(x)[0] &lt;y&gt;",
    "Hello",
    "push",
    "draw",
    "holds",
    "feb",
  ])
    expect(html).toContain(label);
  expect(html).not.toMatch(/@import|googleapis/);
  const ids = html.match(/ id="[^"]*"/g);
  expect(new Set(ids).size).toBe(ids.length);
  expect((await page("a.html")).all("main pre")).toEqual([]);
});

test.each([
  ["graph LR; a-->b; b[B]", "flowchart LR\na --> b[B]\nb[B]"],
  [
    "flowchart\na-- yes -->b & c-.->|no|d",
    "flowchart TD\na -->|yes| b & c -.->|no| d",
  ],
  [
    "graph TD\nmy-a ---> b<==>c---d-.-e",
    "flowchart TD\nmy-a --> b <==> c --- d -.- e",
  ],
  [
    "graph TD\nété-->b((x)):::hot",
    "flowchart TD\nnode_0[été] --> b((x)):::hot",
  ],
  ["---\ntitle: T\n---\n%% note\ngraph TD\na", "flowchart TD\na"],
])("the flowchart %j is spelled out", (source, spelled) => {
  expect(readDiagram(source)).toBe(spelled);
});

test.each([
  [["pie", '"a": 1'], 2, 'warning: cannot draw diagrams of the type "pie"'],
  [["graph TD", "A --> B", "B --x C"], 4, 'warning: cannot draw "B --x C"'],
  [["sequenceDiagram", "autonumber"], 3, 'warning: cannot draw "autonumber"'],
  [["graph TD", "A --> B", "B -->"], 4, "error: bad diagram: the arrow"],
  [["graph TD", "A[oops --> B"], 3, "error: bad diagram: a bracket"],
  [
    ["graph TD", "subgraph S", "A"],
    3,
    "error: bad diagram: this subgraph has no end",
  ],
  [["graph XY", "A"], 2, "error: bad diagram: "],
  [
    ["sequenceDiagram", "loop x", "A->>B: y"],
    3,
    'error: bad diagram: "loop x" is never closed',
  ],
])(
  "%j stays as code, and is reported at its line",
  async (lines, line, message) => {
    const text = fence("mermaid", ...lines);
    expect(await faultsIn(text)).toEqual([
      expect.stringContaining(`a.md:${line}:1: ${message}`),
    ]);
    expect((await lone(text)).texts("pre")).toEqual([lines.join("\n")]);
  },
);
