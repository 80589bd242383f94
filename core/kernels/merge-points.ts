// Finds coincident points by spatial hashing (Teschner et al., 2003), in time linear in their number.
import type { Floats } from "../data/array.ts";
import type { Memory } from "../data/memory.ts";

export interface MergedPoints {
  /** The old id of each point that is left, in rising order. */
  readonly pointIds: Int32Array;
  /** The new id of each old point. */
  readonly newIds: Int32Array;
}

/** Boxes are this many tolerances wide, so that most points need look into their own box alone. */
const BOX_WIDTH = 8;
/** Moves the boxes' walls off round coordinates, where the points of many meshes lie. */
const BOX_SHIFT = 0.381966;

const coordinates = new Float64Array(3);
const words = new Int32Array(coordinates.buffer);

function hash(x: number, y: number, z: number): number {
  // Adding zero turns -0 into 0.
  coordinates[0] = x + 0;
  coordinates[1] = y + 0;
  coordinates[2] = z + 0;
  let mixed = 0;
  for (let word = 0; word < 6; word++) {
    mixed = Math.imul(mixed ^ words[word], 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  return mixed;
}

/** The points that are kept so far, chained by the hash of their box. */
class KeptPoints {
  readonly ids: Int32Array;
  count = 0;
  readonly #heads: Int32Array;
  readonly #next: Int32Array;
  readonly #xyz: Floats;
  readonly #tolerance: number;

  constructor(xyz: Floats, tolerance: number, memory: Memory) {
    const points = xyz.length / 3;
    this.ids = memory.empty(Int32Array, points);
    this.#next = memory.empty(Int32Array, points);
    this.#heads = memory.empty(Int32Array, 2 ** Math.ceil(Math.log2(points + 1))).fill(-1);
    this.#xyz = xyz;
    this.#tolerance = tolerance;
  }

  /** The new id of a point: that of the first kept point near it, or else its own. */
  place(point: number): number {
    const x = this.#xyz[3 * point];
    const y = this.#xyz[3 * point + 1];
    const z = this.#xyz[3 * point + 2];
    if (Number.isFinite(x + y + z)) {
      const slot = this.#slot(this.#box(x), this.#box(y), this.#box(z));
      const found = this.#tolerance > 0 ? this.#firstAround(x, y, z) : this.#firstIn(slot, x, y, z);
      if (found < this.count) return found;
      this.#next[this.count] = this.#heads[slot];
      this.#heads[slot] = this.count;
    }
    this.ids[this.count] = point;
    return this.count++;
  }

  #box(value: number): number {
    return this.#tolerance > 0 ? Math.floor(value / (BOX_WIDTH * this.#tolerance) + BOX_SHIFT) : value;
  }

  #slot(i: number, j: number, k: number): number {
    return hash(i, j, k) & (this.#heads.length - 1);
  }

  #firstIn(slot: number, x: number, y: number, z: number): number {
    const xyz = this.#xyz;
    const reach = this.#tolerance * this.#tolerance;
    let first = this.count;
    for (let kept = this.#heads[slot]; kept >= 0; kept = this.#next[kept]) {
      const at = 3 * this.ids[kept];
      const dx = xyz[at] - x;
      const dy = xyz[at + 1] - y;
      const dz = xyz[at + 2] - z;
      if (reach > 0 ? dx * dx + dy * dy + dz * dz <= reach : dx === 0 && dy === 0 && dz === 0) first = kept;
    }
    return first;
  }

  /** Searches the one to eight boxes that hold the corners of the cube around a point. */
  #firstAround(x: number, y: number, z: number): number {
    const reach = this.#tolerance;
    const lowI = this.#box(x - reach);
    const lowJ = this.#box(y - reach);
    const lowK = this.#box(z - reach);
    const highI = this.#box(x + reach);
    const highJ = this.#box(y + reach);
    const highK = this.#box(z + reach);
    const straddled = (lowI < highI ? 1 : 0) | (lowJ < highJ ? 2 : 0) | (lowK < highK ? 4 : 0);
    let first = this.count;
    for (let corner = 0; corner <= straddled; corner++) {
      if (corner & ~straddled) continue;
      const slot = this.#slot(
        corner & 1 ? highI : lowI,
        corner & 2 ? highJ : lowJ,
        corner & 4 ? highK : lowK,
      );
      first = Math.min(first, this.#firstIn(slot, x, y, z));
    }
    return first;
  }
}

/**
 * Takes the points in order, and merges each into the first kept one that is at most `tolerance` away. So no point
 * moves further than that. A point that is not finite merges with none.
 */
export function mergePoints(xyz: Floats, tolerance: number, memory: Memory): MergedPoints {
  const kept = new KeptPoints(xyz, tolerance, memory);
  const newIds = memory.empty(Int32Array, xyz.length / 3);
  for (let point = 0; point < newIds.length; point++) newIds[point] = kept.place(point);
  return { pointIds: kept.ids.subarray(0, kept.count), newIds };
}
