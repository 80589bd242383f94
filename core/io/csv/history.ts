// One CSV file that grows by each step's rows. Its first column is the step, by which a restart finds its place.
import { closeSync, existsSync, ftruncateSync, openSync, renameSync, statSync } from "node:fs";
import { basename } from "node:path";
import { quote } from "../../diagnostics/problem.ts";
import { fileProblem } from "../../diagnostics/system.ts";
import type { Context } from "../../pipeline/context.ts";
import { type ByteSource, withByteSource } from "../byte-source.ts";
import { streamInto, writeAtomically } from "../output-file.ts";
import { quoteField, type Sheet } from "./sheet.ts";

export const STEP_COLUMN = "TimeStep";

const [QUOTE, NEWLINE] = Buffer.from('"\n');
const LONGEST_HEADER = 2 ** 24;

/** The part of a file that stays: its header, and the rows of earlier steps. */
interface Kept {
  readonly header: readonly string[];
  readonly size: number;
  readonly hasRows: boolean;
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

/** What precedes `step` in a file. Nothing, if the file is no history with this delimiter. */
function findKept(source: ByteSource, step: number, delimiter: string): Kept | undefined {
  const start = recordEnd(source, 0);
  if (start < 0 || start > LONGEST_HEADER) return undefined;
  // Trimming takes away a byte-order mark too.
  const line = source.read(0, start).toString().trim();
  const header = line.match(/(?:"[^"]*")+/g) ?? [];
  if (header[0] !== quoteField(STEP_COLUMN) || header.join(delimiter) !== line) return undefined;
  let size = start;
  for (let end = recordEnd(source, size); end >= 0; end = recordEnd(source, size)) {
    if (Number.parseInt(source.window(size, 32).toString("latin1", 0, 32), 10) >= step) break;
    size = end;
  }
  return { header, size, hasRows: size > start };
}

/** Cuts the file to what is kept and adds the rows. If that fails, no part of them stays. */
function append(path: string, { header, size }: Kept, sheet: Sheet): number {
  const descriptor = openSync(path, "r+");
  try {
    ftruncateSync(descriptor, size);
    return streamInto(descriptor, (output) => sheet.writeRows(output, header), size);
  } catch (error) {
    ftruncateSync(descriptor, size);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

function setAside(path: string, context: Context): void {
  const numbered = (copy: number): string => path.replace(/\.\w+$/, `.${copy}$&`);
  let copy = 1;
  while (existsSync(numbered(copy))) copy++;
  renameSync(path, numbered(copy));
  context.warn(
    `${quote(basename(path))} had other columns, so it is now ${quote(basename(numbered(copy)))}.`,
  );
}

export class History {
  /** How this run left the file, so that a step costs the same however long the history is. */
  #last?: Kept & { readonly step: number };

  record(path: string, sheet: Sheet, context: Context): void {
    try {
      const kept = this.#write(path, sheet, context);
      this.#last = kept && { ...kept, step: context.step };
    } catch (error) {
      this.#last = undefined;
      throw fileProblem(error, "write", path);
    }
  }

  #write(path: string, sheet: Sheet, context: Context): Kept | undefined {
    const { step } = context;
    const found = statSync(path, { throwIfNoEntry: false });
    const continues = this.#last && step > this.#last.step && found?.size === this.#last.size;
    const kept = continues
      ? this.#last
      : found && withByteSource(path, (source) => findKept(source, step, sheet.delimiter));
    // Empty data may lack its arrays, so it has no say in the columns.
    if (sheet.isEmpty) return kept && { ...kept, size: append(path, kept, sheet) };
    if (kept?.hasRows) {
      const columns = new Set(kept.header);
      if (sheet.header.every((field) => columns.has(field)))
        return { ...kept, size: append(path, kept, sheet) };
    }
    if (found?.size && !(kept && sheet.header.join() === kept.header.join())) setAside(path, context);
    writeAtomically(path, (output) => sheet.write(output));
    return { header: sheet.header, size: statSync(path).size, hasRows: true };
  }
}
