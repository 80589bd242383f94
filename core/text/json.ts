import { CatalyzeError, type Place, quote, type ValuePath } from "../diagnostics/problem.ts";
import { placesIn } from "./places.ts";

const MAX_DEPTH = 64;

export interface JsonDocument {
  readonly value: unknown;
  /** Where the value at `path` stands, or its key. A path that leads nowhere gives the nearest parent. */
  placeOf(path: ValuePath, part?: "key"): Place;
}

/** Offsets of one value and its key, and of all that it holds. */
interface Outline {
  key: number;
  value: number;
  children?: Map<string | number, Outline>;
}

const BLANK = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Parses JSON as people write it, with comments and trailing commas, and remembers where each value stood. */
export function parseJson(text: string, file: string): JsonDocument {
  const placeAt = placesIn(file, text);
  let at = 0;

  function fail(reason: string, remedy: string, offset = at): never {
    throw new CatalyzeError(reason, { place: placeAt(offset), remedy });
  }

  function unexpected(expected: string): never {
    const found = /^(?:[\w.+-]+|.)/su.exec(text.slice(at, at + 40));
    fail(
      found ? `Unexpected ${quote(found[0])}.` : "The text ends too early.",
      `JSON needs ${expected} here.`,
    );
  }

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const token = pattern.exec(text)?.[0];
    at += token?.length ?? 0;
    return token;
  }

  function peek(): string {
    while (take(BLANK)) {
      // Spaces and comments may take turns.
    }
    return text[at];
  }

  function skip(mark: string): boolean {
    if (peek() !== mark) return false;
    at++;
    return true;
  }

  function readString(): string {
    const start = at++;
    while (text[at] !== '"') {
      if (at >= text.length || text[at] === "\n") fail("This text has no end.", 'Close it with ".', start);
      at += text[at] === "\\" ? 2 : 1;
    }
    at++;
    try {
      return JSON.parse(text.slice(start, at));
    } catch {
      fail("This text holds a lone backslash or a control character.", "Write / or \\\\ in a path.", start);
    }
  }

  function readKey(taken: Map<unknown, Outline>): string {
    if (peek() !== '"') unexpected("a key in double quotes");
    const start = at;
    const key = readString();
    if (taken.has(key)) fail(`${quote(key)} is given twice.`, "Remove or rename one of the two.", start);
    if (!skip(":")) unexpected('":"');
    return key;
  }

  function readValue(outline: Outline, depth: number): unknown {
    const opening = peek();
    outline.value = at;
    if (opening === '"') return readString();
    if (opening !== "{" && opening !== "[") {
      return JSON.parse(take(LITERAL) ?? unexpected("a value, such as 0.5 or text in double quotes,"));
    }
    if (depth >= MAX_DEPTH) fail(`This is nested more than ${MAX_DEPTH} deep.`, "Flatten it.");
    at++;
    const closing = opening === "{" ? "}" : "]";
    const entries: [string | number, unknown][] = [];
    outline.children = new Map();
    while (!skip(closing)) {
      const child = { key: at, value: at };
      const key = opening === "{" ? readKey(outline.children) : entries.length;
      outline.children.set(key, child);
      entries.push([key, readValue(child, depth + 1)]);
      if (!skip(",") && peek() !== closing) unexpected(`"," or "${closing}"`);
    }
    return opening === "{" ? Object.fromEntries(entries) : entries.map(([, value]) => value);
  }

  const root: Outline = { key: 0, value: 0 };
  const value = readValue(root, 0);
  if (peek()) unexpected("nothing more");

  function placeOf(path: ValuePath, part?: "key"): Place {
    let outline = root;
    for (const step of path) {
      const child = outline.children?.get(step);
      if (!child) break;
      outline = child;
    }
    return placeAt(outline[part ?? "value"]);
  }

  return { value, placeOf };
}
