import { element } from "./dom.js";

/** The address of book.js, beside which the other scripts lie. */
export const scriptBase = (document.currentScript as HTMLScriptElement).src;

const loads = new Map<string, Promise<void>>();

/** Makes the next `loadScript` fetch it again, for a server that has a newer one. */
export function forgetScript(name: string): void {
  loads.delete(name);
}

/** By a script element, the one way that also works on a page opened from disk. */
export function loadScript(name: string): Promise<void> {
  const load =
    loads.get(name) ??
    new Promise<void>((resolve, reject) => {
      const script = element("script", { src: new URL(name, scriptBase).href });
      script.onload = (): void => resolve();
      script.onerror = (): void => {
        loads.delete(name);
        reject(new Error(`Could not load ${name}.`));
      };
      document.head.append(script);
    });
  loads.set(name, load);
  return load;
}
