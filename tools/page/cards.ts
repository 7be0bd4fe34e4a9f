import { closest, element } from "./dom.js";
import type { Card } from "./protocol.js";

const hoverDelay = 250;
const gap = 6;

const card = element("div", {
  id: "woven-card",
  className: "card",
  role: "tooltip",
  popover: "manual",
});
let subject: HTMLElement | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Shows a name's type and doc comment on hover, on focus and on a first tap. */
export function showCards(): void {
  const nameAt = (event: Event): HTMLElement | null =>
    closest(event.target, "[data-card]");
  const inCard = (event: Event): boolean =>
    closest(event.target, ".card") !== null;
  let tapped: HTMLElement | null = null;

  addEventListener("pointerover", (event) => {
    if (event.pointerType === "touch") return;
    clearTimeout(timer);
    const name = nameAt(event);
    // The delay also lets the pointer cross the gap to the card.
    if (!inCard(event))
      timer = setTimeout(() => (name ? show(name) : hide()), hoverDelay);
  });
  addEventListener("pointerdown", (event) => {
    const name = nameAt(event);
    tapped = event.pointerType === "touch" && name !== subject ? name : null;
    if (!name && !inCard(event)) hide();
  });
  addEventListener("click", (event) => {
    if (tapped && tapped === nameAt(event)) {
      event.preventDefault();
      show(tapped);
    } else hide();
    tapped = null;
  });
  addEventListener("focusin", (event) => {
    const name = nameAt(event);
    if (name) show(name, name.matches(":focus-visible"));
    else if (!inCard(event)) hide();
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  addEventListener("scroll", () => subject && place(subject), true);
}

function show(name: HTMLElement, byKeyboard = false): void {
  clearTimeout(timer);
  hide();
  const cards = JSON.parse(
    document.getElementById("woven-cards")?.textContent ?? "[]",
  ) as Card[];
  const [signature, doc, api] = cards[Number(name.dataset.card)] ?? [
    "",
    "",
    "",
  ];
  const href = name.getAttribute("href");
  const links = element("p", { className: "card-links" });
  if (href)
    links.append(
      element("a", { href }, href.startsWith("https:") ? "MDN" : "Definition"),
    );
  if (api) links.append(element("a", { href: api }, "API reference"));
  if (byKeyboard) links.append(element("span", {}, "← → other names"));
  // The weaver made the doc comment's HTML, and escaped the author's text.
  card.replaceChildren(
    element("pre", {}, signature),
    element("div", { innerHTML: doc }),
    links,
  );
  document.body.append(card);
  card.showPopover();
  name.setAttribute("aria-describedby", card.id);
  subject = name;
  place(name);
}

function hide(): void {
  subject?.removeAttribute("aria-describedby");
  subject = undefined;
  if (card.matches(":popover-open")) card.hidePopover();
}

function place(name: HTMLElement): void {
  const { left, top, bottom } = name.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = card;
  const rightmost = document.documentElement.clientWidth - width - gap;
  const fitsBelow = bottom + gap + height < innerHeight || top < height + gap;
  card.style.left = `${Math.max(Math.min(left, rightmost), gap)}px`;
  card.style.top = `${fitsBelow ? bottom + gap : top - gap - height}px`;
}
