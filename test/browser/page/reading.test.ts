import { describe, expect, test } from "vitest";
import { siteUrl, useBrowser } from "../support.js";
import { expectShown, expectText, press, woven } from "./support.js";

const newPage = useBrowser();
const phone = { viewport: { width: 375, height: 700 }, hasTouch: true };

async function open(path, options) {
  const page = await newPage(options);
  await page.goto(siteUrl(path));
  return page;
}

const expectAddress = (page) => expect.poll(() => page.url());

describe("chunks", () => {
  test("unfold in place, to any depth, and fold again", async () => {
    const page = await open("drag-and-drop.html");
    const outline = page.locator("#chunk-main");
    await press(outline, "Expand <<draggable-flag>>");
    await press(outline, "Expand <<flag-draw>>");
    expect(await outline.innerText()).toMatch(/class Flag[^]*darkmagenta/);
    await press(outline, "Expand <<draggable-flag>>");
    expect(await outline.innerText()).not.toContain("Flag");
  });

  test("are copied without what is unfolded in them", async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const page = await open("drag-and-drop.html", { permissions });
    const chunk = page.locator("#chunk-draggable-flag");
    await press(chunk, "Expand <<flag-draw>>");
    await press(chunk, "Copy");
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toMatch(
        /^class Flag [^]*;\n\n {2}<<flag-draw>>\n\n {2}<<flag-contains>>\n}\n$/,
      );
  });

  test("are reached from the lines of a tangled file", async () => {
    const page = await open("woven/files/drag-and-drop.ts.html");
    await page
      .locator(".line", { hasText: "darkmagenta" })
      .locator("a")
      .click();
    await expectAddress(page).toBe(
      `${siteUrl("drag-and-drop.html")}#chunk-flag-draw`,
    );
  });
});

