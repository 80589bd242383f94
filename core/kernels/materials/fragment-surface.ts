import { POLY_PARTS, type PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { appendArrays, type Rows } from "../append.ts";
import { CellList } from "../cell-list.ts";
import { IntList } from "../int-list.ts";
import { pickArrays, withoutGhostMarks } from "../transfer.ts";
import { setBox } from "./cell-finder.ts";
import { type Corner, wholeSide } from "./cell-sides.ts";
import { CornerPoints } from "./corner-points.ts";
import { eachOpenSide, type Fragments } from "./fragments.ts";
import { type Patch, sizeOf, type Tiling } from "./tiling.ts";

type Visitor = (cell: number, corners: readonly Corner[]) => void;

function eachOuterFace(patch: Patch, labels: Int32Array, fragments: Fragments, visit: Visitor): void {
  const { sides, isInMaterial } = fragments;
  eachOpenSide(patch, labels, [], (cell, box, side, isSeam) => {
    if (!isSeam) return visit(cell, sides.ring(wholeSide(box, side), side));
    sides.eachFace(box, side, (face, hasNeighbour) => {
      if (!(hasNeighbour && isInMaterial())) visit(cell, sides.ring(face, side));
    });
  });
}

function eachFlatCell(
  patch: Patch,
  labels: Int32Array,
  { sides }: Fragments,
  { flat }: Tiling,
  visit: Visitor,
): void {
  const [nx, ny] = sizeOf(patch);
  const box = new Int32Array(6);
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] < 0) continue;
    setBox(box, patch.planes, cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny)));
    visit(cell, sides.flatCell(box, flat));
  }
}

/** The faces between this rank's fragments and what is around them, or in flat data their cells; and whose each is. */
export function fragmentSurface(
  tiling: Tiling,
  fragments: Fragments,
  memory: Memory,
): { surface: PolyData; ids: Int32Array } {
  const points = new CornerPoints(memory);
  const list = new CellList(memory);
  const ids = new IntList(memory);
  const dimension = tiling.flat.filter((isFlat) => !isFlat).length;
  const rows = tiling.patches.map((patch, at): Rows => {
    const labels = fragments.labels[at];
    const first = list.length;
    const add: Visitor = (cell, corners) => {
      for (const corner of corners) list.add(points.idOf(corner[0], corner[1], corner[2]));
      list.end(cell);
      ids.push(labels[cell]);
    };
    if (dimension === 3) eachOuterFace(patch, labels, fragments, add);
    else eachFlatCell(patch, labels, fragments, tiling, add);
    const sources = list.finish().sources.subarray(first);
    return {
      arrays: pickArrays(withoutGhostMarks(patch.grid.cellData), sources, memory),
      count: sources.length,
    };
  });
  const { offsets, connectivity } = list.finish();
  const surface = {
    ...EMPTY_POLYDATA,
    points: points.positions(tiling),
    [POLY_PARTS[Math.min(dimension, 2)]]: { offsets, connectivity },
    cellData: appendArrays(rows, memory),
  };
  return { surface, ids: ids.finish() };
}
