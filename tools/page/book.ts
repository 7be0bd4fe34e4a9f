import { showCards } from "./cards.js";
import { addChunkTools } from "./chunk-tools.js";
import { followScroll } from "./contents.js";
import { define } from "./dom.js";
import { offerCheck, offerTrial, resumeEditing } from "./editing.js";
import { LiveFigure } from "./live-figure.js";
import { unfoldForPrint } from "./print.js";
import { offerSearch } from "./search-button.js";

define("chunk-tools", addChunkTools);
define("book-edits", resumeEditing);
define("try-button", offerTrial);
define("exercise-check", offerCheck);
define("page-contents", followScroll);
define("search-button", offerSearch);
customElements.define("live-figure", LiveFigure);
showCards();
unfoldForPrint();
