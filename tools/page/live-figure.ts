import { button, element } from "./dom.js";
import { measureRequest, type FrameMessage } from "./protocol.js";

const defaultHeight = 320;
/** A program that is always larger than its frame must stop growing somewhere. */
const greatestSize = 1600;

/** A running program: fits its frame to it, and can start it afresh. */
export class LiveFigure extends HTMLElement {
  readonly #fault = element("p", { className: "figure-fault", role: "alert" });
  readonly #resizes = new ResizeObserver(() => this.#fit());
  readonly #listener = (event: MessageEvent<FrameMessage | null>): void => {
    if (event.source === this.frame?.contentWindow) this.#receive(event.data);
  };
  #room = 0;
  #width = 0;
  #height = defaultHeight;

  get frame(): HTMLIFrameElement | null {
    return this.querySelector("iframe");
  }

  connectedCallback(): void {
    if (!this.#fault.parentNode) {
      this.append(this.#fault);
      this.querySelector(".figure-bar")?.prepend(
        button("Reset", () => this.reset()),
      );
    }
    addEventListener("message", this.#listener);
    this.#resizes.observe(this);
    this.frame?.contentWindow?.postMessage(measureRequest, "*");
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.#listener);
    this.#resizes.disconnect();
  }

  /** A new frame, because reloading the old one would add to the history. */
  reset(): void {
    this.#fault.textContent = "";
    this.frame?.replaceWith(this.frame.cloneNode());
  }

  #receive(message: FrameMessage | null): void {
    if (message?.woven === "error") this.#fault.textContent = message.message;
    if (message?.woven !== "size") return;
    this.#width = Math.min(Math.max(this.#width, message.width), greatestSize);
    this.#height = Math.min(message.height || defaultHeight, greatestSize);
    this.#fit();
  }

  /** A program too wide for the page is scaled down. The browser maps its input. */
  #fit(): void {
    const { frame } = this;
    const stage = frame?.parentElement;
    if (!frame || !stage || stage.clientWidth === 0) return;
    // In another width the program may lay itself out anew, so let it try.
    if (stage.clientWidth !== this.#room) this.#width = 0;
    this.#room = stage.clientWidth;
    const width = Math.max(this.#width, this.#room);
    const height = Number(this.dataset.height ?? this.#height);
    const scale = this.#room / width;
    frame.style.cssText = `width: ${width}px; height: ${height}px; scale: ${scale}`;
    stage.style.height = `${Math.ceil(height * scale)}px`;
  }
}
