// Writes new JSON in the manner of the text that it goes into.
import { isRecord } from "../../../core/text/json.ts";

export interface Layout {
  /** One level. */
  readonly indent: string;
  readonly lineEnd: string;
}

const LINE_LENGTH = 100;

export function layoutOf(text: string): Layout {
  return { indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ", lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? "\n" };
}

function membersOf(value: unknown): [name: string, value: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ["", item]);
  return isRecord(value)
    ? Object.entries(value).map(([key, item]) => [`${JSON.stringify(key)}: `, item])
    : [];
}

function onOneLine(value: unknown): string {
  const members = membersOf(value).map(([name, item]) => name + onOneLine(item));
  if (members.length === 0) return JSON.stringify(value);
  return Array.isArray(value) ? `[${members.join(", ")}]` : `{ ${members.join(", ")} }`;
}

/** A value stands on one line if it fits, but each node gets its own. `taken` is the length of its key. */
export function formatJson(value: unknown, layout: Layout, indent: string, taken = 0): string {
  const line = onOneLine(value);
  const members = membersOf(value);
  const holdsOnlyObjects = members.every(([, item]) => isRecord(item));
  const holdsObjects = members.some(([, item]) => typeof item === "object");
  const fits = indent.length + taken + line.length <= LINE_LENGTH || (Array.isArray(value) && !holdsObjects);
  if (members.length === 0 || (fits && !holdsOnlyObjects)) return line;
  const inner = indent + layout.indent;
  const lines = members.map(
    ([name, item]) => layout.lineEnd + inner + name + formatJson(item, layout, inner, name.length),
  );
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return open + lines.join(",") + layout.lineEnd + indent + close;
}
