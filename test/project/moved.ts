import { extname } from "node:path";

/**
 * Moves each text file under src/ into a document of its own, whose code starts
 * on line 2. A script becomes its document's module, and any other a `file=`.
 */
export function moveIntoDocuments(app) {
  for (const path of app
    .list("src")
    .filter((each) => !/\.(png|d\.ts)$/.test(each))) {
    const language = extname(path).slice(1);
    const isModule = /^tsx?$/.test(language);
    const document = isModule
      ? path.replace(/\.\w+$/, ".md")
      : `${path}-file.md`;
    const code = app.read(`src/${path}`).replace(/\n?$/, "\n");
    const header = isModule ? "#*" : `file=${path}`;
    app.write({
      [`src/${document}`]: `~~~${language} ${header}\n${code}~~~\n`,
    });
    app.remove(`src/${path}`);
  }
}
