import type { Floats } from "../../data/array.ts";
import { isHighOrder } from "../../data/high-order-types.ts";
import { shapeOf } from "../bases/shapes.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { ON_BOUNDARY } from "../elements/mapping.ts";
import type { Reach } from "./locator.ts";

/** How far a curved cell may bulge beyond the box of its points, as a share of its diagonal. */
const BULGE = 0.2;
const LARGEST_CLUSTER = 48;
/** A cluster's box has less room than so many of its smallest cell's, and a few more for each cell that it holds. */
const ROOM = 72;
const ROOM_PER_CELL = 12;

/** How far beyond the box of its points, which has this diagonal, a cell may be found. */
export function marginOf({ relative, absolute }: Reach, type: number, diagonal: number): number {
  return (
    absolute +
    (relative + ON_BOUNDARY + (shapeOf(type)?.quadratic || isHighOrder(type) ? BULGE : 0)) * diagonal
  );
}

/** The boxes of a few cells that lie together, each widened by its reach. */
export class Cluster {
  readonly boxes = new Float64Array(6 * (LARGEST_CLUSTER + 1));
  readonly union = new Float64Array(6);
  size = 0;
  /** The volume of the smallest box, and of the one just measured. */
  readonly #volumes = new Float64Array(2);
  readonly #xyz: Floats;
  readonly #reach: Reach;

  constructor(xyz: Floats, reach: Reach) {
    this.#xyz = xyz;
    this.#reach = reach;
  }

  /** Puts a cell's box after those of the members. False if it is empty or not finite. */
  measure({ ids, start, size, type }: CellCursor): boolean {
    const xyz = this.#xyz;
    let x0 = Infinity;
    let y0 = Infinity;
    let z0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    let z1 = -Infinity;
    for (let at = start; at < start + size; at++) {
      const x = xyz[3 * ids[at]];
      const y = xyz[3 * ids[at] + 1];
      const z = xyz[3 * ids[at] + 2];
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
      if (z < z0) z0 = z;
      if (z > z1) z1 = z;
    }
    const diagonal = Math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0) + (z1 - z0) * (z1 - z0));
    const margin = marginOf(this.#reach, type, diagonal);
    const { boxes } = this;
    const to = 6 * this.size;
    boxes[to] = x0 - margin;
    boxes[to + 1] = x1 + margin;
    boxes[to + 2] = y0 - margin;
    boxes[to + 3] = y1 + margin;
    boxes[to + 4] = z0 - margin;
    boxes[to + 5] = z1 + margin;
    this.#volumes[1] = (x1 - x0 + 2 * margin) * (y1 - y0 + 2 * margin) * (z1 - z0 + 2 * margin);
    return margin < Infinity;
  }

  /** Whether the box just measured may join the members. */
  fits(): boolean {
    const { boxes, union, size } = this;
    let room = 1;
    for (let at = 0; at < 6; at += 2)
      room *= Math.max(boxes[6 * size + at + 1], union[at + 1]) - Math.min(boxes[6 * size + at], union[at]);
    const smallest = Math.min(this.#volumes[0], this.#volumes[1]);
    return size < LARGEST_CLUSTER && room < (ROOM + ROOM_PER_CELL * size) * smallest;
  }

  /** Makes the box just measured a member. */
  join(): void {
    const { boxes, union } = this;
    const volumes = this.#volumes;
    const size = this.size++;
    if (size === 0 || volumes[1] < volumes[0]) volumes[0] = volumes[1];
    for (let at = 0; at < 6; at += 2) {
      const low = boxes[6 * size + at];
      const high = boxes[6 * size + at + 1];
      if (size === 0 || low < union[at]) union[at] = low;
      if (size === 0 || high > union[at + 1]) union[at + 1] = high;
    }
  }

  /** Drops the members, and keeps the box just measured. */
  clear(): void {
    for (let at = 0; at < 6; at++) this.boxes[at] = this.boxes[6 * this.size + at];
    this.size = 0;
  }
}
