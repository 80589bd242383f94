// The cells that a clip leaves, before their points have positions or values.

import type { Floats } from "../../data/array.ts";
import { HEXAGONAL_PRISM, PENTAGONAL_PRISM, POLYHEDRON } from "../../data/cell-types.ts";
import { type Dataset, isStructured } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { LINEAR_DIMENSIONS } from "../cells/cell-shapes.ts";
import { IRREGULAR, MIRRORED, PLAIN } from "../cells/form.kernel.ts";
import { formAt } from "../cells/form.ts";
import { isMirroredGrid } from "../cells/mirrored-grid.ts";
import { acceptBits, unitePointBits } from "../cells/point-bits.ts";
import { maskedCells } from "../meshes/extract-cells.ts";
import { fixedFaces } from "./cases.ts";
import { type ClippedCells, ClippedMesh } from "./clipped-mesh.ts";
import { irregularBoundary } from "./irregular-boundary.ts";
import { keptCells, withKeptCells } from "./kept-cells.ts";
import { type Remainder, remainderOf } from "./pieces.ts";
import { DROPPED, KEPT, ON } from "./point-sides.kernel.ts";
import type { Along } from "./signs.ts";

export interface HalfSpace {
  /** A value for each point. */
  readonly values: Floats;
  readonly level: number;
  readonly keepsAbove: boolean;
  /** Keeps a cell that lies wholly on the level. By default that goes with the side above. */
  readonly keepsLevel?: boolean;
  /** Values this close to the level are on it. */
  readonly tolerance?: number;
  /** Has a zero for each cell that is dropped whichever side it is on. */
  readonly among?: Uint8Array;
}

/** So many crossed cells tell how much room all of them will need. */
const SAMPLE = 200;

/** Remainders by the cell's type, the kept side, the choice of polyhedra, its form, and each corner's side in base 3. */
const remainders = new Map<number, Remainder>();

/** Gives what is left of the crossed cell at a cursor. */
function clipperOf(
  grid: Dataset,
  sides: Uint8Array,
  half: HalfSpace,
  polyhedra: boolean,
  memory: Memory,
): (cursor: CellCursor) => Remainder {
  const { values, level, keepsAbove } = half;
  const points = "points" in grid ? pointsOf(grid, memory) : undefined;
  const latticeForm = !points && isStructured(grid) && isMirroredGrid(grid, memory) ? MIRRORED : PLAIN;
  const along: Along = (from, to) =>
    Number.isFinite(values[from]) ? (level - values[from]) / (values[to] - values[from]) : 1;

  function derive(cursor: CellCursor, form: number): Remainder {
    const { type, size } = cursor;
    const cell = {
      faces: fixedFaces(type, size),
      dimension: LINEAR_DIMENSIONS[type],
      sides: Array.from({ length: size }, (_, corner) => sides[cursor.point(corner)]),
      keepsAbove,
      polyhedra,
      mirrored: form === MIRRORED,
    };
    if (!points || form !== IRREGULAR) return remainderOf(cell);
    onlyFor("curvilinear", "mesh");
    return remainderOf(cell, irregularBoundary(cell, cursor, points, along));
  }

  return (cursor) => {
    const form = points ? formAt(cursor, points) : latticeForm;
    if (form === IRREGULAR || cursor.size > 8) return derive(cursor, form);
    let key = 0;
    for (let corner = 0; corner < cursor.size; corner++) key = 3 * key + (sides[cursor.point(corner)] & ~ON);
    key = (((key * 32 + cursor.type) * 2 + Number(keepsAbove)) * 2 + Number(polyhedra)) * 2 + form;
    let remainder = remainders.get(key);
    if (!remainder) {
      remainder = derive(cursor, form);
      remainders.set(key, remainder);
    }
    return remainder;
  };
}

/** Whether a cell is kept whole whose points' sides have this union. */
export function isKeptWhole(union: number, { keepsAbove, keepsLevel = keepsAbove }: HalfSpace): boolean {
  return (union & ~ON) === KEPT || (union === ON && keepsLevel);
}

/** Whether a mesh has cells whose faces have more than four corners, so that what is left of others must be polyhedra. */
export function hasPolyhedra(types: Uint8Array): boolean {
  return [POLYHEDRON, PENTAGONAL_PRISM, HEXAGONAL_PRISM].some((type) => types.includes(type));
}

/** The cells that are kept whole, and those that the level passes through. */
function sortCells(grid: Dataset, sides: Uint8Array, half: HalfSpace, memory: Memory): Int32Array[] {
  const { among } = half;
  const unions = unitePointBits(grid, sides, memory);
  if (among) for (let cell = 0; cell < unions.length; cell++) unions[cell] *= among[cell];
  const twin = memory.empty(Uint8Array, unions.length, true);
  twin.set(unions);
  const whole = acceptBits(twin, (met) => isKeptWhole(met, half), memory);
  const crossed = acceptBits(unions, (met) => (met & ~ON) === (KEPT | DROPPED), memory);
  return [whole, crossed].map((mask) => {
    const cells = maskedCells(grid, mask, memory);
    memory.release(mask);
    return cells;
  });
}

/** A generous guess at the sum of `measure` over some cells, from a sample of them. */
function expected(cells: Int32Array, measure: (cell: number) => number): number {
  const stride = Math.ceil(cells.length / SAMPLE);
  let sum = 0;
  for (let at = 0; at < cells.length; at += stride) sum += measure(cells[at]);
  return Math.ceil(1.1 * stride * sum);
}

export function clippedCells(
  grid: Dataset,
  sides: Uint8Array,
  half: HalfSpace,
  memory: Memory,
): ClippedCells {
  const [whole, crossed] = sortCells(grid, sides, half, memory);
  const polyhedra = grid.kind === "unstructured" && hasPolyhedra(grid.types);
  const used = memory.zeros(Uint8Array, sides.length, true);
  const kept = polyhedra ? undefined : keptCells(grid, whole, used, memory);
  const singly = whole.subarray(kept ? whole.length : 0);
  const cursor = new CellCursor(grid);
  const clipper = clipperOf(grid, sides, half, polyhedra, memory);
  const remainder = (cell: number): Remainder => clipper(cursor.moveTo(cell));
  const room = {
    cells: singly.length + expected(crossed, (cell) => remainder(cell).pieces.length),
    corners:
      expected(singly, (cell) => cursor.moveTo(cell).size) +
      expected(crossed, (cell) => remainder(cell).pieces.flatMap(({ nodes }) => nodes).length),
    edges: crossed.length,
  };
  const mesh = new ClippedMesh(cursor, used, room, memory);
  mesh.addWholes(singly);
  for (const cell of crossed) mesh.addRemainder(cell, remainder(cell));
  const { numbers, ...collected } = { ...mesh.finish(), wholes: whole.length };
  const cells = kept ? withKeptCells(kept, numbers, collected, memory) : collected;
  for (const scratch of [whole, crossed, numbers]) memory.release(scratch);
  return cells;
}
