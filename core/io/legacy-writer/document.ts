// Lays out one dataset or table as a legacy file of version 4.2, the last that VTK 8 and VisIt can read too.
import type { DataArray, Role, Values } from "../../data/array.ts";
import { cellCount, lengthOf, pointCount, pointDimensions } from "../../data/counts.ts";
import { type Dataset, isStructured, type Leaf, POLY_PARTS } from "../../data/dataset.ts";
import { checkLimits } from "../../data/limits.ts";
import type { Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { FIXED_ATTRIBUTES, LEGACY_KINDS, LEGACY_PARTS, LEGACY_TYPES } from "../legacy-names.ts";
import type { Output } from "../output-file.ts";
import { countedCells } from "./cells.ts";
import { escapeText, writeValues } from "./values.ts";

/** VTK reads a word into 256 bytes. */
const LONGEST_NAME = 255;

function wordFor(name: string): string {
  // A reader would take these names for keywords, so their first letter is escaped too.
  const word = escapeText(name).replace(
    /^(?=metadata|null_array)./i,
    (letter) => `%${letter.charCodeAt(0).toString(16)}`,
  );
  if (word.length <= LONGEST_NAME) return word;
  throw new CatalyzeError(`The name ${quote(name)} is too long for a legacy file.`, {
    remedy: "Shorten it, or use XMLWriter.",
  });
}

const nameOf = ({ name }: DataArray): string => wordFor(name || "unnamed");

/** What introduces an array that is active in a role, if the format has a keyword for that. */
function attributeHeading(array: DataArray, role: Role): string | undefined {
  const { components } = array;
  const [name, type] = [nameOf(array), LEGACY_TYPES[array.type]];
  if (array.type === "String" && role !== "pedigreeIds") return undefined;
  if (role === "scalars" && components <= 4)
    return `SCALARS ${name} ${type} ${components}\nLOOKUP_TABLE default`;
  if (role === "tcoords" && components <= 3) return `TEXTURE_COORDINATES ${name} ${components} ${type}`;
  const [keyword] =
    [...FIXED_ATTRIBUTES].find(([, fixed]) => fixed.role === role && fixed.components === components) ?? [];
  return keyword && `${keyword} ${name} ${type}`;
}

export class LegacyDocument {
  readonly #output: Output;
  readonly #binary: boolean;
  readonly #memory: Memory;

  constructor(output: Output, binary: boolean, memory: Memory) {
    this.#output = output;
    this.#binary = binary;
    this.#memory = memory;
  }

  /** An image must lie along the axes. */
  write(leaf: Leaf, title: string): void {
    this.#line(`# vtk DataFile Version 4.2\n${title}\n${this.#binary ? "BINARY" : "ASCII"}`);
    this.#line(`DATASET ${LEGACY_KINDS[leaf.kind]}`);
    this.#field(leaf.fieldData);
    if (leaf.kind === "table") {
      this.#section(`ROW_DATA ${leaf.rowData[0]?.tuples}`, leaf.rowData);
      return;
    }
    this.#geometry(leaf);
    if (cellCount(leaf) > 0) this.#section(`CELL_DATA ${cellCount(leaf)}`, leaf.cellData);
    if (pointCount(leaf) > 0) this.#section(`POINT_DATA ${pointCount(leaf)}`, leaf.pointData);
  }

  #line(text: string): void {
    this.#output.write(`${text}\n`);
  }

  #values(heading: string, values: Values): void {
    this.#line(heading);
    writeValues(this.#output, values, this.#binary);
  }

  #array(heading: string, array: DataArray): void {
    checkLimits(array);
    this.#values(heading, interleaved(array, this.#memory));
    const { components, componentNames } = array;
    if (!componentNames) return;
    const names = Array.from({ length: components }, (_, at) => wordFor(componentNames[at] ?? ""));
    this.#line(["METADATA", "COMPONENT_NAMES", ...names, ""].join("\n"));
  }

  #field(arrays: readonly DataArray[]): void {
    if (arrays.length > 0) this.#line(`FIELD FieldData ${arrays.length}`);
    for (const array of arrays)
      this.#array(`${nameOf(array)} ${array.components} ${array.tuples} ${LEGACY_TYPES[array.type]}`, array);
  }

  #section(heading: string, arrays: readonly DataArray[]): void {
    if (arrays.length > 0) this.#line(heading);
    const others: DataArray[] = [];
    for (const array of arrays) {
      const attribute = array.roles.map((role) => attributeHeading(array, role)).find(Boolean);
      if (attribute) this.#array(attribute, array);
      else others.push(array);
    }
    this.#field(others);
  }

  #geometry(data: Dataset): void {
    const positions = (keyword: string, array: DataArray): void =>
      this.#array(`${keyword} ${array.tuples} ${LEGACY_TYPES[array.type]}`, array);
    if (isStructured(data)) this.#line(`DIMENSIONS ${pointDimensions(data.extent).join(" ")}`);
    if ("points" in data) positions("POINTS", data.points);
    if (data.kind === "image") {
      const { origin, spacing, extent } = data;
      this.#line(`SPACING ${spacing.join(" ")}`);
      this.#line(`ORIGIN ${origin.map((start, axis) => start + extent[2 * axis] * spacing[axis]).join(" ")}`);
    } else if (data.kind === "rectilinear") {
      for (const [axis, planes] of data.coordinates.entries())
        positions(`${"XYZ"[axis]}_COORDINATES`, planes);
    } else if (data.kind === "polydata") {
      for (const part of POLY_PARTS.filter((name) => lengthOf(data[name]) > 0)) {
        const numbers = countedCells(data[part], this.#memory);
        this.#values(`${LEGACY_PARTS[part]} ${lengthOf(data[part])} ${numbers.length}`, numbers);
      }
    } else if (data.kind === "unstructured" && data.types.length > 0) {
      const numbers = countedCells(data.cells, this.#memory, data);
      this.#values(`CELLS ${data.types.length} ${numbers.length}`, numbers);
      const types = numbers.subarray(0, data.types.length);
      types.set(data.types);
      this.#values(`CELL_TYPES ${types.length}`, types);
    }
  }
}
