// Changes the text of a JSON document until it holds another value, and touches nothing else.
import { isDeepStrictEqual } from "node:util";
import { createScanner, type Node, parseTree } from "jsonc-parser";
import { isRecord, parseJson } from "../../../core/text/json.ts";
import { formatJson, type Layout, layoutOf } from "./layout.ts";
import { pairMembers } from "./pairing.ts";

/** A member of an object or a list, with the white space and comments around it, up to the commas. */
interface Member {
  readonly before: string;
  readonly text: string;
  readonly after: string;
}

interface Source {
  readonly text: string;
  readonly layout: Layout;
}

const STARTS_LINE = /^[ \t]*[\r\n]/;
const COMMENTS_ON_LINE = /^(?:[ \t]*(?:\/\*[\s\S]*?\*\/|\/\/.*))*/;

const endOf = ({ offset, length }: Node): number => offset + length;
const isBlank = (gap: string): boolean => gap.trim() === "";

/** Our parser takes more kinds of white space than the library's. Offsets stay as they are. */
const plainlySpaced = (text: string): string => text.replace(/[^\S\r\n]/g, " ");

/** As it is after its way to a page and back, where -0 has become 0. */
const travelled = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

/** The offset of the comma in a stretch between members, or -1. */
function commaIn(gap: string): number {
  const scanner = createScanner(plainlySpaced(gap), true);
  for (scanner.scan(); scanner.getTokenOffset() < gap.length; scanner.scan()) {
    if (gap[scanner.getTokenOffset()] === ",") return scanner.getTokenOffset();
  }
  return -1;
}

function takeApart(container: Node, text: string): { members: Member[]; tail: string; lastComma: boolean } {
  const children = container.children ?? [];
  const close = endOf(container) - 1;
  let at = container.offset + 1;
  let lastComma = false;
  const members = children.map((child, index) => {
    const before = text.slice(at, child.offset);
    const gap = text.slice(endOf(child), children[index + 1]?.offset ?? close);
    const comma = commaIn(gap);
    lastComma = comma >= 0;
    at = endOf(child) + comma + 1;
    return { before, text: text.slice(child.offset, endOf(child)), after: gap.slice(0, Math.max(comma, 0)) };
  });
  return { members, tail: text.slice(at, close), lastComma };
}

/** Joins the gaps on both sides of a member that is gone. Their comments stay, and its line goes. */
function joinGaps(first: string | undefined, second: string, isLast: boolean): string {
  if (first === undefined) return second;
  const secondLeads = STARTS_LINE.test(second) || (isLast && isBlank(first + second));
  return secondLeads ? first.trimEnd() + second : first + second.replace(/^[ \t]+/, "");
}

function indentAt(text: string, offset: number): string {
  const start = Math.max(text.lastIndexOf("\n", offset), text.lastIndexOf("\r", offset)) + 1;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? "";
}

function reviseMember(
  child: Node,
  key: unknown,
  old: [unknown, unknown],
  wanted: unknown,
  source: Source,
): string {
  if (child.type !== "property") return reviseValue(child, old[1], wanted, source);
  const [name, value] = child.children ?? [];
  const spelled = key === old[0] ? source.text.slice(name.offset, endOf(name)) : JSON.stringify(key);
  return spelled + source.text.slice(endOf(name), value.offset) + reviseValue(value, old[1], wanted, source);
}

function reviseContainer(container: Node, old: object, wanted: object, source: Source): string {
  const { text, layout } = source;
  const children = container.children ?? [];
  const { members, tail, lastComma } = takeApart(container, text);
  // JavaScript puts keys that are numbers first, so the order is taken from the text.
  const oldKeys = children.map(({ children: [name] = [], type }, index) =>
    type === "property" ? String(JSON.parse(text.slice(name.offset, endOf(name)))) : index,
  );
  const onLines = members.some(({ before }) => /[\r\n]/.test(before)) || members.length === 0;
  const outer = indentAt(text, container.offset);
  const lined = children.findLast((_, at) => /[\r\n]/.test(members[at].before));
  const indent = lined ? indentAt(text, lined.offset) : outer + (onLines ? layout.indent : "");

  const made: Member[] = [];
  /** The gaps of members that are gone, and that of the next old member once a new one has taken a part of it. */
  let carried: string | undefined;
  let next = 0;
  let pending: string | undefined;
  function nextGap(): string {
    pending ??= joinGaps(carried, members[next]?.before ?? tail, next === members.length);
    return pending;
  }
  function pass(leftOver?: string): void {
    [carried, pending] = [leftOver, undefined];
    next++;
  }

  for (const { from, to } of pairMembers(oldKeys, old, wanted)) {
    const value = to === undefined ? undefined : Reflect.get(wanted, to);
    if (from === undefined) {
      // A comment at the end of a line stays with the member before it.
      const gap = nextGap();
      const comments = COMMENTS_ON_LINE.exec(gap)?.[0] ?? "";
      const breaks = onLines || comments.includes("//");
      const name = typeof to === "string" ? `${JSON.stringify(to)}: ` : "";
      const space = made.length > 0 ? " " : "";
      const before = comments + (breaks ? layout.lineEnd + indent : space);
      made.push({ before, text: name + formatJson(value, layout, indent, name.length), after: "" });
      pending = gap.slice(comments.length);
      if (pending === "" && next < members.length) pending = " ";
    } else if (to === undefined) {
      pass(nextGap() + members[next].after);
    } else {
      const revised = reviseMember(children[next], to, [from, Reflect.get(old, from)], value, source);
      made.push({ ...members[next], before: nextGap(), text: revised });
      pass();
    }
  }
  const body = made.map(({ before, text, after }) => before + text + after).join(",");
  const end = members.length === 0 && isBlank(nextGap()) ? layout.lineEnd + outer : nextGap();
  const comma = lastComma && made.length > 0 ? "," : "";
  return text[container.offset] + body + comma + end + text[endOf(container) - 1];
}

function reviseValue(node: Node, old: unknown, wanted: unknown, source: Source): string {
  const written = source.text.slice(node.offset, endOf(node));
  if (isDeepStrictEqual(old, wanted)) return written;
  const alike = (isRecord(old) && isRecord(wanted)) || (Array.isArray(old) && Array.isArray(wanted));
  if (alike && !isBlank(written.slice(1, -1))) return reviseContainer(node, old, wanted, source);
  return formatJson(wanted, source.layout, indentAt(source.text, node.offset));
}

/** Comments, the order and spelling of keys and numbers, indentation and line ends all stay. */
export function reviseJson(text: string, wanted: unknown, file: string): string {
  const { value } = parseJson(text, file);
  const root = parseTree(plainlySpaced(text), [], { allowTrailingComma: true }) as Node;
  const revised = reviseValue(root, travelled(value), travelled(wanted), { text, layout: layoutOf(text) });
  return text.slice(0, root.offset) + revised + text.slice(endOf(root));
}
