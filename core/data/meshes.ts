// Builds polydata and unstructured grids around a simulation's memory.

import { quote, quoteAll, refuse } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { onlyFor } from "../narrowing/guard.ts";
import { type TypedArray, typeOf } from "./array.ts";
import { type ArrayInput, type AttributesInput, borrowAttributes, borrowPoints } from "./borrow.ts";
import { CELL_SIZES, CELL_TYPES, type CellTypeName } from "./cell-types.ts";
import { type CellArray, POLY_PARTS, type PolyData, type UnstructuredGrid } from "./dataset.ts";
import { NO_CELLS } from "./empty.ts";
import { HIGH_ORDER_TYPES, type HighOrderTypeName } from "./high-order-types.ts";
import { heap, type Memory } from "./memory.ts";

/** 32-bit integers are borrowed. Any other type is converted. */
export type Indices = TypedArray | readonly number[];

export interface CellsInput {
  /** The point indices of all cells, one cell after another. */
  readonly connectivity: Indices;
  /** Where each cell starts in `connectivity`, and then where the last one ends. */
  readonly offsets?: Indices;
  /** In place of `offsets`: the number of points of every cell. */
  readonly size?: number;
}

interface MeshOptions extends AttributesInput {
  readonly points: ArrayInput;
  /** 1 when indices and offsets count from one, as in Fortran. They are then converted. */
  readonly firstIndex?: 0 | 1;
}

export interface PolyDataOptions extends MeshOptions {
  readonly verts?: CellsInput;
  readonly lines?: CellsInput;
  readonly polys?: CellsInput;
  readonly strips?: CellsInput;
}

export interface UnstructuredOptions extends MeshOptions {
  /** One type for all cells, or VTK's type number for each. */
  readonly types: CellTypeName | HighOrderTypeName | Indices;
  readonly connectivity: Indices;
  /** Needed only when a cell's type does not fix its number of points. */
  readonly offsets?: Indices;
  /** The faces of polyhedra. Cell `c` has those from `cellOffsets[c]` to before `cellOffsets[c + 1]`. */
  readonly faces?: CellsInput & { readonly cellOffsets: Indices };
}

/** Indices as 32-bit integers that count from zero. */
export function toIndices(name: string, values: Indices, firstIndex = 0): Int32Array {
  if (!values) refuse(`${quote(name)} is missing`, "Give it as an Int32Array");
  if (!firstIndex && ArrayBuffer.isView(values) && typeOf(values).endsWith("Int32")) {
    return values instanceof Int32Array
      ? values
      : new Int32Array(values.buffer, values.byteOffset, values.length);
  }
  const indices = new Int32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const index = Number(values[at]) - firstIndex;
    indices[at] = index;
    if (indices[at] !== index) {
      refuse(
        `${quote(name)} holds ${values[at]} at ${at}, which is no index`,
        "Indices are whole numbers below 2^31. Split a larger mesh into pieces",
      );
    }
  }
  return indices;
}

/** Offsets that start at zero count from zero, even where indices count from one. */
function toOffsets(name: string, offsets: Indices, firstIndex = 0): Int32Array {
  return toIndices(name, offsets, offsets?.[0] ? firstIndex : 0);
}

/** Cells that all have `size` points. */
export function uniformCells(connectivity: Int32Array, size: number, memory: Memory): CellArray {
  const offsets = memory.empty(Int32Array, Math.floor(connectivity.length / size) + 1);
  for (let cell = 0; cell < offsets.length; cell++) offsets[cell] = cell * size;
  return { offsets, connectivity };
}

function borrowCells(name: string, cells: CellsInput | undefined, firstIndex = 0): CellArray {
  if (!cells) return NO_CELLS;
  const connectivity = toIndices(`${name}connectivity`, cells.connectivity, firstIndex);
  const { offsets, size = 0 } = cells;
  if (offsets) return { connectivity, offsets: toOffsets(`${name}offsets`, offsets, firstIndex) };
  if (size > 0) return uniformCells(connectivity, size, heap);
  refuse(`Nothing says where each cell starts in "${name}connectivity"`, `Give "${name}offsets"`);
}

/** Vertices, lines, polygons and triangle strips. */
export function polyData(options: PolyDataOptions): PolyData {
  onlyFor("polydata");
  const { firstIndex } = options;
  return {
    kind: "polydata",
    points: borrowPoints(options.points),
    verts: borrowCells("verts.", options.verts, firstIndex),
    lines: borrowCells("lines.", options.lines, firstIndex),
    polys: borrowCells("polys.", options.polys, firstIndex),
    strips: borrowCells("strips.", options.strips, firstIndex),
    ...borrowAttributes("polyData", options, ["points", "firstIndex", ...POLY_PARTS]),
  };
}

function typeNumber(name: string): number {
  const names = Object.keys(CELL_TYPES);
  if (names.includes(name)) return CELL_TYPES[name as CellTypeName][0];
  if (/^(lagrange|bezier)/.test(name)) {
    onlyFor({ feature: "HighOrderCells" });
    if (name in HIGH_ORDER_TYPES) return HIGH_ORDER_TYPES[name as HighOrderTypeName];
    names.push(...Object.keys(HIGH_ORDER_TYPES));
  }
  refuse(`${quote(name)} is not a cell type`, `${didYouMean(name, names)}The types are ${quoteAll(names)}`);
}

/** Offsets from the cells' types, if each type fixes its number of points. */
function impliedOffsets(types: Uint8Array): Int32Array | undefined {
  const offsets = new Int32Array(types.length + 1);
  for (let cell = 0; cell < types.length; cell++) {
    if (!CELL_SIZES[types[cell]]) return undefined;
    offsets[cell + 1] = offsets[cell] + CELL_SIZES[types[cell]];
  }
  return offsets;
}

function borrowTypedCells(options: UnstructuredOptions): Pick<UnstructuredGrid, "cells" | "types"> {
  const { types: given, connectivity, offsets, firstIndex } = options;
  if (typeof given === "string") {
    const type = typeNumber(given);
    const cells = borrowCells("", { connectivity, offsets, size: CELL_SIZES[type] }, firstIndex);
    return { cells, types: new Uint8Array(Math.max(0, cells.offsets.length - 1)).fill(type) };
  }
  const types = given instanceof Uint8Array ? given : new Uint8Array(toIndices("types", given));
  return {
    types,
    cells: borrowCells("", { connectivity, offsets: offsets ?? impliedOffsets(types) }, firstIndex),
  };
}

/** Cells of any types, in any arrangement. */
export function unstructuredGrid(options: UnstructuredOptions): UnstructuredGrid {
  onlyFor("unstructured");
  const { faces, firstIndex } = options;
  const polyhedra = faces && {
    faces: {
      ...borrowCells("faces.", faces, firstIndex),
      cellOffsets: toOffsets("faces.cellOffsets", faces.cellOffsets, firstIndex),
    },
  };
  return {
    kind: "unstructured",
    points: borrowPoints(options.points),
    ...borrowTypedCells(options),
    ...polyhedra,
    ...borrowAttributes("unstructuredGrid", options, [
      "points",
      "firstIndex",
      "types",
      "connectivity",
      "offsets",
      "faces",
    ]),
  };
}
