import { Window } from "happy-dom";
import { TypeService } from "../../tools/language/service.js";
import { languageHostOf } from "../../tools/project/language-host.js";
import { Project } from "../../tools/project/project.js";
import { Weaver } from "../../tools/weave/site.js";
import { project } from "../commands/support.js";
import { messagesOf, parseAll } from "../tangle/support.js";

const weaver = new Weaver();
const { DOMParser } = new Window({
  settings: {
    disableCSSFileLoading: true,
    disableIframePageLoading: true,
    handleDisabledFileLoadingAsSuccess: true,
    navigation: { disableChildFrameNavigation: true },
  },
});

/** Weaves in memory. `page(path)` gives ways to read what a page says. */
export function weaveAll(documents, { typed, manual = {}, files } = {}) {
  const root = project(files).folder;
  const model = new Project({ root, paths: ["."] });
  for (const [path, text] of Object.entries(documents))
    model.setText(path, text);
  const { tangled } = model;
  const types = typed ? new TypeService(languageHostOf(model)) : undefined;
  const site = weaver.weave({
    project: model,
    tangled,
    types: types && (async () => types),
    manual: parseAll(manual),
  });
  const diagnostics = [
    ...tangled.diagnostics,
    ...site.diagnostics,
    ...site.linkFaults,
  ];

  async function page(path) {
    const html = await site.files.get(path)();
    const document = new DOMParser().parseFromString(html, "text/html");
    const all = (selector) => [...document.querySelectorAll(selector)];
    const textOf = (each) => each.textContent.trim();
    return {
      all,
      texts: (selector) => all(selector).map(textOf),
      links: (selector) =>
        all(selector).map(
          (each) => `${textOf(each)} -> ${each.getAttribute("href")}`,
        ),
    };
  }
  return { site, page, messages: messagesOf({ diagnostics }) };
}

/** The page of a project's only document. */
export function lone(text, options) {
  return weaveAll({ "a.md": text }, options).page("a.html");
}
