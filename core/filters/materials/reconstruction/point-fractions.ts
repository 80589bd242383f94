import type { Floats } from "../../../data/array.ts";
import { pointDimensions } from "../../../data/counts.ts";
import { UNOWNED_CELL } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { windowMeans } from "../../../kernels/arrays/window-means.ts";
import { structuredCell } from "../../../kernels/cells/cell-cursor.ts";
import { CellFinder } from "./cell-finder.ts";
import type { Filled } from "./halo.ts";
import { type OwnPatch, sizeOf } from "./tiling.ts";

/** What is known of a point. The first two say which side of the level it is on. */
export const [FULL, EMPTY] = [1, 2];
/** The data ends here. */
export const BORDER = 4;
/** The cells around it differ in size. */
export const UNEVEN = 8;

/** Gives each point the mean of the cells around it, in whichever block they are. All blocks get the same value. */
export class PointFractions {
  readonly finder: CellFinder;
  /** `BORDER` and `UNEVEN`, for the last point that `at` measured. */
  flags = 0;
  readonly #patches: readonly Filled<Floats>[];
  /** The bits of the axes that are flat. */
  readonly #flat: number;
  readonly #reach = new Int32Array(6);

  constructor(patches: readonly Filled<Floats>[], flat: readonly boolean[]) {
    this.finder = new CellFinder(patches);
    this.#patches = patches;
    this.#flat = Number(flat[0]) + 2 * Number(flat[1]) + 4 * Number(flat[2]);
  }

  at(i: number, j: number, k: number): number {
    const { finder } = this;
    const reach = this.#reach.fill(-1);
    let sum = 0;
    let count = 0;
    this.flags = 0;
    for (let octant = 0; octant < 8; octant++) {
      if (octant & this.#flat) continue;
      if (!finder.find(i - (octant & 1), j - ((octant >> 1) & 1), k - (octant >> 2))) {
        this.flags |= BORDER;
        continue;
      }
      sum += this.#patches[finder.patch].values[finder.cell];
      count++;
      for (let axis = 0; axis < 3; axis++) {
        const far = 2 * axis + 1 - ((octant >> axis) & 1);
        if (reach[far] >= 0 && reach[far] !== finder.box[far]) this.flags |= UNEVEN;
        reach[far] = finder.box[far];
      }
    }
    return sum / count;
  }

  /** What is known of each point of one of this rank's patches. */
  classify(patch: OwnPatch, values: Floats, level: number, memory: Memory): Uint8Array {
    const size = pointDimensions(patch.grid.extent);
    const [nx, ny, nz] = size;
    const [is, js, ks] = patch.planes;
    const means = memory.empty(Float64Array, nx * ny * nz);
    windowMeans(values, sizeOf(patch), means, size, 1);
    const flags = seamsOf(patch, memory);
    for (let point = 0, k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++, point++) {
          // These means are summed in another order than those of `at`, so one on the level may be on either side.
          if (!flags[point]) flags[point] = sidesOf(means[point], level);
          else flags[point] = sidesOf(this.at(is[i], js[j], ks[k]), level) | this.flags;
        }
      }
    }
    memory.release(means);
    return flags;
  }
}

const ROUNDING = 1e-9;

function sidesOf(value: number, level: number): number {
  return (value >= level - ROUNDING ? FULL : 0) | (value <= level + ROUNDING ? EMPTY : 0);
}

/** Ones at the points that have a cell of another patch, or none, beside them. */
function seamsOf(patch: OwnPatch, memory: Memory): Uint8Array {
  const [nx, ny, nz] = pointDimensions(patch.grid.extent);
  const [cx, cy, cz] = sizeOf(patch);
  const seams = memory.zeros(Uint8Array, nx * ny * nz);
  const isEnd = (at: number, count: number): boolean => count > 1 && (at === 0 || at === count - 1);
  for (let row = 0; row < ny * nz; row++) {
    if (isEnd(row % ny, ny) || isEnd(Math.floor(row / ny), nz)) seams.fill(1, row * nx, (row + 1) * nx);
    else if (nx > 1) seams[row * nx] = seams[(row + 1) * nx - 1] = 1;
  }
  const { ghosts } = patch;
  const { corners } = structuredCell(patch.grid);
  for (let cell = 0, k = 0; ghosts && k < cz; k++) {
    for (let j = 0; j < cy; j++) {
      for (let i = 0; i < cx; i++, cell++) {
        if (ghosts[cell] & UNOWNED_CELL)
          for (const corner of corners) seams[i + nx * (j + ny * k) + corner] = 1;
      }
    }
  }
  return seams;
}
