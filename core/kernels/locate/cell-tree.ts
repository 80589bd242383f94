import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf, withPoints } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { IntList } from "../ids/int-list.ts";
import { BoxTree } from "./box-tree.ts";
import { binCells } from "./cell-bins.ts";
import { Cluster } from "./cluster.ts";
import type { Reach, Region } from "./locator.ts";

// A cell's box is six fields of one word, in sixteenths of its cluster's box: for each axis, how far it starts from
// the low end, and how far it ends from the high one. A spare bit above each field lets one subtraction compare all.
const LAST_STEP = 15;
/** Just under sixteen, so that the far end of a box lies in the last step. */
const STEPS = LAST_STEP + 0.999;
const FIELD = 5;
const SPARE_BITS = 0b10000_10000_10000_10000_10000_10000;

/**
 * Finds the cells whose boxes are around a position, in about ten bytes for each cell. The cells of a bin form
 * clusters, and only those go into a tree.
 */
export class CellTree {
  /** The cells that `around` found, in no order. A few of them only come near the position. */
  readonly found: number[] = [];
  readonly bounds: Float64Array;
  readonly #tree: BoxTree;
  /** The cells of one cluster after another, the box of each, and where each cluster starts. */
  readonly #cells: Int32Array;
  readonly #words: Int32Array;
  readonly #starts: IntList;

  /** With a `region`, nothing may be sought outside that. */
  constructor(data: Dataset, reach: Reach, memory: Memory, region?: Region) {
    const cursor = new CellCursor(data);
    const xyz = pointsOf(data, memory);
    const { cells, ends } = binCells(withPoints(data, xyz), reach, region, memory);
    this.#words = memory.empty(Int32Array, cells.length);
    this.#cells = cells;
    this.#tree = new BoxTree(ends.length, memory);
    this.#starts = new IntList(memory, ends.length + 1);
    this.#starts.push(0);
    this.bounds = this.#tree.bounds;

    const cluster = new Cluster(xyz, reach);
    for (let bin = 0, from = 0, to = 0; bin < ends.length; bin++) {
      for (; from < ends[bin]; from++) {
        if (!cluster.measure(cursor.moveTo(cells[from]))) continue;
        if (cluster.size > 0 && !cluster.fits()) this.#add(cluster);
        cluster.join();
        cells[to++] = cells[from];
      }
      if (cluster.size > 0) this.#add(cluster);
    }
    memory.release(ends);
  }

  /** Fills `found`, and returns how many of its entries count. */
  around(position: Float64Array): number {
    const tree = this.#tree;
    const words = this.#words;
    const starts = this.#starts.values;
    let count = 0;
    for (let hit = tree.around(position) - 1; hit >= 0; hit--) {
      const word = SPARE_BITS | this.#wordOf(tree.places[hit], position, 0, 1);
      const cluster = tree.found[hit];
      for (let at = starts[cluster], end = starts[cluster + 1]; at < end; at++)
        if (((word - words[at]) & SPARE_BITS) === SPARE_BITS) this.found[count++] = this.#cells[at];
    }
    return count;
  }

  /** For a box in `values` from `start` on, with a `stride` of 2. With one of 1, for a position. */
  #wordOf(place: number, values: Float64Array, start: number, stride: number): number {
    let word = 0;
    for (let axis = 0, at = start; axis < 3; axis++, at += stride) {
      const first = (STEPS * this.#tree.shareOf(place, axis, values[at])) | 0;
      const last = (STEPS * this.#tree.shareOf(place, axis, values[at + stride - 1])) | 0;
      word |= (first | ((LAST_STEP - last) << FIELD)) << (2 * FIELD * axis);
    }
    return word;
  }

  #add(cluster: Cluster): void {
    const { boxes, size } = cluster;
    const place = this.#starts.length - 1;
    const start = this.#starts.values[place];
    this.#tree.add(place, cluster.union);
    for (let member = 0; member < size; member++)
      this.#words[start + member] = this.#wordOf(place, boxes, 6 * member, 2);
    this.#starts.push(start + size);
    cluster.clear();
  }
}