describe("names", () => {
  const nameIn = (page, chunk, name) =>
    page.locator(`#chunk-${chunk}`).getByText(name, { exact: true }).first();

  test("show their type and comment on hover, even in a lone method", async () => {
    const page = await open("drag-and-drop.html");
    await nameIn(page, "dragging", "onDrag").hover();
    await expectText(page, ".card").toMatch(
      /DraggableObject\.onDrag\(x: number.*: void.*Follows a pointer/s,
    );
    await page.keyboard.press("Escape");
    expect(await page.locator(".card").isVisible()).toBe(false);
  });

  test("show it on focus, and the arrow keys go on to the next", async () => {
    const page = await open("drag-and-drop.html");
    await page.locator("#chunk-define-constants pre").focus();
    await page.keyboard.press("Tab");
    await expectText(page, ".card pre").toBe("const WIDTH: 640");
    await page.keyboard.press("ArrowRight");
    await expectText(page, ".card pre").toBe("const HEIGHT: 480");
  });

  test("show it on a tap, and lead to their chunk on the next", async () => {
    const page = await open("drag-and-drop.html", phone);
    const name = nameIn(page, "fish-draw", "drawFish");
    await name.tap();
    await expectText(page, ".card pre").toContain("function drawFish(");
    expect(page.url()).toBe(siteUrl("drag-and-drop.html"));
    await name.tap();
    await expectAddress(page).toContain("pictures.html#chunk-");
    await expectText(page, ":target").toContain("function drawFish");
  });

  test("of the browser's lead to MDN", async () => {
    const page = await open("drag-and-drop.html");
    expect(
      await nameIn(page, "flag-draw", "fillRect").getAttribute("href"),
    ).toBe(
      "https://developer.mozilla.org/docs/Web/API/CanvasRenderingContext2D/fillRect",
    );
  });

  test("lead from the API reference to their chunk, and back", async () => {
    const page = await open("woven/api.html");
    await page.locator("header:has(#Stage) .api-source").click();
    await expectText(page, ":target").toContain("class Stage");
    await page
      .locator(":target .chunk-trail")
      .getByText("Stage", { exact: true })
      .click();
    await expectAddress(page).toBe(`${siteUrl("woven/api.html")}#Stage`);
  });
});

test.each([
  ["colour blindness", "drag-and-drop.html#a-flag"],
  ["flag-contains", "drag-and-drop.html#chunk-flag-contains"],
  ["DraggableObject", "drag-and-drop.html#chunk-draggable-object"],
])("search, opened with a slash, finds %s", async (query, path) => {
  const page = await open("woven/chunks.html");
  await page.keyboard.press("/");
  await page.keyboard.type(query);
  await expectText(page, ".search [role=status]").toMatch(/\d result/);
  await page.keyboard.press("Enter");
  await expectAddress(page).toBe(`${siteUrl("")}/${path}`);
});

describe("the page", () => {
  test("marks in its contents the section being read", async () => {
    const page = await open("drag-and-drop.html");
    await page.locator("#letting-go").evaluate((each) => each.scrollIntoView());
    await expectText(page, "[aria-current=location]").toContain("Letting go");
  });

  test("has notes in the margin, which fold into the text on a phone", async () => {
    const wide = await open("drag-and-drop.html", {
      viewport: { width: 1400, height: 800 },
    });
    const note = await wide.locator(".note").first().boundingBox();
    const text = await wide.locator("p:has(.note)").first().boundingBox();
    expect(note.x).toBeGreaterThan(text.x + text.width);

    const narrow = await open("drag-and-drop.html", phone);
    expect(await narrow.locator(".note").first().isVisible()).toBe(false);
    await narrow.locator(".note-mark").first().tap();
    expect(await narrow.locator(".note").first().isVisible()).toBe(true);
  });

  test("can be read and followed without JavaScript", async () => {
    const page = await open("drag-and-drop.html", {
      ...phone,
      javaScriptEnabled: false,
    });
    await page.locator("#chunk-draggable-flag a.ref").first().click();
    expect(await page.locator(":target").innerText()).toContain("darkmagenta");
    await press(page, "Contents");
    await page
      .locator("nav.contents")
      .getByText("Pictures", { exact: true })
      .click();
    await page.locator("a[rel=prev]").click();
    expect(page.url()).toBe(siteUrl("drag-and-drop.html"));
  });

  test("prints its folded code, and none of its controls", async () => {
    const page = await open("drag-and-drop.html");
    await page.emulateMedia({ media: "print" });
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    expect(await page.locator("#chunk-flag-figure pre").isVisible()).toBe(true);
    expect(await page.locator("button:visible, nav:visible").count()).toBe(0);
  });
});

test("names, titles and code reach every page as text", async () => {
  const markup = `</script><img src=x onerror=document.title='ran'>`;
  const name = `a&amp;b' onmouseover='x`;
  const site = await woven({
    "odd #1 & é.md": [
      `# Array<T> ${markup}`,
      `![${markup.replaceAll("<", "\\<")}](run:*)`,
      "```ts #*",
      `/** ${markup} */`,
      `export const text = "${markup}<!--<script>";`,
      `<<${name}>>`,
      "```",
      `\`\`\`ts #"${name}"`,
      `document.body.appendChild(document.createElement("output")).append(text);`,
      "```",
    ].join("\n\n"),
  });
  const page = await newPage();
  for (const path of site
    .list("dist/site")
    .filter((each) => each.endsWith(".html"))) {
    await page.goto(site.url(path));
    expect(await page.locator("img, [onmouseover]").count(), path).toBe(0);
  }
  await page.goto(site.url("odd #1 & é.html"));
  expect(await page.locator("h1").textContent()).toBe(`Array<T> ${markup}`);
  expect(await page.locator(".chunk-name").last().textContent()).toBe(
    `<${name}>`,
  );
  await expectShown(page).toBe(`${markup}<!--<script>`);
  await page
    .locator(".chunk")
    .getByText("text", { exact: true })
    .last()
    .hover();
  await expectText(page, ".card div").toContain(markup);
  await page.keyboard.press("/");
  await page.keyboard.type("onerror");
  await expectText(page, ".search-results").toContain(markup);
  expect(await page.locator("img").count()).toBe(0);
});
