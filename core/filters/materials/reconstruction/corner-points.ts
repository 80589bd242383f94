import { type DataArray, dataArray } from "../../../data/array.ts";
import type { Memory } from "../../../data/memory.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { PairIds } from "../../../kernels/ids/pair-ids.ts";
import { mapPoints } from "../../../kernels/math/affine.ts";
import type { Tiling } from "./tiling.ts";

/** Numbers the points where three planes meet, in the order in which they are asked for. */
export class CornerPoints {
  /** The three planes of each point. */
  readonly planes: IntList;
  readonly #rows: PairIds;
  readonly #points: PairIds;
  readonly #memory: Memory;

  constructor(memory: Memory) {
    this.planes = new IntList(memory);
    this.#rows = new PairIds(memory);
    this.#points = new PairIds(memory);
    this.#memory = memory;
  }

  get count(): number {
    return this.#points.count;
  }

  idOf(i: number, j: number, k: number): number {
    // A negative member keeps the order of a pair.
    const point = this.#points.idOf(i, ~this.#rows.idOf(j, ~k));
    if (3 * point === this.planes.length) {
      this.planes.push(i);
      this.planes.push(j);
      this.planes.push(k);
    }
    return point;
  }

  positions({ positions, placement }: Tiling): DataArray {
    const planes = this.planes.finish();
    const xyz = this.#memory.empty(Float64Array, planes.length);
    for (let at = 0; at < xyz.length; at++) xyz[at] = positions[at % 3][planes[at]];
    return dataArray("Points", mapPoints(placement, xyz, xyz), 3);
  }
}
