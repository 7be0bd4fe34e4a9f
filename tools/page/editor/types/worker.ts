// Runs in a worker: puts the editor's questions to language/, and translates
// between places in a slot's code and places in the edited Markdown.

import type { Position } from "../../../document/model.js";
import {
  completionDetails,
  completionsAt,
  type Completion,
} from "../../../language/completion.js";
import { hoverAt } from "../../../language/hover.js";
import { diagnosticsIn } from "../../../language/problems.js";
import { TypeService } from "../../../language/service.js";
import { EditedDocument } from "../edited-document.js";
import { SnapshotHost } from "./host.js";
import type {
  Cursor,
  Questions,
  Reply,
  Request,
  Setup,
  TypeProblem,
  TypeSnapshot,
} from "./protocol.js";

addEventListener("message", ({ data }: MessageEvent<Setup>) => serve(data), {
  once: true,
});

function serve(setup: Setup): void {
  const documents = setup.documents.map((each) => new EditedDocument(each));
  const host = new SnapshotHost(JSON.parse(setup.snapshot) as TypeSnapshot);
  const watched = (): EditedDocument[] =>
    documents.filter(
      ({ source, isEdited }) => isEdited || source.path === setup.here,
    );
  const questions = questionsOf(new TypeService(host), watched);
  addEventListener("message", ({ data }: MessageEvent<Request>) => {
    const { id, drafts, question, about } = data;
    try {
      const edited = documents.map((each) => each.apply(drafts));
      host.update(
        edited,
        watched().map(({ source }) => source.path),
      );
      postMessage({
        id,
        answer: questions[question](about as never),
      } satisfies Reply);
    } catch (cause) {
      postMessage({ id, failure: String(cause) } satisfies Reply);
    }
  });
}

function questionsOf(
  types: TypeService,
  watched: () => readonly EditedDocument[],
): Questions {
  let latest: { at: Position; found: readonly Completion[] } | undefined;

  function placeOf({
    slot,
    offset,
  }: Cursor): { document: EditedDocument; at: Position } | undefined {
    for (const document of watched()) {
      const at = document.positionOf(slot, offset);
      if (at) return { document, at };
    }
    return undefined;
  }

  function problemsIn(
    document: EditedDocument,
    edited: Position | undefined,
  ): TypeProblem[] {
    return diagnosticsIn(types, document.source.path, edited).flatMap(
      (each) => {
        const { severity, code, message } = each;
        const place = document.locate(each);
        // The page has its own tangler, which has already spoken.
        if (!place || !code.startsWith("TS")) return [];
        const { slot, line } = place;
        return {
          slot: slot.id,
          line,
          severity,
          code,
          message,
          ...document.stretchOf(each),
        };
      },
    );
  }

  return {
    problems(open) {
      const edited = placeOf({ slot: open ?? "", offset: 0 })?.at;
      return watched().flatMap((document) => problemsIn(document, edited));
    },
    hover(cursor) {
      const place = placeOf(cursor);
      const found = place && hoverAt(types, place.at);
      if (!found) return undefined;
      const { code, documentation, range } = found;
      return { code, documentation, ...place.document.stretchOf(range) };
    },
    completions(cursor) {
      const place = placeOf(cursor);
      if (!place) return [];
      const { at } = place;
      latest = { at, found: completionsAt(types, at) };
      return latest.found.map(({ label, sortText, text, range }) => {
        return {
          label,
          sortText,
          text,
          from: cursor.offset - (at.column - range.column),
        };
      });
    },
    details(label) {
      const completion = latest?.found.find((each) => each.label === label);
      return (
        latest && completion && completionDetails(types, latest.at, completion)
      );
    },
  };
}
