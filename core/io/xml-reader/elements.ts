// Parses the tags of a VTK XML file. No XML library fits: the text between tags may be longer than any string, and
// raw appended data is not XML at all. So text is only located here, and parsing stops where that data starts.
import { isUtf8 } from "node:buffer";
import { type CatalyzeError, quote } from "../../diagnostics/problem.ts";
import type { ByteSource } from "../byte-source.ts";
import { parseNumber } from "../text-scanner.ts";

const MAX_ELEMENT_DEPTH = 128;
/** Room for the longest names that data may have, however they are escaped. */
const LONGEST_TAG = 1 << 26;

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** The openings of what is no element, and what ends each. */
const SKIPPED = [
  ["<!--", "-->"],
  ["<?", "?>"],
  ["<!DOCTYPE", ">"],
];
const [SPACE, CLOSE, DOUBLE_QUOTE, SINGLE_QUOTE] = Buffer.from(" >\"'");

/** Bytes from `start` to before `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export class XmlElement {
  readonly source: ByteSource;
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly position: number;
  readonly children: XmlElement[] = [];
  /** The stretches of its own text that are not blank. */
  readonly text: Span[] = [];

  constructor(source: ByteSource, name: string, attributes: ReadonlyMap<string, string>, position: number) {
    this.source = source;
    this.name = name;
    this.attributes = attributes;
    this.position = position;
  }

  all(...names: string[]): XmlElement[] {
    return this.children.filter((child) => names.includes(child.name));
  }

  child(name: string): XmlElement | undefined {
    return this.children.find((child) => child.name === name);
  }

  /** An attribute that is a word of the format, without the spaces that Fortran pads it with. */
  keyword(name: string): string | undefined {
    return this.attributes.get(name)?.trim() || undefined;
  }

  /** An attribute of `length` numbers. Without a fallback, it must be there. */
  numbers<List extends readonly number[]>(name: string, length: List["length"], fallback?: List): List {
    const text = this.keyword(name);
    if (text === undefined && fallback) return fallback;
    if (text === undefined) throw this.problem(`<${this.name}> has no ${name}.`, "Add that attribute.");
    const numbers = text.split(/\s+/).map(parseNumber);
    if (numbers.length === length && numbers.every(Number.isFinite)) return numbers as unknown as List;
    throw this.problem(
      `${name} is ${quote(text)}.`,
      `Give ${length === 1 ? "a number" : `${length} numbers`}.`,
    );
  }

  /** An attribute that is a whole number of at least 0. */
  count(name: string, fallback?: number): number {
    const [count] = this.numbers<number[]>(name, 1, fallback === undefined ? undefined : [fallback]);
    if (Number.isSafeInteger(count) && count >= 0) return count;
    throw this.problem(`${name} is ${count}.`, "Give a whole number of at least 0.");
  }

  problem(reason: string, remedy?: string): CatalyzeError {
    return this.source.problem(reason, this.position, remedy);
  }
}

/** An ampersand that opens no reference stays, since many a writer does not escape names. */
function unescapeText(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name, digits) => {
    const code = Number(`0${digits}`);
    return name ? ENTITIES[name] : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** The bytes of the tag that starts at `position`. A bracket inside quotes does not end it. */
function tagAt(source: ByteSource, position: number): Buffer {
  const end = Math.min(source.size, position + LONGEST_TAG);
  for (let start = position, quoted = 0; start < end; ) {
    const bytes = source.window(start);
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === quoted) quoted = 0;
      else if (!quoted && (bytes[at] === DOUBLE_QUOTE || bytes[at] === SINGLE_QUOTE)) quoted = bytes[at];
      else if (!quoted && bytes[at] === CLOSE)
        return start === position
          ? bytes.subarray(0, at + 1)
          : source.read(position, start + at + 1 - position);
    }
    start += bytes.length;
  }
  throw source.problem("A tag does not end.", position);
}

function parseStartTag(source: ByteSource, tag: string, position: number): XmlElement {
  const name = /^<([^\s/>]*)/.exec(tag)?.[1] ?? "";
  const attribute = /\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  const attributes = new Map<string, string>();
  let end = name.length + 1;
  attribute.lastIndex = end;
  for (let found = attribute.exec(tag); found; found = attribute.exec(tag)) {
    attributes.set(found[1], unescapeText(found[2] ?? found[3]));
    end = attribute.lastIndex;
  }
  if (name && /^\s*\/?>$/.test(tag.slice(end))) return new XmlElement(source, name, attributes, position);
  throw source.problem(`${quote(tag)} is not a tag.`, position, 'Write each attribute as name="value".');
}

function isBlank(source: ByteSource, { start, end }: Span): boolean {
  const bytes = source.window(start);
  return end - start <= bytes.length && bytes.subarray(0, end - start).every((byte) => byte <= SPACE);
}

export type Tag =
  | { readonly element: XmlElement; readonly isEmpty: boolean; readonly end: number }
  | { readonly closes: string; readonly start: number }
  | { readonly text: Span };

/** The tags of a file in order, with the text between them that is not blank. */
export function* tagsOf(source: ByteSource): Generator<Tag> {
  for (let position = 0; ; ) {
    const start = source.indexOf("<", position);
    if (start < 0) return;
    const text = { start: position, end: start };
    if (!isBlank(source, text)) yield { text };

    const opening = source.window(start, 9).toString("latin1", 0, 9);
    const isText = opening === "<![CDATA[";
    const closing = isText ? "]]>" : SKIPPED.find(([prefix]) => opening.startsWith(prefix))?.[1];
    if (closing) {
      const end = source.indexOf(closing, start + 2);
      if (end < 0) throw source.problem(`The file ends before ${closing}.`, start);
      if (isText) yield { text: { start: start + opening.length, end } };
      position = end + closing.length;
      continue;
    }

    const bytes = tagAt(source, start);
    const tag = bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
    position = start + bytes.length;
    if (tag[1] === "/") yield { closes: tag.slice(2, -1).trim(), start };
    else yield { element: parseStartTag(source, tag, start), isEmpty: tag.endsWith("/>"), end: position };
  }
}

/**
 * The root element. An `AppendedData` element comes last, and its text is all the rest of the file.
 * Parsing stops early, with the tree so far, after an element that `isEnough` accepts.
 */
export function parseElements(source: ByteSource, isEnough?: (closed: XmlElement) => boolean): XmlElement {
  const open: XmlElement[] = [];
  for (const tag of tagsOf(source)) {
    const parent = open.at(-1);
    if ("text" in tag) {
      parent?.text.push(tag.text);
    } else if ("closes" in tag) {
      if (tag.closes !== parent?.name) {
        const found = quote(`</${tag.closes}>`);
        throw source.problem(`${found} does not close <${parent?.name ?? "VTKFile"}>.`, tag.start);
      }
      if (open.length === 1 || isEnough?.(parent)) return open[0];
      open.pop();
    } else {
      const { element } = tag;
      parent?.children.push(element);
      if (tag.isEmpty) {
        if (!parent) return element;
      } else if (open.push(element) > MAX_ELEMENT_DEPTH) {
        throw element.problem(`Elements are nested more than ${MAX_ELEMENT_DEPTH} deep.`, "Flatten them.");
      } else if (element.name === "AppendedData") {
        element.text.push({ start: tag.end, end: source.size });
        return open[0];
      }
    }
  }
  throw source.problem(`The file ends before </${open.at(-1)?.name ?? "VTKFile"}>.`, source.size);
}
