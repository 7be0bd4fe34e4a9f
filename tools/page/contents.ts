import { closest } from "./dom.js";

/** Marks the section being read, and keeps it in view in the list. */
export function followScroll(contents: HTMLElement): void {
  const panel = contents.closest<HTMLElement>(".contents");
  const links = [
    ...contents.querySelectorAll<HTMLAnchorElement>("li:not(.to-chunk) > a"),
  ];
  let current: HTMLElement | undefined;

  function update(): void {
    if (!contents.isConnected) return removeEventListener("scroll", update);
    const reached = links.findLast((link) => {
      const heading = document.getElementById(
        decodeURIComponent(link.hash.slice(1)),
      );
      return (
        heading !== null &&
        heading.getBoundingClientRect().top < innerHeight / 3
      );
    });
    if (reached === current) return;
    current?.removeAttribute("aria-current");
    current = reached;
    current?.setAttribute("aria-current", "location");
    reveal();
  }

  // scrollIntoView would also move the page, and the place where Tab starts.
  function reveal(): void {
    if (!panel) return;
    const top =
      (current ?? contents).getBoundingClientRect().top -
      panel.getBoundingClientRect().top;
    const height = panel.clientHeight;
    if (top < height * 0.1 || top > height * 0.7)
      panel.scrollTop += top - height * 0.3;
  }

  addEventListener("scroll", update, { passive: true });
  panel?.addEventListener("toggle", reveal);
  contents.addEventListener("click", ({ target }) => {
    if (closest(target, "a") && panel?.matches(":popover-open"))
      panel.hidePopover();
  });
  update();
  reveal();
}
