// Finds the site that is nearest to a position, if one is near enough.
import type { Floats } from "../../data/array.ts";
import { boundsOf } from "../../data/bounds.ts";
import { perAxis } from "../../data/counts.ts";
import type { Bounds, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf, latticePoint, pointsOf } from "../../data/points.ts";
import { centerLattice } from "../../kernels/elements/centers.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { positionsOf, type Sites } from "./sites.ts";

interface Nearest {
  readonly site: number;
  readonly squaredDistance: number;
}

export type Search = (position: Vector3) => Nearest | undefined;

const SITES_PER_BIN = 8;

/** The ticks may rise or fall. */
function nearestTick(ticks: Float64Array, value: number): number {
  let [low, high] = [0, ticks.length - 1];
  const rising = ticks[high] > ticks[low];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ticks[middle] < value === rising) low = middle;
    else high = middle;
  }
  return Math.abs(ticks[low] - value) <= Math.abs(ticks[high] - value) ? low : high;
}

/** If the nearest site is a ghost, its owner finds it. */
function searchLattice(lattice: Lattice, { isOwned }: Sites, radius: number): Search {
  const { axes, origin, direction } = lattice;
  return (position) => {
    const offset = perAxis((axis) => position[axis] - origin[axis]);
    const [i, j, k] = perAxis((axis) => {
      const [x, y, z] = perAxis((row) => direction[3 * row + axis]);
      return nearestTick(
        axes[axis],
        (x * offset[0] + y * offset[1] + z * offset[2]) / (x * x + y * y + z * z),
      );
    });
    const site = i + axes[0].length * (j + axes[1].length * k);
    const squaredDistance = latticePoint(lattice, i, j, k).reduce(
      (sum, x, axis) => sum + (x - position[axis]) ** 2,
      0,
    );
    return squaredDistance <= radius ** 2 && isOwned(site) ? { site, squaredDistance } : undefined;
  };
}

/** Sites chained by the cubic bin that each lies in. */
class SiteBins {
  readonly side: number;
  readonly #xyz: Floats;
  readonly #corner: Float64Array;
  readonly #counts: Int32Array;
  readonly #firsts: Int32Array;
  readonly #nexts: Int32Array;

  constructor(xyz: Floats, { count, isOwned }: Sites, bounds: Bounds, memory: Memory) {
    const lengths = perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
    const [longest, middle, shortest] = lengths.toSorted((a, b) => b - a);
    const bins = Math.ceil(count / SITES_PER_BIN);
    // Whichever fits the data best: a row of bins, a sheet or a block.
    this.side =
      Math.max(
        longest / bins,
        Math.sqrt((longest * middle) / bins),
        Math.cbrt((longest * middle * shortest) / bins),
      ) || 1;
    this.#xyz = xyz;
    this.#corner = Float64Array.from(perAxis((axis) => bounds[2 * axis]));
    this.#counts = Int32Array.from(lengths, (length) => Math.floor(length / this.side) + 1);
    const [nx, ny, nz] = this.#counts;
    const firsts = memory.empty(Int32Array, nx * ny * nz).fill(-1);
    const nexts = memory.empty(Int32Array, count);
    for (let site = count - 1; site >= 0; site--) {
      if (!isOwned(site)) continue;
      const at = 3 * site;
      const bin =
        this.#index(xyz[at], 0) + nx * (this.#index(xyz[at + 1], 1) + ny * this.#index(xyz[at + 2], 2));
      nexts[site] = firsts[bin];
      firsts[bin] = site;
    }
    [this.#firsts, this.#nexts] = [firsts, nexts];
  }

  #index(value: number, axis: number): number {
    const place = (value - this.#corner[axis]) / this.side;
    return place > 0 ? Math.min(place, this.#counts[axis] - 1) | 0 : 0;
  }

  nearestWithin(position: Vector3, radius: number): Nearest | undefined {
    const [x, y, z] = position;
    const [i0, j0, k0] = perAxis((axis) => this.#index(position[axis] - radius, axis));
    const [i1, j1, k1] = perAxis((axis) => this.#index(position[axis] + radius, axis));
    const xyz = this.#xyz;
    let nearest = -1;
    let least = radius * radius;
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        const row = this.#counts[0] * (j + this.#counts[1] * k);
        for (let bin = row + i0; bin <= row + i1; bin++) {
          for (let site = this.#firsts[bin]; site >= 0; site = this.#nexts[site]) {
            const squared =
              (xyz[3 * site] - x) ** 2 + (xyz[3 * site + 1] - y) ** 2 + (xyz[3 * site + 2] - z) ** 2;
            if (!(squared < least || (squared === least && nearest < 0))) continue;
            nearest = site;
            least = squared;
          }
        }
      }
    }
    return nearest < 0 ? undefined : { site: nearest, squaredDistance: least };
  }
}

function searchBins(sites: Sites, bounds: Bounds, radius: number, memory: Memory): Search {
  const { data, onCells, count } = sites;
  const xyz = onCells ? positionsOf(sites, everyId(count, memory), memory) : pointsOf(data, memory);
  const bins = new SiteBins(xyz, sites, bounds, memory);
  return (position) => {
    for (let reach = bins.side / 2; reach < radius; reach *= 2) {
      const found = bins.nearestWithin(position, reach);
      if (found) return found;
    }
    return bins.nearestWithin(position, radius);
  };
}

/** An image or a rectilinear grid is searched by arithmetic, with no point built. */
export function searchSites(sites: Sites, radius: number, memory: Memory): Search {
  const { data, onCells, count } = sites;
  if (count === 0) return () => undefined;
  const bounds = boundsOf(data, memory);
  const search =
    "points" in data
      ? searchBins(sites, bounds, radius, memory)
      : searchLattice((onCells ? centerLattice : latticeOf)(data, memory), sites, radius);
  const isNear = (value: number, axis: number): boolean =>
    value >= bounds[2 * axis] - radius && value <= bounds[2 * axis + 1] + radius;
  return (position) => (position.every(isNear) ? search(position) : undefined);
}
