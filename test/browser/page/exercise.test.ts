import { expect, test } from "vitest";
import { axeViolations, useBrowser } from "../support.js";
import { expectText, host, press, retype, woven } from "./support.js";

const newPage = useBrowser();
const verdict = "exercise-check output";

const lesson = `# Lesson

\`\`\`ts #double
const double = (n: number): number => n;
\`\`\`

![\`double\` doubles.](check:check-double)

\`\`\`ts #check-double folded
<<double>>

export default async function (): Promise<void> {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  const field = dialog.appendChild(document.createElement("input"));
  dialog.showModal();
  field.focus();
  await new Promise(requestAnimationFrame);
  if (field.offsetWidth === 0) throw new Error("There is no layout.");
  if (double(4) !== 8) throw new Error(\`<b>4</b> gives \${double(4)}.\`);
}
\`\`\`
`;

test("a check follows the reader's edits, and leaves the keyboard alone", async () => {
  const site = await woven({ "lesson.md": lesson });
  const page = await newPage();
  await page.goto(`${await host(site.siteFolder)}lesson.html`);
  await expectText(page, "exercise-check").toBe("double doubles.Check");
  await press(page, "Check");
  await expectText(page, verdict).toBe("Not yet. <b>4</b> gives 4.");

  await retype(page, "#chunk-double", "const double = (n: number) => n * 3;");
  await page.evaluate(() =>
    addEventListener("focusout", () => (window.lostFocus = true)),
  );
  await expectText(page, verdict).toBe("Not yet. <b>4</b> gives 12.");
  await page.keyboard.insertText("(");
  await expectText(page, verdict).toBe("Not yet. The code has an error.");
  expect(await page.evaluate(() => window.lostFocus)).toBeUndefined();

  await retype(page, "#chunk-double", "const double = (n: number) => n * 2;");
  await expectText(page, verdict).toBe("Solved.");
  await page.reload();
  await expectText(page, verdict).toBe("Solved.");
  await expectText(page, ".checks summary").toBe("Exercises: 1 of 1 solved");
  expect(await axeViolations(page)).toEqual([]);
  await press(page, "Reset all");
  await expectText(page, verdict).toBe("");
});
