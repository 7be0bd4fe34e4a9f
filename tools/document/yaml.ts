import { parse } from "yaml";

/** By default every scalar stays text, so that `id: 1.10` names the chunk "1.10". */
export function readYaml(
  text: string,
  schema: "failsafe" | "yaml-1.1" = "failsafe",
): unknown {
  try {
    return parse(text, {
      schema,
      logLevel: "error",
      uniqueKeys: schema === "failsafe",
    });
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    return new Error(message.replace(/ at line \d+[^]*/, ""));
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
