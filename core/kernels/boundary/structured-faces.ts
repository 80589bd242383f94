// The outer faces of a structured grid with three dimensions, found from its extent and its ghost marks alone.
import { VOXEL } from "../../data/cell-types.ts";
import { cellDimensions, pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import { SOLID_FACES } from "../cells/cell-shapes.ts";
import { isMirroredGrid } from "../cells/mirrored-grid.ts";
import { IntList } from "../ids/int-list.ts";

/** For the low and then the high side along each axis: how far its corners' ids lie from the cell's first. */
function sideCorners(grid: StructuredGrid, memory: Memory): number[][] {
  const [nx, ny] = pointDimensions(grid.extent);
  const mirrored = isMirroredGrid(grid, memory);
  return [0, 1, 2, 3, 4, 5].map((side) => {
    const onSide = (corner: number): boolean => ((corner >> (side >> 1)) & 1) === (side & 1);
    const face = SOLID_FACES[VOXEL]?.find((corners) => corners.every(onSide)) ?? [];
    const steps = face.map((corner) => (corner & 1) + nx * (((corner >> 1) & 1) + ny * (corner >> 2)));
    return mirrored ? steps.reverse() : steps;
  });
}

/** Which sides of which cells are outer faces, in the order of the cells. */
class OuterSides {
  readonly sources: IntList;
  readonly connectivity: IntList;
  /** Four steps from a cell's first point for each side. */
  readonly #corners: Int32Array;

  constructor(corners: Int32Array, expected: number, memory: Memory) {
    this.sources = new IntList(memory, expected);
    this.connectivity = new IntList(memory, 4 * expected);
    this.#corners = corners;
  }

  /** `sides` has a bit for each. */
  add(cell: number, firstPoint: number, sides: number): void {
    const { connectivity } = this;
    for (let side = 0; sides >> side !== 0; side++) {
      if (!((sides >> side) & 1)) continue;
      const ids = connectivity.reserve(4);
      for (let corner = 0; corner < 4; corner++)
        ids[connectivity.length++] = firstPoint + this.#corners[4 * side + corner];
      this.sources.push(cell);
    }
  }
}

/** A bit for each end of a row of `count` cells that the cell at `index` lies at. */
const endsAt = (index: number, count: number): number =>
  Number(index === 0) | (Number(index === count - 1) << 1);

/** A bit for each side, apart from the grid's `ends`, that has a blanked cell beyond it. */
function blankedSides(ghosts: Uint8Array, cell: number, steps: Int32Array, ends: number): number {
  let sides = 0;
  for (let side = 0; side < 6; side++)
    if (!((ends >> side) & 1) && ghosts[cell + steps[side]] & BLANKED_CELL) sides |= 1 << side;
  return sides;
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
  const isOpen = (side: number): boolean => extent[side] === wholeExtent[side] || !(without & ~BLANKED_CELL);
  const open = extent.reduce((bits, _, side) => bits | (Number(isOpen(side)) << side), 0);
  const steps = Int32Array.of(-1, 1, -nx, nx, -nx * ny, nx * ny);
  const corners = Int32Array.from(sideCorners(grid, memory).flat());
  const faces = new OuterSides(corners, 2 * (nx * ny + ny * nz + nz * nx), memory);

  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const rowEnds = (endsAt(j, ny) << 2) | (endsAt(k, nz) << 4);
      const stride = ghosts || rowEnds || nx === 1 ? 1 : nx - 1;
      for (let i = 0; i < nx; i += stride) {
        const cell = i + nx * (j + ny * k);
        if (ghosts && ghosts[cell] & without) continue;
        const ends = rowEnds | endsAt(i, nx);
        const sides = (ends & open) | (ghosts ? blankedSides(ghosts, cell, steps, ends) : 0);
        faces.add(cell, i + (nx + 1) * (j + (ny + 1) * k), sides);
      }
    }
  }
  return { ...uniformCells(faces.connectivity.finish(), 4, memory), sources: faces.sources.finish() };
}
