import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { linkPackages, project } from "../../commands/support.js";
import { useBrowser } from "../support.js";
import {
  expectShown,
  expectSquiggled,
  expectText,
  greeterBook,
  press,
  retype,
  woven,
} from "./support.js";

const newPage = useBrowser();
const greet = "#chunk-greet";
const remarks = `${greet} .remark`;

test("from disk, the editor has errors, hover and completion", async () => {
  const site = await woven(greeterBook, { types: true });
  const page = await newPage();
  await page.goto(site.url("greeter.html"));
  await expectShown(page).toBe("HELLO WORLD");
  expect(await page.locator("script[src*=type]").count()).toBe(0);

  // A type error does not stop the figure.
  await retype(
    page,
    greet,
    'output.textContent = shout("é😀");\noutput.titel = "x";',
  );
  await expectText(page, remarks).toMatch(
    /^Line 2: Property 'titel' does not exist.*Did you mean 'title'\? \(TS2551\)$/,
  );
  await expectSquiggled(page).toBe("titel");
  await expectShown(page).toBe("É😀");

  await page.locator(".cm-content").getByText("shout").hover();
  await expectText(page, ".cm-tooltip-hover").toMatch(
    /shout\(text: string\): string.*Says it/s,
  );

  await retype(page, greet, 'output.append("typing");\noutput');
  await page.keyboard.type(".textCo");
  await expectText(page, "[role=option][aria-selected]").toBe("textContent");
  await expectText(page, ".cm-completionInfo").toContain("textContent: string");
  await page.getByRole("option", { name: "textContent" }).click();
  await page.keyboard.insertText(' = "completed";');
  await expectShown(page).toBe("completed");
  await expectText(page, ".remark").toBe("");

  // An undefined chunk does not switch types off.
  await retype(page, greet, "<<missing>>\nshout(1);");
  await expectText(page, remarks).toMatch(
    /undefined chunk.*\nLine 2: Argument of type 'number'/,
  );

  await press(page.locator(greet), "Reset");
  await expectText(page, ".remark").toBe("");

  // TypeScript misses this brace only at the end of the module, in another chunk.
  await page.goto(site.url("tools.html"));
  await retype(page, "#chunk-shouting", "if (text) {\n  return text;");
  await expectText(page, "#chunk-shouting .remark").toMatch(
    /Line 2: '}' expected\. This chunk may be unfinished/,
  );
  await expectText(page, ".remark").not.toContain("SyntaxError");
});

const app = `![App.](run:*)

\`\`\`tsx #*
import { createRoot } from "react-dom/client";
import { word } from "@/word";
import raw from "./note.txt?raw";

function Word({ text }: { text: string }) {
  return <output>{text}</output>;
}
const root = createRoot(document.body.appendChild(document.createElement("p")));
<<render>>
\`\`\`

\`\`\`tsx #render
root.render(<Word text={word} />);
\`\`\`

\`\`\`ts #word file=word.ts
export const word = "woven";
\`\`\`

\`\`\`text file=note.txt
plain
\`\`\`
`;

test("edits go by the project's compiler options and packages", async () => {
  const made = project({
    "literate/app.md": app,
    "secret.ts": 'export const secret = "not for the site";',
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        strict: true,
        noUncheckedIndexedAccess: true,
        useDefineForClassFields: false,
        jsx: "react-jsx",
        module: "preserve",
        skipLibCheck: true,
        paths: { "@/*": ["./literate/*"] },
      },
    }),
  });
  linkPackages(made, "react", "react-dom", "@types/react", "@types/react-dom");
  expect(await made.literate("weave", "--out", "site")).toMatchObject({
    status: 0,
    stderr: "",
  });
  const snapshot = made.read("site/woven/types.js");
  expect(snapshot.includes("not for the site")).toBe(false);
  expect(snapshot.includes(made.folder)).toBe(false);

  const page = await newPage();
  await page.goto(pathToFileURL(made.at("site/app.html")).href);
  await retype(page, "#chunk-word", 'export const word = ["edited"][0];');
  await expectShown(page).toBe("edited");
  await expectText(page, ".chunk .remark").toMatch(
    /^Line 1: Type 'string \| undefined' is not assignable to type 'string'/,
  );

  const render = "#chunk-render";
  await retype(
    page,
    render,
    "class Lazy { unset?: 1 }\nroot.render(<output hreef='x'>{Object.keys(new Lazy()).length}</output>);",
  );
  await expectShown(page).toBe("0");
  await expectSquiggled(page).toBe("hreef");

  await retype(page, render, "root.render(<output>{raw.length}</output>);");
  await expectShown(page).toBe("6");
  await retype(page, "#chunk-note-txt", "changed");
  await expectText(page, "#chunk-main .remark").toContain(
    'Line 3: The page cannot run this edit: only Vite can build "./note.txt?raw"',
  );
  await press(page.locator("#chunk-note-txt"), "Reset");

  for (const [code, why] of [
    ["@((_: unknown) => {}) class A {}", "decorators"],
    ["namespace A { export const a = 1; }", "namespaces of values"],
  ]) {
    await retype(page, render, `// first\n${code}`);
    await expectText(page, `${render} .remark`).toContain(
      `Line 2: The page cannot run this edit: its compiler has no ${why}`,
    );
  }
});
