// Finds coincident points by spatial hashing (Teschner et al., 2003), in time linear in their number.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";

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

const NEGATIVE_ZERO = -(2 ** 31);

/** Hashes the bits of a position, with -0 as 0. */
function hashWords(bits: Int32Array, start: number, end: number): number {
  let mixed = 0;
  for (let at = start; at < end; at++) {
    mixed = Math.imul(mixed ^ (bits[at] === NEGATIVE_ZERO ? 0 : bits[at]), 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  return mixed;
}

/** A pass of its own, so that the look-ups which follow can wait for memory side by side. */
function hashPoints(xyz: Floats, hashes: Int32Array): void {
  const bits = new Int32Array(xyz.buffer, xyz.byteOffset, xyz.byteLength / 4);
  const width = (3 * xyz.BYTES_PER_ELEMENT) >> 2;
  for (let point = 0; point < hashes.length; point++)
    hashes[point] = hashWords(bits, width * point, width * (point + 1));
}

/** An infinity less itself is not zero. */
function coincide(xyz: Floats, a: number, b: number): boolean {
  return xyz[a] - xyz[b] === 0 && xyz[a + 1] - xyz[b + 1] === 0 && xyz[a + 2] - xyz[b + 2] === 0;
}

/**
 * Turns each point's hash into its new id, and returns how many there are. A slot holds a point's id plus one, and
 * above that the rest of its hash, which spares most comparisons.
 */
function numberDistinct(xyz: Floats, newIds: Int32Array, slots: Int32Array): number {
  const mask = slots.length - 1;
  let count = 0;
  for (let point = 0; point < newIds.length; point++) {
    const tag = newIds[point] & ~mask;
    let slot = newIds[point] & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask)
      if ((slots[slot] & ~mask) === tag && coincide(xyz, 3 * ((slots[slot] & mask) - 1), 3 * point)) break;
    newIds[point] = slots[slot] === 0 ? count++ : newIds[(slots[slot] & mask) - 1];
    // Points that match nothing, not even themselves, would pile up.
    if (slots[slot] === 0 && coincide(xyz, 3 * point, 3 * point)) slots[slot] = tag | (point + 1);
  }
  return count;
}

function mergeExactly(xyz: Floats, newIds: Int32Array, memory: Memory): MergedPoints {
  const slots = memory.zeros(Int32Array, 2 ** Math.ceil(Math.log2(1.3 * newIds.length + 2)));
  hashPoints(xyz, newIds);
  const count = numberDistinct(xyz, newIds, slots);
  memory.release(slots);
  const pointIds = memory.empty(Int32Array, count);
  for (let point = newIds.length - 1; point >= 0; point--) pointIds[newIds[point]] = point;
  return { pointIds, newIds };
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
      const found = this.#firstAround(x, y, z);
      if (found < this.count) return found;
      const slot = this.#slot(this.#box(x), this.#box(y), this.#box(z));
      this.#next[this.count] = this.#heads[slot];
      this.#heads[slot] = this.count;
    }
    this.ids[this.count] = point;
    return this.count++;
  }

  #box(value: number): number {
    return Math.floor(value / (BOX_WIDTH * this.#tolerance) + BOX_SHIFT);
  }

  #slot(i: number, j: number, k: number): number {
    coordinates[0] = i;
    coordinates[1] = j;
    coordinates[2] = k;
    return hashWords(words, 0, words.length) & (this.#heads.length - 1);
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
  const newIds = memory.empty(Int32Array, xyz.length / 3);
  if (!(tolerance > 0)) return mergeExactly(xyz, newIds, memory);
  const kept = new KeptPoints(xyz, tolerance, memory);
  for (let point = 0; point < newIds.length; point++) newIds[point] = kept.place(point);
  return { pointIds: kept.ids.subarray(0, kept.count), newIds };
}
