import ts from "typescript";
import type { Position } from "../document/model.js";
import { documentationOf } from "./documentation.js";
import type { TypeService } from "./service.js";
import { cursorSite } from "./sites.js";

export interface Signature {
  readonly label: string;
  readonly documentation: string;
  /** Each label is a start and an end in the signature's. */
  readonly parameters: { label: [number, number]; documentation: string }[];
}

/** The call that a position is in. */
export interface Call {
  readonly signatures: readonly Signature[];
  readonly activeSignature: number;
  readonly activeParameter: number;
}

export function signatureAt(
  types: TypeService,
  at: Position,
): Call | undefined {
  const site = cursorSite(types, at);
  const help = site?.service.getSignatureHelpItems(site.file, site.offset, {});
  const active = help?.items[help.selectedItemIndex];
  if (!help || !active) return undefined;
  const last = active.isVariadic ? active.parameters.length - 1 : Infinity;
  return {
    signatures: help.items.map(signatureOf),
    activeSignature: help.selectedItemIndex,
    activeParameter: Math.min(help.argumentIndex, last),
  };
}

function signatureOf(item: ts.SignatureHelpItem): Signature {
  let label = ts.displayPartsToString(item.prefixDisplayParts);
  const parameters: Signature["parameters"] = [];
  for (const parameter of item.parameters) {
    if (parameters.length > 0) {
      label += ts.displayPartsToString(item.separatorDisplayParts);
    }
    const start = label.length;
    label += ts.displayPartsToString(parameter.displayParts);
    const documentation = documentationOf(parameter);
    parameters.push({ label: [start, label.length], documentation });
  }
  label += ts.displayPartsToString(item.suffixDisplayParts);
  const tags = item.tags.filter(({ name }) => name !== "param");
  return {
    label,
    parameters,
    documentation: documentationOf({ ...item, tags }),
  };
}
