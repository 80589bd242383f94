// Finds the fragments of a material: sets of its cells that hang together by their faces, across blocks and ranks.

import type { Floats } from "../../../data/array.ts";
import { UNOWNED_CELL } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { everyId, placesOf } from "../../../kernels/ids/id-lists.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { PairIds } from "../../../kernels/ids/pair-ids.ts";
import { UnionFind } from "../../../kernels/ids/union-find.ts";
import { joinAcrossRanks } from "../../../kernels/pieces/join-across-ranks.ts";
import { askFirst } from "../../../parallel/gather.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { CellFinder, setBox } from "./cell-finder.ts";
import { CellSides } from "./cell-sides.ts";
import { type Box, withHalo } from "./halo.ts";
import { type Patch, sizeOf, type Tiling } from "./tiling.ts";

export interface Fragments {
  readonly count: number;
  /** For each of this rank's patches, each cell's fragment, or -1. */
  readonly labels: readonly Int32Array[];
  readonly sides: CellSides;
  /** Whether the neighbour that `sides` is visiting belongs to a fragment. */
  isInMaterial(): boolean;
}

/** The pieces that a patch's cells form by themselves. Adds the planes of each one's first cell to `firsts`. */
function piecesOf(
  patch: Patch,
  fractions: Floats,
  threshold: number,
  firsts: IntList,
  memory: Memory,
): Int32Array {
  const { planes, ghosts } = patch;
  const [nx, ny, nz] = sizeOf(patch);
  const isIn = memory.empty(Uint8Array, fractions.length);
  const sets = new UnionFind(isIn.length, memory);
  for (let cell = 0, k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        isIn[cell] = Number(fractions[cell] > threshold && !(ghosts && ghosts[cell] & UNOWNED_CELL));
        if (!isIn[cell]) continue;
        if (i > 0 && isIn[cell - 1]) sets.unite(cell, cell - 1);
        if (j > 0 && isIn[cell - nx]) sets.unite(cell, cell - nx);
        if (k > 0 && isIn[cell - nx * ny]) sets.unite(cell, cell - nx * ny);
      }
    }
  }
  const labels = memory.empty(Int32Array, isIn.length).fill(-1);
  for (let cell = 0; cell < labels.length; cell++) {
    if (!isIn[cell]) continue;
    const first = sets.find(cell);
    labels[cell] = first < cell ? labels[first] : firsts.length / 3;
    if (first < cell) continue;
    firsts.push(planes[2][Math.floor(cell / (nx * ny))]);
    firsts.push(planes[1][Math.floor(cell / nx) % ny]);
    firsts.push(planes[0][cell % nx]);
  }
  memory.release(isIn);
  return labels;
}

/** Visits each side of a labelled cell that has no labelled cell of the same patch beyond it. */
export function eachOpenSide(
  patch: Patch,
  labels: Int32Array,
  flat: readonly boolean[],
  visit: (cell: number, box: Box, side: number, isSeam: boolean) => void,
): void {
  const { planes, ghosts } = patch;
  const size = sizeOf(patch);
  const [nx, ny, nz] = size;
  const steps = Int32Array.of(-1, 1, -nx, nx, -nx * ny, nx * ny);
  const box = new Int32Array(6);
  for (let cell = 0, k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        if (labels[cell] < 0) continue;
        for (let side = 0; side < 6; side++) {
          const axis = side >> 1;
          const isLast = (axis === 0 ? i : axis === 1 ? j : k) === (side & 1 ? size[axis] - 1 : 0);
          const next = cell + steps[side];
          if (isLast ? flat[axis] : labels[next] >= 0) continue;
          setBox(box, planes, i, j, k);
          visit(cell, box, side, isLast || Boolean(ghosts && ghosts[next] & UNOWNED_CELL));
        }
      }
    }
  }
}

function relabel(labels: readonly Int32Array[], numberOf: (label: number) => number): void {
  for (const list of labels) {
    for (let cell = 0; cell < list.length; cell++) if (list[cell] >= 0) list[cell] = numberOf(list[cell]);
  }
}

/** Where the pieces of each rank stand among those of all, ordered by the planes of their first cells. */
function placesAmongAll(lists: readonly Int32Array[], ranks: Ranks): Int32Array[] {
  const all = ranks.empty(
    Int32Array,
    lists.reduce((length, list) => length + list.length, 0),
  );
  let end = 0;
  const starts = lists.map((list) => {
    all.set(list, end);
    end += list.length;
    return end - list.length;
  });
  const total = all.length / 3;
  const order = everyId(total, ranks).sort(
    (a, b) => all[3 * a] - all[3 * b] || all[3 * a + 1] - all[3 * b + 1] || all[3 * a + 2] - all[3 * b + 2],
  );
  const places = placesOf(order, total, ranks);
  return lists.map((list, rank) => places.subarray(starts[rank] / 3, (starts[rank] + list.length) / 3));
}

/**
 * Collective. Fragments are numbered by their first cells along z, then y, then x, however the data is divided.
 * The first rank keeps a few bytes for every fragment in every block.
 */
export function fragmentsOf(
  tiling: Tiling,
  fractions: readonly Floats[],
  threshold: number,
  ranks: Ranks,
): Fragments {
  const firsts = new IntList(ranks);
  const labels = tiling.patches.map((patch, at) => piecesOf(patch, fractions[at], threshold, firsts, ranks));
  const places = askFirst(firsts.finish(), (lists) => placesAmongAll(lists, ranks), ranks);
  relabel(labels, (piece) => places[piece]);

  const own = tiling.patches.map(({ planes, ghosts }, at) => ({ planes, ghosts, values: labels[at] }));
  const patches = withHalo(own, ranks);
  const finder = new CellFinder(patches);
  const sides = new CellSides(finder);
  const foundLabel = (): number => patches[finder.patch].values[finder.cell];
  const touching = new PairIds(ranks);
  for (const patch of own) {
    eachOpenSide(patch, patch.values, tiling.flat, (cell, box, side, isSeam) => {
      // The cell beyond a low side finds this pair from its high side.
      if (!isSeam || side % 2 === 0) return;
      sides.eachFace(box, side, (_, hasNeighbour) => {
        if (hasNeighbour && foundLabel() >= 0) touching.idOf(patch.values[cell], foundLabel());
      });
    });
  }

  const { numbers, count } = joinAcrossRanks(places, touching.pairs.finish(), ranks);
  const numberAt = new Map(Array.from(places, (place, piece) => [place, numbers[piece]]));
  relabel(labels, (place) => numberAt.get(place) as number);
  return { count, labels, sides, isInMaterial: () => foundLabel() >= 0 };
}
