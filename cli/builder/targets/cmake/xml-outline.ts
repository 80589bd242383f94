// Finds where the elements of an XML text lie. Nothing is decoded until it is asked for: a build keeps a few
// proxies of a megabyte of XML, which a full parser would spend a third of the build's time on.
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { placeAt } from "../../../../core/text/decode.ts";

export interface XmlNode {
  /** A `note` is a comment or a declaration. */
  readonly kind: "element" | "text" | "note";
  readonly name: string;
  readonly start: number;
  end: number;
  /** As they are written in the tag. */
  readonly attributes: string;
  readonly children: XmlNode[];
}

const MAX_DEPTH = 200;
const NAME = String.raw`[^\s<>/=!?"']+`;
const ATTRIBUTE = String.raw`\s+(${NAME})\s*=\s*(?:"([^<"]*)"|'([^<']*)')`;
const ATTRIBUTES = new RegExp(ATTRIBUTE, "g");
const OPENING = new RegExp(String.raw`<(${NAME})((?:${ATTRIBUTE})*)\s*/?>`, "y");
const CLOSING = new RegExp(String.raw`</(${NAME})\s*>`, "y");
const TEXT = /(?:[^<]+|<!\[CDATA\[[\s\S]*?\]\]>)+/y;
const NOTE = /<!--[\s\S]*?-->|<\?[\s\S]*?\?>|<!DOCTYPE[^>[]*(?:\[[^\]]*\]\s*)?>/y;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function attributeOf({ attributes }: XmlNode, wanted: string): string | undefined {
  const [, , double, single] = [...attributes.matchAll(ATTRIBUTES)].find(([, name]) => name === wanted) ?? [];
  return (double ?? single)?.replace(
    /&(?:#(\d{1,6}|x[\da-fA-F]{1,5})|(amp|lt|gt|quot|apos));/g,
    (_, code, name) => (code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name]),
  );
}

/** The nodes at the top of a document. */
export function outlineXml(text: string, file: string): XmlNode[] {
  let at = 0;
  const fault = (reason: string, start: number) =>
    new CatalyzeError(reason, { place: placeAt(file, text, start), remedy: "Correct the file." });

  function read(pattern: RegExp, kind: XmlNode["kind"]): XmlNode | undefined {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) return undefined;
    at = pattern.lastIndex;
    return {
      kind,
      name: match[1] ?? "",
      start: match.index,
      end: at,
      attributes: match[2] ?? "",
      children: [],
    };
  }

  const top: XmlNode[] = [];
  const open: XmlNode[] = [];
  while (at < text.length) {
    const parent = open.at(-1);
    const node = read(TEXT, "text") ?? read(OPENING, "element") ?? read(NOTE, "note");
    if (node) {
      (parent?.children ?? top).push(node);
      if (node.kind === "element" && text[at - 2] !== "/") open.push(node);
      if (open.length > MAX_DEPTH) throw fault(`This XML is nested more than ${MAX_DEPTH} deep.`, node.start);
      continue;
    }
    const closing = read(CLOSING, "element");
    if (!parent || closing?.name !== parent.name) {
      const cause = closing && parent ? `${quote(parent.name)} is not closed` : "this tag cannot be read";
      throw fault(`This is not well-formed XML: ${cause}.`, closing?.start ?? at);
    }
    parent.end = at;
    open.pop();
  }
  const unclosed = open.at(-1);
  if (unclosed)
    throw fault(`This is not well-formed XML: ${quote(unclosed.name)} is not closed.`, unclosed.start);
  return top;
}
