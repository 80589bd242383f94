import { POLY_PARTS, type PolyData } from "../../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../../data/empty.ts";
import type { Memory } from "../../../data/memory.ts";
import { pickArrays, withoutGhostMarks } from "../../../kernels/arrays/transfer.ts";
import { CellList } from "../../../kernels/cells/cell-list.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { appendArrays, type Rows } from "../../../kernels/meshes/append.ts";
import { setBox } from "./cell-finder.ts";
import { CornerPoints } from "./corner-points.ts";
import { eachOpenSide, type Fragments } from "./fragments.ts";
import type { Box } from "./halo.ts";
import { type Patch, sizeOf, type Tiling } from "./tiling.ts";

/** Takes the corners of a polygon one by one, and then the cell that it belongs to. */
interface Pen {
  corner(i: number, j: number, k: number): void;
  close(cell: number): void;
}

function eachOuterFace(patch: Patch, labels: Int32Array, { sides, isInMaterial }: Fragments, pen: Pen): void {
  function draw(cell: number, face: Box, side: number): void {
    sides.eachCorner(face, side, pen.corner);
    pen.close(cell);
  }
  function drawSeam(cell: number, box: Box, side: number): void {
    sides.eachFace(box, side, (face, hasNeighbour) => {
      if (!(hasNeighbour && isInMaterial())) draw(cell, face, side);
    });
  }
  eachOpenSide(patch, labels, [], (cell, box, side, isSeam) => (isSeam ? drawSeam : draw)(cell, box, side));
}

function eachFlatCell(
  patch: Patch,
  labels: Int32Array,
  { sides }: Fragments,
  { flat }: Tiling,
  pen: Pen,
): void {
  const [nx, ny] = sizeOf(patch);
  const box = new Int32Array(6);
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] < 0) continue;
    setBox(box, patch.planes, cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny)));
    for (const [i, j, k] of sides.flatCell(box, flat)) pen.corner(i, j, k);
    pen.close(cell);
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
    const pen: Pen = {
      corner: (i, j, k) => list.add(points.idOf(i, j, k)),
      close(cell) {
        list.end(cell);
        ids.push(labels[cell]);
      },
    };
    if (dimension === 3) eachOuterFace(patch, labels, fragments, pen);
    else eachFlatCell(patch, labels, fragments, tiling, pen);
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
