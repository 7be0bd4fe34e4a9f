// The process that runs TypeScript while a large book's figures are bundled.

import { setFlagsFromString } from "node:v8";
import { Project } from "../project/project.js";
import { answerQuestions } from "./second-process.js";
import { typeWorkHere, type TypeQuestion, type TypeWork } from "./type-work.js";

// In so short a run, inlining costs more than it saves, on a core that has other work.
setFlagsFromString("--no-turbo-inlining");

// The first question is a while in coming.
void import("./compiler-settings.js");

let work: TypeWork | undefined;

function start({
  options,
  texts,
}: NonNullable<TypeQuestion["project"]>): TypeWork {
  const project = new Project(options);
  for (const [path, text] of texts) project.setText(path, text);
  const { tangled } = project;
  // Answers number the pieces, so both processes must have the very same ones.
  const paths = tangled.graph.documents.map(({ path }) => path);
  if (paths.join("\n") !== [...texts.keys()].join("\n"))
    throw new Error("a document came or went during the weave; weave again");
  return typeWorkHere(project, tangled);
}

answerQuestions(async ({ about, project }: TypeQuestion) => {
  if (project) work = start(project);
  return work?.[about]();
});
