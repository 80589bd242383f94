// The outer faces of a structured grid with three dimensions, found from its extent and its ghost marks alone.
import type { Floats } from "../../data/array.ts";
import { VOXEL } from "../../data/cell-types.ts";
import { cellDimensions, perAxis, pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { type BuiltCells, CellList } from "../cell-list.ts";
import { SOLID_FACES } from "../cell-shapes.ts";
import { pickPoints } from "../pick-points.ts";

function tripleProduct(xyz: Floats): number {
  const [a, b, c] = [1, 2, 3].map((point) => perAxis((axis) => xyz[3 * point + axis] - xyz[axis]));
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) +
    a[1] * (b[2] * c[0] - b[0] * c[2]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}

/** Whether i, j and k turn like a left hand. It asks in the middle, as cells at an edge may be collapsed. */
function isMirrored(grid: StructuredGrid, memory: Memory): boolean {
  const [nx, ny, nz] = pointDimensions(grid.extent);
  const middle = ((nx - 1) >> 1) + nx * (((ny - 1) >> 1) + ny * ((nz - 1) >> 1));
  const ids = Int32Array.of(middle, middle + 1, middle + nx, middle + nx * ny);
  return tripleProduct(floats(pickPoints(grid, ids, memory), memory)) < 0;
}

/** For the low and then the high side along each axis: how far its corners' ids lie from the cell's first. */
function sideCorners(grid: StructuredGrid, memory: Memory): number[][] {
  const [nx, ny] = pointDimensions(grid.extent);
  const mirrored = isMirrored(grid, memory);
  return [0, 1, 2, 3, 4, 5].map((side) => {
    const onSide = (corner: number): boolean => ((corner >> (side >> 1)) & 1) === (side & 1);
    const face = SOLID_FACES[VOXEL]?.find((corners) => corners.every(onSide)) ?? [];
    const steps = face.map((corner) => (corner & 1) + nx * (((corner >> 1) & 1) + ny * (corner >> 2)));
    return mirrored ? steps.reverse() : steps;
  });
}

/** Faces of cells with one of the ghost bits `without` are left out, and so are sides inside the whole extent. */
export function structuredFaces(
  grid: StructuredGrid,
  ghosts: Uint8Array | undefined,
  without: number,
  memory: Memory,
): BuiltCells {
  const { extent, wholeExtent = extent } = grid;
  const [nx, ny, nz] = cellDimensions(extent);
  const sides = sideCorners(grid, memory);
  const isOpen = extent.map((end, side) => end === wholeExtent[side] || !(without & ~BLANKED_CELL));
  const neighbours = [-1, 1, -nx, nx, -nx * ny, nx * ny];
  const faces = new CellList(memory);

  function visit(cell: number, firstPoint: number, side: number, atEnd: boolean): void {
    if (!(atEnd ? isOpen[side] : ghosts && ghosts[cell + neighbours[side]] & BLANKED_CELL)) return;
    for (let corner = 0; corner < 4; corner++) faces.add(firstPoint + sides[side][corner]);
    faces.end(cell);
  }

  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const onlyEnds = !ghosts && j > 0 && k > 0 && j < ny - 1 && k < nz - 1;
      for (let i = 0; i < nx; i += onlyEnds && nx > 1 ? nx - 1 : 1) {
        const cell = i + nx * (j + ny * k);
        if (ghosts && ghosts[cell] & without) continue;
        const firstPoint = i + (nx + 1) * (j + (ny + 1) * k);
        visit(cell, firstPoint, 0, i === 0);
        visit(cell, firstPoint, 1, i === nx - 1);
        visit(cell, firstPoint, 2, j === 0);
        visit(cell, firstPoint, 3, j === ny - 1);
        visit(cell, firstPoint, 4, k === 0);
        visit(cell, firstPoint, 5, k === nz - 1);
      }
    }
  }
  return faces.finish();
}
