// Changes to a source text that leave the rest of it, comments and layout included, as it was.
import { ts } from "../tree/compiler.ts";

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** An edit that lies inside another is passed over. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let at = 0;
  const isInsertion = ({ start, end }: Edit) => Number(start === end);
  for (const edit of edits.toSorted(
    (a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end,
  )) {
    if (edit.end <= at && edit.start < at) continue;
    pieces.push(text.slice(at, Math.max(at, edit.start)), edit.text);
    at = edit.end;
  }
  return pieces.join("") + text.slice(at);
}

export function insertion(position: number, text: string): Edit {
  return { start: position, end: position, text };
}

export function replacement(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** Where a node begins, with the comments right above it. One that opens the file is about the file. */
function startWithComments(node: ts.Node, text: string): number {
  let start = node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, node.pos) ?? []).toReversed()) {
    const isAttached = !/\n\s*\n/.test(text.slice(comment.end, start));
    if (
      node.pos === 0 ||
      !isAttached ||
      /^\/\*!|@license|@preserve/.test(text.slice(comment.pos, comment.end))
    )
      break;
    start = comment.pos;
  }
  return start;
}

const REST_OF_ITEM = /(?:(?:\s|\/\*[^*]*\*\/)*,)?[ \t]*/y;
const REST_OF_LINE = /(?:\/\/.*)?(?:\r?\n|$)/y;

function skip(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Removes a statement, or a property with its comma. A line that is left empty goes too. */
export function removal(node: ts.Node): Edit {
  const { text } = node.getSourceFile();
  const start = startWithComments(node, text);
  const siblings: readonly ts.Node[] = ts.isObjectLiteralExpression(node.parent)
    ? node.parent.properties
    : [];
  // The parser knows where a comma is, even behind a comment.
  const next =
    siblings.length > 0 && text[node.end] !== "," ? siblings[siblings.indexOf(node) + 1] : undefined;
  const end = skip(REST_OF_ITEM, text, next ? next.pos - 1 : node.end) ?? node.end;
  let lineStart = start;
  while (text[lineStart - 1] === " " || text[lineStart - 1] === "\t") lineStart--;
  const lineEnd = lineStart === 0 || text[lineStart - 1] === "\n" ? skip(REST_OF_LINE, text, end) : undefined;
  return lineEnd === undefined ? { start, end, text: "" } : { start: lineStart, end: lineEnd, text: "" };
}
