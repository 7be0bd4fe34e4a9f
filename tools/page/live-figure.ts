import { button, element } from "./dom.js";
import {
  measureRequest,
  type FrameLog,
  type FrameMessage,
  type FrameSize,
} from "./protocol.js";

const defaultHeight = 320;
/** A program that is always larger than its frame must stop growing somewhere. */
const greatestSize = 1600;

/** A running program: fits its frame to it, shows its log, and can start it afresh. */
export class LiveFigure extends HTMLElement {
  /** Set while the figure shows something other than its own page. */
  rerun: (() => void) | undefined;
  readonly #fault = element("p", { className: "figure-fault", role: "alert" });
  readonly #log = element("pre", {
    className: "figure-log",
    role: "log",
    ariaLabel: "Console output",
    ariaLive: "off",
    tabIndex: 0,
  });
  readonly #resizes = new ResizeObserver(() => this.#fit());
  readonly #listener = (event: MessageEvent<FrameMessage | null>): void => {
    if (event.source !== this.frame?.contentWindow) return;
    if (event.data?.woven === "size") this.#resize(event.data);
    if (event.data?.woven === "log") this.#showLog(event.data);
    if (event.data?.woven === "error" && !this.rerun)
      this.fault = event.data.message;
  };
  #room = 0;
  #width = 0;
  #height = defaultHeight;

  /** The frame on show. Any other is inert. */
  get frame(): HTMLIFrameElement | null {
    return this.querySelector("iframe:not([inert])");
  }

  get stage(): HTMLElement {
    return this.querySelector(".figure-stage") ?? this;
  }

  set fault(message: string) {
    this.#fault.textContent = message;
  }

  connectedCallback(): void {
    if (!this.#fault.parentNode) {
      this.append(this.#fault);
      this.stage.after(this.#log);
      this.querySelector(".figure-bar")?.prepend(
        button("Reset", () => this.reset()),
      );
    }
    addEventListener("message", this.#listener);
    this.#resizes.observe(this);
    this.measure();
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.#listener);
    this.#resizes.disconnect();
  }

  /** A new frame, because reloading the old one would add to the history. */
  reset(): void {
    if (this.rerun) return this.rerun();
    this.fault = "";
    this.clearLog();
    this.frame?.replaceWith(this.frame.cloneNode());
  }

  clearLog(): void {
    this.#log.replaceChildren();
  }

  /** Fits the figure to the frame on show, which may be a new one. */
  measure(): void {
    this.#fit();
    this.frame?.contentWindow?.postMessage(measureRequest, "*");
  }

  #showLog({ lines, dropped }: FrameLog): void {
    const log = this.#log;
    const wasAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 2;
    log.replaceChildren(
      ...(dropped > 0 ? [element("i", {}, `… ${dropped} earlier\n`)] : []),
      ...lines.map(({ method, text }) =>
        element("span", { className: method }, `${text}\n`),
      ),
    );
    if (wasAtEnd) log.scrollTop = log.scrollHeight;
  }

  #resize({ width, height, snug, onlyLogs }: FrameSize): void {
    this.classList.toggle("only-logs", onlyLogs);
    // Only once, or a picture sized in per cent would shrink without end.
    if (snug > 0) this.style.maxWidth ||= `${snug}px`;
    this.#width = Math.min(Math.max(this.#width, width), greatestSize);
    this.#height = Math.min(height || defaultHeight, greatestSize);
    this.#fit();
  }

  /** A program too large for its place is scaled down. The browser maps its input. */
  #fit(): void {
    const { frame, stage } = this;
    if (!frame || stage.clientWidth === 0) return;
    // In another width the program may lay itself out anew, so let it try.
    if (stage.clientWidth !== this.#room) this.#width = 0;
    const room = (this.#room = stage.clientWidth);
    const width = Math.max(this.#width, room);
    const height = Number(this.dataset.height ?? this.#height);
    const headroom = parseFloat(getComputedStyle(stage).maxHeight) || Infinity;
    const scale = Math.min(room / width, headroom / height);
    const left = Math.round((room - width * scale) / 2);
    frame.style.cssText = `width: ${width}px; height: ${height}px; scale: ${scale}; translate: ${left}px`;
    stage.style.height = `${Math.ceil(height * scale)}px`;
  }
}
