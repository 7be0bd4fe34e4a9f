/** Paper cannot be clicked, so what is folded opens for as long as it prints. */
export function unfoldForPrint(): void {
  addEventListener("beforeprint", () => {
    const folded = document.querySelectorAll<HTMLDetailsElement>(
      "main details:not([open])",
    );
    const setOpen = (open: boolean): void =>
      folded.forEach((each) => (each.open = open));
    setOpen(true);
    addEventListener("afterprint", () => setOpen(false), { once: true });
  });
}
