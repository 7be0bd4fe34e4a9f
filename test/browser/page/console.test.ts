import { expect, test } from "vitest";
import { useBrowser } from "../support.js";
import { expectText, press, retype, woven } from "./support.js";

const newPage = useBrowser();
const log = "figure .figure-log";

test("a figure's console output shows beneath it, and follows edits", async () => {
  const site = await woven({
    "sum.md":
      '![The sum.](run:*)\n\n```ts #*\nconsole.log(1 + 2, "<b>");\n```\n',
  });
  const page = await newPage();
  const height = async () =>
    (await page.locator("figure .figure-stage").boundingBox()).height;
  await page.goto(site.url("sum.html"));
  await expectText(page, log).toBe("3 <b>\n");
  await expect.poll(height).toBe(0);

  await retype(
    page,
    "#chunk-main",
    'console.warn({ a: [1] });\ndocument.body.append("seen");',
  );
  await expectText(page, `${log} .warn`).toBe("{ a: [ 1 ] }\n");
  await expectText(page, ".edits-panel .figure-log").toBe("{ a: [ 1 ] }\n");
  await expect.poll(height).toBeGreaterThan(0);

  await retype(
    page,
    "#chunk-main",
    "for (let i = 1; i <= 1000; i++) console.log(i);",
  );
  await expectText(page, log).toMatch(/^… 800 earlier\n801\n[^]*\n1000\n$/);
  await retype(page, "#chunk-main", "void 0;");
  await expectText(page, log).toBe("");
  await press(page, "Reset all");
  await expectText(page, log).toBe("3 <b>\n");
});
