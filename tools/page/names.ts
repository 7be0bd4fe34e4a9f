const steps: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1 };

/**
 * A chapter has a thousand linked names, and Tab should not have to visit
 * them all. It stops at one in each piece, and the arrow keys go on from there.
 */
export function walkNames(code: HTMLElement): void {
  const names = [...code.querySelectorAll<HTMLElement>("[data-card]")];
  names.forEach((name, i) => (name.tabIndex = i === 0 ? 0 : -1));
  code.addEventListener("keydown", (event) => {
    const at = names.findIndex((name) => name === event.target);
    const next = names[at + (steps[event.key] ?? NaN)];
    if (at < 0 || !next || event.altKey || event.metaKey) return;
    event.preventDefault();
    next.focus();
  });
}
