import type { DataArray } from "../../data/array.ts";
import { quote, refuse } from "../../diagnostics/problem.ts";

/** An attribute that is `undefined` is left out, and a list is joined with spaces. */
export type XmlAttributes = Readonly<Record<string, string | number | readonly number[] | undefined>>;

export type XmlElement = readonly [name: string, attributes: XmlAttributes, children?: readonly XmlNode[]];

/** Bytes are XML that another rank has encoded. */
export type XmlNode = XmlElement | DataArray | Uint8Array;

const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function escapeText(text: string): string {
  const [forbidden] = NOT_IN_XML.exec(text) ?? [];
  if (forbidden) {
    refuse(
      `The name ${quote(text)} holds ${quote(forbidden)}, which is not valid in XML`,
      "Rename it without that character",
    );
  }
  return text.replace(/["&<>\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A start tag without its closing bracket. */
export function openTag(name: string, attributes: XmlAttributes): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const text = Array.isArray(value) ? value.join(" ") : String(value);
    tag += ` ${key}="${escapeText(text)}"`;
  }
  return tag;
}
