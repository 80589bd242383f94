// Reads the positions and names of probes from a CSV file.
import { CatalyzeError, quote, quoteAll } from "../../../diagnostics/problem.ts";
import { decodeBytes, decodeText, placeAt } from "../../../text/decode.ts";
import { readTextFile } from "../../../text/json-file.ts";
import { type Field, recordsOf } from "./records.ts";

export const MOST_PROBES = 1_000_000;
const MOST_BYTES = 100_000_000;

export interface ProbeList {
  readonly xyz: Float64Array;
  readonly names?: readonly string[];
}

/** Which field of a row holds what, or -1. */
interface Layout {
  readonly axes: readonly number[];
  readonly name: number;
  readonly width: number;
}

type Refuse = (field: Field, reason: string, remedy: string) => never;

const EXAMPLE = 'Give each probe a line, under a header such as "name,x,y,z".';
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
const UNIT = /^(?!nan|inf|null|none|na$)[([]?[\p{L}-]+[)\]]?$/iu;
const NAME_TITLES = ["name", "probename", "label", "probe", "sensor", "station", "tag", "id"];
const AXIS_TITLES = ["x", "y", "z"].map(
  (axis, at) =>
    new RegExp(
      `^((points?|pos(ition)?|coord(inate)?s?)(${axis}|${at})|${axis}(pos(ition)?|coord(inate)?)?[mck]?m?)$`,
    ),
);

/** It takes a decimal comma, Fortran's exponent and a typographic minus. Anything else is `NaN`. */
function numberIn({ text }: Field): number {
  const plain = text.replaceAll("\u2212", "-");
  return NUMBER.test(plain) ? Number(plain.replace(",", ".").replace(/d/i, "e")) : Number.NaN;
}

/** A column's title without its unit, its letter case and its punctuation. */
function titleOf({ text }: Field): string {
  return text
    .toLowerCase()
    .split(/[([]| in /)[0]
    .replace(/[^\p{L}\d]/gu, "");
}

function isHeader(fields: readonly Field[]): boolean {
  return AXIS_TITLES.slice(0, 2).every((pattern) => fields.some((field) => pattern.test(titleOf(field))));
}

function layoutByHeader(header: readonly Field[], refuse: Refuse): Layout | undefined {
  if (!isHeader(header)) return undefined;
  const titles = header.map(titleOf);
  const axes = AXIS_TITLES.map((pattern) => titles.findIndex((title) => pattern.test(title)));
  for (const [axis, pattern] of AXIS_TITLES.entries()) {
    const second = titles.findIndex((title, at) => at > axes[axis] && pattern.test(title));
    if (second >= 0) refuse(header[second], `Two columns could hold ${"xyz"[axis]}.`, "Rename one of them.");
  }
  const name = NAME_TITLES.map((title) => titles.indexOf(title)).find((at) => at >= 0) ?? -1;
  const others = header.filter((_, at) => titles[at] && at !== name && !axes.includes(at));
  if (axes[2] < 0 && others.length > 0) {
    const reason = `There is no column "z", but there is ${quote(others[0].text)}.`;
    refuse(others[0], reason, 'Call the third coordinate "z". For a flat grid, add a column "z" of zeros.');
  }
  return { axes, name, width: header.length };
}

/** Without a header, a line has two or three numbers, and perhaps a name before or after them. */
function layoutByValues(row: readonly Field[], refuse: Refuse): Layout {
  const axes = row.flatMap((field, at) => (Number.isNaN(numberIn(field)) ? [] : at));
  const name = row.findIndex((_, at) => !axes.includes(at));
  const hasNameAtAnEnd = name <= 0 || name === row.length - 1;
  if (axes.length >= 2 && axes.length <= 3 && row.length - axes.length <= 1 && hasNameAtAnEnd)
    return { axes: [...axes, -1].slice(0, 3), name, width: row.length };
  const fields = quoteAll(row.map(({ text }) => text));
  return refuse(row[0], `It is not clear which of these are x, y and z: ${fields}.`, EXAMPLE);
}

/** Some put the units on a line of their own, under the header. */
function holdsUnits(row: readonly Field[], { axes }: Layout): boolean {
  return axes.every((column) => column < 0 || UNIT.test(row[column]?.text ?? ""));
}

/** Excel saves "CSV" in a code page. Only names and units can show it, and Latin-1 is the likeliest. */
function decodeAnyText(bytes: Uint8Array, file: string): string {
  const isWide = bytes.includes(0);
  return isWide ? decodeText(bytes, file) : decodeBytes(Buffer.from(bytes)).replace(/^\ufeff+/, "");
}

export function parseProbes(text: string, file: string): ProbeList {
  const refuse: Refuse = ({ offset }, reason, remedy) => {
    throw new CatalyzeError(reason, { place: placeAt(file, text, offset), remedy });
  };
  const { rows: all, comment } = recordsOf(text, file, isHeader);
  const titled = all.length > 0 ? layoutByHeader(all[0], refuse) : undefined;
  const rows = titled ? all.slice(holdsUnits(all[1] ?? [], titled) ? 2 : 1) : all;
  if (rows.length === 0)
    throw new CatalyzeError("This file lists no probe.", { place: { file }, remedy: EXAMPLE });
  if (rows.length > MOST_PROBES)
    refuse(
      rows[MOST_PROBES][0],
      `A file may list ${MOST_PROBES} probes.`,
      "Use ResampleWithDataset for more.",
    );
  const commented =
    !titled && comment.length === rows[0].length ? layoutByHeader(comment, refuse) : undefined;
  const { axes, name, width } = titled ?? commented ?? layoutByValues(rows[0], refuse);

  const xyz = new Float64Array(3 * rows.length);
  const names = new Set<string>();
  for (const [probe, row] of rows.entries()) {
    if (row.length > width) {
      const remedy =
        "Give all lines the same fields. Put a name or a number that holds a comma in double quotes.";
      refuse(row[width], `This line has ${row.length} fields, and the first has ${width}.`, remedy);
    }
    for (const [axis, column] of axes.entries()) {
      if (column < 0) continue;
      const field = row[column] ?? { ...row[row.length - 1], text: "" };
      xyz[3 * probe + axis] = numberIn(field);
      if (!Number.isFinite(xyz[3 * probe + axis]))
        refuse(
          field,
          `The ${"xyz"[axis]} of this probe is ${quote(field.text)}.`,
          "Give a number, such as 1.5e-3.",
        );
    }
    if (name < 0) continue;
    const label = row[name]?.text || String(probe);
    if (names.has(label))
      refuse(row[name] ?? row[0], `Two probes are called ${quote(label)}.`, "Rename one.");
    names.add(label);
  }
  return { xyz, names: name < 0 ? undefined : [...names] };
}

export function readProbes(file: string): ProbeList {
  return parseProbes(readTextFile(file, MOST_BYTES, decodeAnyText), file);
}
