// Splits the text of a CSV file into fields, however a spreadsheet, NumPy, pandas or a Fortran program saved it.
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { placeAt } from "../../../text/decode.ts";

export interface Field {
  readonly text: string;
  /** Where it starts in the file's text. */
  readonly offset: number;
}

export interface Records {
  /** The lines that hold anything, without the empty fields at their ends. */
  readonly rows: readonly (readonly Field[])[];
  /** The fields of the last comment above them, which is where NumPy puts a header. */
  readonly comment: readonly Field[];
}

const BLANKS = " ";
const MOST_TITLE_LINES = 20;
/** Excel reads the delimiter from such a first line. */
const ANNOUNCEMENT = /^"?sep=(.)"?\s*?$/im;
/** "#1" before a delimiter is the name of a probe. */
const COMMENT = /[ \t]*(?:#+(?!\d+[,;\t])|%|!|\/\/)/y;
const LINE_REST = /[^\r\n]*/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function lineAt(text: string, offset: number): string {
  return matchAt(LINE_REST, text, offset)?.[0] ?? "";
}

/** A comma comes last, since it may be the decimal sign beside any other. */
function delimiterOf(line: string): string {
  const bare = line.replace(/"[^"]*"/g, "q").trim();
  if (bare.includes(";")) return ";";
  if (bare.includes("\t") && !/,\s*\t/.test(bare)) return "\t";
  if (bare.includes("|")) return "|";
  return bare.includes(",") ? "," : BLANKS;
}

/** The quoted field that starts at `offset`, and where it ends. It may hold delimiters and line breaks. */
function quotedAt(text: string, offset: number, file: string): [content: string, end: number] {
  let close = text.indexOf('"', offset + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close >= 0) return [text.slice(offset + 1, close).replaceAll('""', '"'), close + 1];
  throw new CatalyzeError("This quotation mark is never closed.", {
    place: placeAt(file, text, offset),
    remedy: "Close it, and write a quotation mark within a name twice.",
  });
}

/** The fields of the line that starts at `start`, and where it ends. */
function fieldsAt(text: string, start: number, delimiter: string, file: string): [Field[], number] {
  const isBlank = (at: number): boolean =>
    text[at] === " " || text[at] === "\xa0" || (text[at] === "\t" && delimiter !== "\t");
  const endsLine = (at: number): boolean => at >= text.length || text[at] === "\r" || text[at] === "\n";
  const endsField = (at: number): boolean => (delimiter === BLANKS ? isBlank(at) : text[at] === delimiter);
  const fields: Field[] = [];
  for (let at = start; ; at++) {
    while (isBlank(at)) at++;
    const offset = at;
    const [quoted, bareStart] = text[at] === '"' ? quotedAt(text, at, file) : ["", at];
    for (at = bareStart; !endsLine(at) && !endsField(at); ) at++;
    fields.push({ text: (quoted + text.slice(bareStart, at)).trim(), offset });
    if (endsLine(at)) return [fields.slice(0, fields.findLastIndex((field) => field.text) + 1), at];
  }
}

/** The fields of one line by itself, whatever its delimiter. A stray quotation mark gives none. */
function fieldsOfLine(text: string, start: number, file: string): Field[] {
  const line = lineAt(text, start);
  const hasPairedQuotes = line.split('"').length % 2 === 1;
  return hasPairedQuotes ? fieldsAt(text, start, delimiterOf(line), file)[0] : [];
}

/** Where the header starts, if one of the first lines is one. */
function findHeader(
  text: string,
  file: string,
  isHeader: (fields: readonly Field[]) => boolean,
): number | undefined {
  for (let at = 0, lines = 0; at < text.length && lines < MOST_TITLE_LINES; at++) {
    const line = lineAt(text, at);
    if (line && !matchAt(COMMENT, text, at)) {
      if (isHeader(fieldsOfLine(text, at, file))) return at;
      lines++;
    }
    at += line.length;
  }
  return undefined;
}

/** Lines above a header are taken for a title, and left out. */
export function recordsOf(
  text: string,
  file: string,
  isHeader: (fields: readonly Field[]) => boolean,
): Records {
  const announced = ANNOUNCEMENT.exec(lineAt(text, 0));
  let delimiter = announced?.[1];
  const rows: Field[][] = [];
  let comment: Field[] = [];
  for (let at = findHeader(text, file, isHeader) ?? announced?.[0].length ?? 0; at < text.length; at++) {
    const line = lineAt(text, at);
    const sign = matchAt(COMMENT, text, at)?.[0];
    if (sign && rows.length === 0) comment = fieldsOfLine(text, at + sign.length, file);
    if (sign || !line.trim()) {
      at += line.length;
      continue;
    }
    delimiter ??= delimiterOf(line);
    const [fields, end] = fieldsAt(text, at, delimiter, file);
    if (fields.length > 0) rows.push(fields);
    at = end;
  }
  return { rows, comment };
}
