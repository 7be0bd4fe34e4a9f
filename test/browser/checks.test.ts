// Visits every exercise check in the book. `-t drag/bounds.md` tries one chapter's.

import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { lookup } from "mrmime";
import { afterAll, beforeAll, expect, onTestFailed, test } from "vitest";
import { TypeService } from "../../tools/language/service.js";
import { diagnosticsIn } from "../../tools/language/problems.js";
import { EditedDocument } from "../../tools/page/editor/edited-document.js";
import { languageHostOf } from "../../tools/project/language-host.js";
import { Project } from "../../tools/project/project.js";
import { Weaver } from "../../tools/weave/site.js";
import { ensureHeadlessShell, launchChromium } from "./chromium.js";
import { expectText, press } from "./page/support.js";
import { root } from "./support.js";

const project = new Project({ root });
const { tangled } = project;
const checksIn = ({ figures }) =>
  figures.filter(({ kind }) => kind === "check");
const chapters = tangled.graph.documents.filter((each) => checksIn(each)[0]);
const errors = [];
let site, browser, page;
/** The drafts of every chapter's first solution, then of its second, and so on. */
const rounds = [];

/** Weaves only what the page asks for, with no types and no figures' bundles. */
async function fileAt(path) {
  // The solutions' types are checked below, all at once.
  if (path === "woven/typescript.js") return "";
  const built = join(root, "dist/tools/page", path.replace(/^woven\//, ""));
  if (existsSync(built)) return readFileSync(built);
  site ??= await new Weaver().weave({ project, tangled });
  const make = !path.startsWith("run/") && site.files.get(path);
  return make ? Buffer.from(await make()) : "";
}

const server = createServer(async ({ url }, response) => {
  const path = decodeURI(url.slice(1));
  response.setHeader("Content-Type", lookup(path) ?? "text/html");
  response.end(await fileAt(path));
});

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launchChromium([], ensureHeadlessShell());
});

afterAll(async () => {
  await browser?.close();
  server.close().closeAllConnections();
});

/** One page serves for all: we replace its text, as a dev server does, and its editor stays warm. */
async function open({ name }) {
  const url = `http://127.0.0.1:${server.address().port}/${name.replace(/md$/, "html")}`;
  if (!page || page.isClosed()) {
    page = await browser.newPage();
    page.on("pageerror", ({ message }) => errors.push(message));
    await page.goto(url);
  }
  onTestFailed(() => page.close());
  await page.evaluate(async (url) => {
    const html = await (await fetch(url)).text();
    const main = new DOMParser()
      .parseFromString(html, "text/html")
      .querySelector("main");
    // The panel still runs a figure that the solution changes.
    main.querySelectorAll("figure").forEach((each) => each.remove());
    document.querySelector("main").replaceWith(main);
    // Keeps alive the process in which the browser runs sandboxed frames.
    if (!document.querySelector("body > iframe"))
      document.body.insertAdjacentHTML(
        "beforeend",
        '<iframe sandbox="allow-scripts" srcdoc="."></iframe>',
      );
  }, url);
}

/** The "Try it" buttons between a check and the next check or heading. */
function solutionOf(index) {
  return page.locator("main").evaluateHandle((main, index) => {
    const all = [
      ...main.querySelectorAll("exercise-check, try-button, h2, h3, h4"),
    ];
    const after = all.slice(
      all.indexOf(main.querySelectorAll("exercise-check")[index]) + 1,
    );
    const end = after.findIndex((each) => !each.matches("try-button"));
    return after.slice(0, end < 0 ? undefined : end);
  }, index);
}

async function storedDrafts() {
  const stored = await page.evaluate(() => Object.entries(localStorage));
  return stored
    .filter(([key]) => key.startsWith("literate-draft:"))
    .map(([, json]) => JSON.parse(json));
}

// A reader who tries a solution should see no type error in it.
afterAll(() => {
  const types = new TypeService(languageHostOf(project));
  const documents = chapters.map((each) => new EditedDocument(each));
  const messages = rounds.flatMap((drafts) => {
    for (const each of documents)
      project.setText(each.source.path, each.apply(drafts).text);
    return documents
      .filter(({ isEdited }) => isEdited)
      .flatMap(({ source }) => diagnosticsIn(types, source.path))
      .map(({ path, line, message }) => `${path}:${line}: ${message}`);
  });
  expect(messages).toEqual([]);
});

test("the book has checks", () => {
  expect(chapters.length).toBeGreaterThan(0);
});

test.each(chapters.map((each) => [each.name, each]))(
  "in %s, each check fails as the book stands, and passes with its solution",
  async (_, chapter) => {
    await open(chapter);
    for (const [index, { name }] of checksIn(chapter).entries()) {
      const check = page.locator("exercise-check").nth(index);
      const verdict = async () => {
        await check.locator("output:not(:empty)").waitFor();
        return check.locator("output").textContent();
      };
      await press(check, "Check");
      const before = await verdict();
      // A TypeError or the like is a fault of the check, and no advice to a reader.
      expect(before, name).toMatch(
        /^Not yet\. (?!\w+Error: |The code has|The check did not)/,
      );

      await check
        .locator("output")
        .evaluate((output) => output.replaceChildren());
      const solution = await solutionOf(index);
      const count = await solution.evaluate((hosts) => {
        hosts.forEach((host) => host.querySelector("button").click());
        return hosts.length;
      });
      expect(count, `${name} needs a solution`).toBeGreaterThan(0);
      expect(await verdict(), name).toBe("Solved.");
      await expectText(page, ".edits-panel .remark").toBe("");

      (rounds[index] ??= []).push(...(await storedDrafts()));
      await press(page.locator(".edits-panel"), "Reset all");
      await expectText(page, "exercise-check output").toMatch(/^\n*$/);
    }
    expect(errors.splice(0)).toEqual([]);
  },
);
