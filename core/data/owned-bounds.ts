// Bounds that ghost cells do not widen. Those may lie outside the domain, or hold stale values that a filter went by.
import type { Floats } from "./array.ts";
import { boundsOf, widen } from "./bounds.ts";
import { mapLeaves } from "./composite.ts";
import { pointDimensions } from "./counts.ts";
import {
  type Bounds,
  type CellArray,
  type DataObject,
  isStructured,
  type Leaf,
  POLY_PARTS,
  type StructuredGrid,
} from "./dataset.ts";
import { EMPTY_POLYDATA } from "./empty.ts";
import { DUPLICATE, ghostsOf, ownedExtent } from "./ghosts.ts";
import type { Memory } from "./memory.ts";
import { pointsOf, withPoints } from "./points.ts";

/** Calls `visit` with each point of the cells whose mark of a duplicate is `mark`. */
function eachPoint(
  lists: readonly CellArray[],
  ghosts: Uint8Array,
  mark: number,
  visit: (point: number) => void,
): void {
  let cell = 0;
  for (const { offsets, connectivity } of lists) {
    for (let at = 0; at + 1 < offsets.length; at++) {
      if ((ghosts[cell++] & DUPLICATE) !== mark) continue;
      for (let corner = offsets[at]; corner < offsets[at + 1]; corner++) visit(connectivity[corner]);
    }
  }
}

function ownedRows(grid: StructuredGrid, memory: Memory): Floats {
  const xyz = pointsOf(grid, memory);
  const owned = ownedExtent(grid, memory);
  const [i0, i1, j0, j1, k0, k1] = owned.map((index, at) => index - grid.extent[at & ~1]);
  const [nx, ny] = pointDimensions(grid.extent);
  const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  for (let k = k0; k <= k1; k++) {
    for (let row = nx * (j0 + ny * k); row <= nx * (j1 + ny * k); row += nx)
      widen(box, xyz.subarray(3 * (row + i0), 3 * (row + i1 + 1)));
  }
  return Float64Array.of(box[0], box[2], box[4], box[1], box[3], box[5]);
}

/** A leaf with the bounds of this one's own cells, and of its points that are in no cell. */
function standIn(leaf: Leaf, memory: Memory): Leaf {
  const ghosts = ghostsOf(leaf, "CELLS", memory);
  if (leaf.kind === "table" || !ghosts?.some((marks) => marks & DUPLICATE)) return leaf;
  if (leaf.kind === "image") return { ...leaf, extent: ownedExtent(leaf, memory) };
  if (isStructured(leaf)) return withPoints(EMPTY_POLYDATA, ownedRows(leaf, memory));
  const given = pointsOf(leaf, memory);
  const xyz = memory.empty(Float64Array, given.length);
  xyz.set(given);
  const lists = leaf.kind === "polydata" ? POLY_PARTS.map((part) => leaf[part]) : [leaf.cells];
  eachPoint(lists, ghosts, DUPLICATE, (point) => xyz.fill(Number.NaN, 3 * point, 3 * point + 3));
  eachPoint(lists, ghosts, 0, (point) => {
    for (let at = 3 * point; at < 3 * point + 3; at++) xyz[at] = given[at];
  });
  return withPoints(EMPTY_POLYDATA, xyz);
}

/** `boundsOf`, without the points that only ghost cells have. */
export function ownedBounds(data: DataObject, memory: Memory, widenBy = widen): Bounds {
  return boundsOf(
    mapLeaves(data, (leaf) => standIn(leaf, memory)),
    memory,
    widenBy,
  );
}
