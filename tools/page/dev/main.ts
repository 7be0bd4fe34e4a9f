// Runs in every page that `literate dev` serves, and keeps it up to date.

import { element } from "../dom.js";
import type { LiveFigure } from "../live-figure.js";
import { showMistakes } from "./mistakes.js";
import {
  devPaths,
  newsEvent,
  tokenHeader,
  typedQuery,
  type News,
} from "./protocol.js";
import { addTypes, replaceText } from "./text.js";

const { token = "", edition: served } = document.currentScript?.dataset ?? {};
/** Set on a program's own page. */
const entry =
  document.querySelector<HTMLElement>("script[data-entry]")?.dataset.entry;
/** The text waits this long at most for a figure that is starting. */
const headStart = 400;
let edition = Number(served);
let notice = "";
let latest: News | undefined;

globalThis.wovenSave = async (path, before, after): Promise<void> => {
  const response = await fetch(devPaths.save, {
    method: "POST",
    headers: { [tokenHeader]: token },
    body: JSON.stringify({ path, before, after }),
  });
  if (!response.ok)
    throw new Error(
      (await response.text()) || "the file could not be written.",
    );
};

globalThis.wovenFollow = (channel): void => {
  channel.on(newsEvent, (news) => void hear(news));
  channel.send(newsEvent);
  if (document.querySelector(".chunk")) void loadTypes();
};

// A figure leaves the following to the page around it.
if (entry === undefined || parent === window)
  document.head.append(
    element("script", { type: "module", src: devPaths.channel }),
  );

async function hear(news: News): Promise<void> {
  latest = news;
  showMistakes(news.mistakes, notice);
  if (entry !== undefined) {
    if (news.rerun.includes(entry)) location.reload();
    return;
  }
  const started = rerun(news.rerun);
  if (news.edition === edition) return;
  edition = news.edition;
  await started;
  const page = await fetchPage("");
  if (news.edition !== edition) return;
  const isStandIn = document.querySelector("#woven-main") === null;
  if (isStandIn) return location.reload();
  notice = page ? "" : "This page's document has been renamed or deleted.";
  showMistakes(latest.mistakes, notice);
  if (!page) return;
  replaceText(page);
  await loadTypes();
}

/** Resolves when the first of them has loaded. Those out of sight never do. */
async function rerun(entries: readonly string[]): Promise<void> {
  const loads = [...document.querySelectorAll<LiveFigure>("figure live-figure")]
    .filter(
      (figure) => entries.includes(figure.dataset.entry ?? "") && !figure.rerun,
    )
    .map((figure) => {
      figure.reset();
      return new Promise((resolve) => {
        figure.frame?.addEventListener("load", resolve);
        setTimeout(resolve, headStart);
      });
    });
  if (loads.length > 0) await Promise.race(loads);
}

async function loadTypes(): Promise<void> {
  const wanted = edition;
  const page = await fetchPage(`?${typedQuery}`);
  if (page && wanted === edition) addTypes(page);
}

async function fetchPage(query: string): Promise<Document | undefined> {
  const response = await fetch(location.pathname + query).catch(
    () => undefined,
  );
  if (!response?.ok) return undefined;
  return new DOMParser().parseFromString(await response.text(), "text/html");
}
