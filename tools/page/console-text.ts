// What a call of console.log says, as text. It follows Node, in outline.

const deepest = 3;
const mostItems = 100;

export function consoleText([first, ...rest]: readonly unknown[]): string {
  const lead =
    typeof first === "string" && rest.length > 0 ? fill(first, rest) : first;
  return [lead, ...rest].map(asText).join(" ");
}

function asText(value: unknown): string {
  return typeof value === "string" ? value : describe(value, []);
}

/** Takes from `values` one for each placeholder, such as `%s`. */
function fill(format: string, values: unknown[]): string {
  return format.replace(/%[sdifoOc%]/g, (placeholder) => {
    if (placeholder === "%%") return "%";
    if (values.length === 0) return placeholder;
    const text = asText(values.shift());
    if (placeholder === "%c") return "";
    return placeholder === "%i" ? String(parseInt(text)) : text;
  });
}

function describe(value: unknown, outer: readonly object[]): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return value.toJSON() || "Invalid Date";
  if (value instanceof Element) return `<${value.localName}>`;
  if (outer.includes(value)) return "[Circular]";
  const kind = (value.constructor as { name?: string } | undefined)?.name;
  const label =
    !kind || kind === "Object" || kind === "Array" ? "" : `${kind} `;
  const inside =
    outer.length < deepest
      ? itemsOf(value, (item) => describe(item, [...outer, value])).join(", ")
      : "…";
  const padded = inside && ` ${inside} `;
  return label + (isList(value) ? `[${padded}]` : `{${padded}}`);
}

function isList(value: object): value is Iterable<unknown> {
  const isTyped = ArrayBuffer.isView(value) && Symbol.iterator in value;
  return Array.isArray(value) || isTyped;
}

function itemsOf(value: object, show: (item: unknown) => string): string[] {
  if (value instanceof Map)
    return listed([...value], ([key, item]) => `${show(key)} => ${show(item)}`);
  if (value instanceof Set || isList(value)) return listed([...value], show);
  // Logging must not run a getter, which might change the program or throw.
  const properties = Object.entries(Object.getOwnPropertyDescriptors(value));
  return listed(
    properties.filter(([, { enumerable }]) => enumerable),
    ([key, each]) => `${key}: ${each.get ? "[Getter]" : show(each.value)}`,
  );
}

function listed<Item>(items: Item[], show: (item: Item) => string): string[] {
  const shown = items.slice(0, mostItems).map((item) => show(item));
  const more = items.length - mostItems;
  return more > 0 ? [...shown, `… ${more} more`] : shown;
}
