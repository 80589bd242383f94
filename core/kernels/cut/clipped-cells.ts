// The cells that a clip leaves, before their points have positions or values.
import type { Floats } from "../../data/array.ts";
import { CELL_SIZES, HEXAGONAL_PRISM, PENTAGONAL_PRISM, POLYHEDRON } from "../../data/cell-types.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { LINEAR_DIMENSIONS } from "../cells/cell-shapes.ts";
import { acceptBits, unitePointBits } from "../cells/point-bits.ts";
import { maskedCells } from "../meshes/extract-cells.ts";
import { facesOf } from "./cases.ts";
import { type ClippedCells, ClippedMesh } from "./clipped-mesh.ts";
import { keptCells, withKeptCells } from "./kept-cells.ts";
import { type Remainder, remainderOf } from "./pieces.ts";
import { DROPPED, KEPT, ON } from "./point-sides.kernel.ts";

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

/** Remainders by the cell's type, the kept side, the choice of polyhedra, and each corner's side in base 3. */
const remainders = new Map<number, Remainder>();

function remainderFor(
  cursor: CellCursor,
  sides: Uint8Array,
  keepsAbove: boolean,
  polyhedra: boolean,
): Remainder {
  let key = 0;
  for (let corner = 0; corner < cursor.size; corner++) key = 3 * key + (sides[cursor.point(corner)] & ~ON);
  key = ((key * 32 + cursor.type) * 2 + Number(keepsAbove)) * 2 + Number(polyhedra);
  const tabled = CELL_SIZES[cursor.type] > 0 && cursor.size <= 8;
  const known = tabled && remainders.get(key);
  if (known) return known;
  const remainder = derivedRemainder(cursor, sides, keepsAbove, polyhedra);
  if (tabled) remainders.set(key, remainder);
  return remainder;
}

function derivedRemainder(
  cursor: CellCursor,
  sides: Uint8Array,
  keepsAbove: boolean,
  polyhedra: boolean,
): Remainder {
  return remainderOf({
    faces: facesOf(cursor),
    dimension: LINEAR_DIMENSIONS[cursor.type],
    sides: Array.from({ length: cursor.size }, (_, corner) => sides[cursor.point(corner)]),
    keepsAbove,
    polyhedra,
  });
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
  const { keepsAbove } = half;
  const [whole, crossed] = sortCells(grid, sides, half, memory);
  const polyhedra = grid.kind === "unstructured" && hasPolyhedra(grid.types);
  const used = memory.zeros(Uint8Array, sides.length, true);
  const kept = polyhedra ? undefined : keptCells(grid, whole, used, memory);
  const singly = whole.subarray(kept ? whole.length : 0);
  const cursor = new CellCursor(grid);
  const remainder = (cell: number): Remainder =>
    remainderFor(cursor.moveTo(cell), sides, keepsAbove, polyhedra);
  const room = {
    cells: singly.length + expected(crossed, (cell) => remainder(cell).pieces.length),
    corners:
      expected(singly, (cell) => cursor.moveTo(cell).size) +
      expected(crossed, (cell) => remainder(cell).pieces.flatMap(({ nodes }) => nodes).length),
    edges: crossed.length,
  };
  const mesh = new ClippedMesh(cursor, used, room, memory);
  mesh.addWholes(singly);
  for (const cell of crossed)
    mesh.addRemainder(cell, remainderFor(cursor.moveTo(cell), sides, keepsAbove, polyhedra));
  const { numbers, ...collected } = mesh.finish();
  const cells = kept ? withKeptCells(kept, numbers, collected, memory) : collected;
  for (const scratch of [whole, crossed, numbers]) memory.release(scratch);
  return cells;
}
