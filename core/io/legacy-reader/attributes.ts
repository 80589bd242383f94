// Reads the arrays under POINT_DATA, CELL_DATA, ROW_DATA and FIELD.
import { type DataArray, dataArray, type Role } from "../../data/array.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import { quote } from "../../diagnostics/problem.ts";
import { FIXED_ATTRIBUTES } from "../legacy-names.ts";
import type { LegacyStream } from "./stream.ts";
import { readArray, readMetadata, readNumbers } from "./values.ts";

export const ATTRIBUTE_KEYWORDS: readonly string[] = [
  "SCALARS",
  "COLOR_SCALARS",
  "LOOKUP_TABLE",
  "TEXTURE_COORDINATES",
  ...FIXED_ATTRIBUTES.keys(),
];

/** Before version 4, ghosts were marked by the number of their layer. */
function withGhostTypes(array: DataArray): DataArray {
  const [levels] = array.buffers;
  if (array.name !== "vtkGhostLevels" || !(levels instanceof Uint8Array) || array.components > 1)
    return array;
  return dataArray(
    GHOST_ARRAY,
    levels.map((level) => (level > 0 ? DUPLICATE : 0)),
  );
}

/** What follows the keyword FIELD. */
export function readField(stream: LegacyStream): DataArray[] {
  stream.name();
  const arrays: DataArray[] = [];
  for (let left = stream.count("the number of arrays"); left > 0; left--) {
    if (stream.accept("NULL_ARRAY")) continue;
    const name = stream.name();
    const components = stream.count(`the number of components of ${quote(name)}`, 1);
    const array = readArray(stream, name, stream.count(`the length of ${quote(name)}`), () => components);
    arrays.push(stream.version < 4 ? withGhostTypes(array) : array);
  }
  return arrays;
}

/** Bytes in a binary file, and fractions in a text. */
function readColours(stream: LegacyStream, count: number, what: string): Uint8Array {
  if (stream.binary) return readNumbers(stream, "UInt8", count, what) as Uint8Array;
  const fractions = stream.numbers("Float32", count, what);
  const bytes = fractions.map((fraction) => Math.round(255 * fraction));
  const wrong = bytes.findIndex((byte) => !(byte >= 0 && byte <= 255));
  if (wrong < 0) return new Uint8Array(bytes);
  throw stream.problem(`Value ${wrong + 1} of ${what} is ${fractions[wrong]}.`, "Give colours from 0 to 1.");
}

/** The number of components may be left out, and some writers leave out the lookup table too. */
function scalarComponents(stream: LegacyStream): number {
  const stated = stream.ahead(/^[ \t]+\d|^\s+\d+\s+lookup_table/i);
  const components = stated ? stream.count("the number of components", 1) : 1;
  if (stream.accept("LOOKUP_TABLE") && stream.ahead(/^[ \t]*\S/)) stream.name();
  return components;
}

function readAttribute(stream: LegacyStream, keyword: string, tuples: number): [DataArray, Role?] {
  const name = stream.name();
  const fixed = FIXED_ATTRIBUTES.get(keyword);
  if (fixed) return [readArray(stream, name, tuples, () => fixed.components), fixed.role];
  if (keyword === "SCALARS")
    return [readArray(stream, name, tuples, () => scalarComponents(stream)), "scalars"];
  const components = stream.count(`the number of components of ${quote(name)}`, 1);
  if (keyword === "TEXTURE_COORDINATES")
    return [readArray(stream, name, tuples, () => components), "tcoords"];
  if (components > 4) throw stream.problem(`The colours ${quote(name)} have ${components} components.`);
  const colours = readColours(stream, tuples * components, `the array ${quote(name)}`);
  const componentNames = readMetadata(stream, components);
  return [{ ...dataArray(name, colours, components), ...(componentNames && { componentNames }) }, "scalars"];
}

/** The arrays of the points, of the cells or of the rows. */
export class Section {
  readonly tuples: number;
  readonly arrays: DataArray[] = [];
  readonly #rolesTaken = new Set<Role>();

  constructor(tuples: number) {
    this.tuples = tuples;
  }

  /** What follows one of `ATTRIBUTE_KEYWORDS`. The first array of each kind is the active one. */
  read(stream: LegacyStream, keyword: string): void {
    if (keyword === "LOOKUP_TABLE") {
      // A colour table says how to draw the data, and is no part of it.
      const what = `the lookup table ${quote(stream.name())}`;
      readNumbers(stream, stream.binary ? "UInt8" : "Float32", 4 * stream.count(`the size of ${what}`), what);
      return;
    }
    const [array, role] = readAttribute(stream, keyword, this.tuples);
    this.arrays.push(role && !this.#rolesTaken.has(role) ? { ...array, roles: [role] } : array);
    if (role) this.#rolesTaken.add(role);
  }
}
