// Finds the part of a CSV history that a restarted run keeps.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type ByteSource, withByteSource } from "../byte-source.ts";
import { quoteField } from "./sheet.ts";

export const STEP_COLUMN = "TimeStep";

const [QUOTE, NEWLINE] = Buffer.from('"\n');
const LONGEST_HEADER = 2 ** 24;

/** The part of a file that stays: its header, and the rows of earlier steps. */
export interface Kept {
  readonly header: readonly string[];
  readonly size: number;
  readonly hasRows: boolean;
  /** The step of the last row that stays, and of the first that does not. */
  readonly lastStep?: number;
  readonly nextStep?: number;
}

/** The position after the record that starts at `start`, or -1 if it was cut short. A text may hold line breaks. */
function recordEnd(source: ByteSource, start: number): number {
  let quoted = false;
  for (let position = start; position < source.size; ) {
    const bytes = source.window(position);
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === QUOTE) quoted = !quoted;
      else if (bytes[at] === NEWLINE && !quoted) return position + at + 1;
    }
    position += bytes.length;
  }
  return -1;
}

/** While a step of several rows is being added, this file holds the size that the history had before. */
export function unfinishedMark(path: string): string {
  return `${dirname(path)}/.${basename(path)}.unfinished`;
}

function finishedSize(path: string): number {
  const mark = unfinishedMark(path);
  // A mark that was itself cut short came before any row.
  const [, size] = (existsSync(mark) && /^(\d+)\n$/.exec(readFileSync(mark, "latin1"))) || [];
  return size ? Number(size) : Infinity;
}

/** The whole steps that precede `step` in a file. Nothing, if the file is no history with this delimiter. */
export function findKept(path: string, step: number, delimiter: string): Kept | undefined {
  const finished = finishedSize(path);
  return withByteSource(path, (source) => {
    const start = recordEnd(source, 0);
    if (start < 0 || start > LONGEST_HEADER) return undefined;
    // Trimming takes away a byte-order mark too.
    const line = source.read(0, start).toString().trim();
    const header = line.match(/(?:"[^"]*")+/g) ?? [];
    if (header[0] !== quoteField(STEP_COLUMN) || header.join(delimiter) !== line) return undefined;
    let size = start;
    let lastStep: number | undefined;
    for (let end = recordEnd(source, size); end >= 0 && end <= finished; end = recordEnd(source, size)) {
      const rowStep = Number.parseInt(source.window(size, 32).toString("latin1", 0, 32), 10);
      if (rowStep >= step) return { header, size, hasRows: size > start, lastStep, nextStep: rowStep };
      lastStep = rowStep;
      size = end;
    }
    return { header, size, hasRows: size > start, lastStep };
  });
}
