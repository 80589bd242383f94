// Changes to a source text that leave the rest of it, comments and layout included, as it was.
import type { Site } from "../tree/outline.ts";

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

export function replacement({ start, end }: Site, text: string): Edit {
  return { start, end, text };
}

export function removal(extent: Site): Edit {
  return { ...extent, text: "" };
}
