import { boundsOf } from "../../data/bounds.ts";
import type { Image, RectilinearGrid } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { structuredCell } from "../cells/cell-cursor.ts";
import { ON_BOUNDARY } from "../elements/mapping.ts";
import { Frame } from "../math/frame.ts";
import type { Locator, Reach } from "./locator.ts";

/** One axis of a lattice, turned so that its coordinates rise. */
class Axis {
  readonly points: number;
  readonly cells: number;
  readonly sign: number;
  /** The cell that `find` chose, its width, and the place in it from 0 to 1. */
  index = 0;
  width = 0;
  along = 0;
  /** How far beyond that cell the coordinate is. */
  beyond = 0;
  readonly #ticks: Float64Array;
  readonly #density: number;

  constructor(ticks: Float64Array) {
    this.points = ticks.length;
    this.cells = Math.max(1, ticks.length - 1);
    this.sign = ticks[ticks.length - 1] < ticks[0] ? -1 : 1;
    this.#ticks = ticks.map((tick) => this.sign * tick);
    this.#density = this.cells / Math.abs(ticks[ticks.length - 1] - ticks[0]);
  }

  find(coordinate: number): void {
    const ticks = this.#ticks;
    const value = Math.min(Math.max(coordinate, ticks[0]), ticks[this.points - 1]);
    this.beyond = coordinate - value;
    if (this.points === 1) return;
    let index = Math.min(((value - ticks[0]) * this.#density) | 0, this.cells - 1);
    if (value < ticks[index] || value > ticks[index + 1]) {
      index = 0;
      for (let high = this.cells; high - index > 1; ) {
        const middle = (index + high) >> 1;
        if (ticks[middle] <= value) index = middle;
        else high = middle;
      }
    }
    this.index = index;
    this.width = ticks[index + 1] - ticks[index];
    this.along = (value - ticks[index]) / (this.width || 1);
  }

  /** The step to the neighbouring cell that the coordinate touches too, or 0. */
  neighbour(): number {
    if (this.along <= ON_BOUNDARY && this.index > 0) return -1;
    return this.along >= 1 - ON_BOUNDARY && this.index + 1 < this.cells ? 1 : 0;
  }

  step(by: number): void {
    if (by === 0) return;
    this.index += by;
    this.along = by < 0 ? 1 : 0;
  }
}

/** Finds the cells of an image or a rectilinear grid by arithmetic. */
export class LatticeLocator implements Locator {
  readonly bounds: Float64Array;
  cell = -1;
  readonly part = 0;
  distance = 0;
  readonly size: number;
  readonly ids = new Int32Array(8);
  readonly weights = new Float64Array(8);
  readonly #axes: readonly Axis[];
  readonly #origin: Float64Array;
  readonly #duals: Float64Array;
  readonly #corners: Int32Array;
  readonly #reach: Reach;
  readonly #ghosts?: Uint8Array;

  constructor(grid: Image | RectilinearGrid, reach: Reach, memory: Memory) {
    const { axes, origin, direction } = latticeOf(grid, memory);
    this.#axes = axes.map((ticks) => new Axis(ticks));
    this.#origin = Float64Array.from(origin);
    const frame = new Frame().ofColumns(direction);
    this.#duals = frame.duals.map((entry, at) => entry * this.#axes[Math.floor(at / 3)].sign);
    this.#corners = structuredCell(grid).corners;
    this.size = this.#corners.length;
    this.#reach = reach;
    this.#ghosts = ghostsOf(grid, "CELLS", memory);

    const widest = (ticks: Float64Array): number =>
      ticks.reduce((most, tick, at) => Math.max(most, Math.abs(tick - ticks[Math.max(0, at - 1)])), 0);
    const margin = reach.absolute + (reach.relative + ON_BOUNDARY) * Math.hypot(...axes.map(widest));
    this.bounds = Float64Array.from(
      boundsOf(grid, memory),
      (bound, at) => bound + (at % 2 ? margin : -margin),
    );
  }

  find(position: Float64Array): boolean {
    const duals = this.#duals;
    const x = position[0] - this.#origin[0];
    const y = position[1] - this.#origin[1];
    const z = position[2] - this.#origin[2];
    let squaredDiagonal = 0;
    let squaredDistance = 0;
    for (let at = 0; at < 3; at++) {
      const axis = this.#axes[at];
      axis.find(duals[3 * at] * x + duals[3 * at + 1] * y + duals[3 * at + 2] * z);
      squaredDiagonal += axis.width * axis.width;
      squaredDistance += axis.beyond * axis.beyond;
    }
    this.distance = 0;
    if (!(squaredDistance <= ON_BOUNDARY * ON_BOUNDARY * squaredDiagonal)) {
      this.distance = Math.sqrt(squaredDistance);
      if (!(this.distance <= this.#reach.absolute + this.#reach.relative * Math.sqrt(squaredDiagonal)))
        return false;
    }
    this.cell = this.#cellAt(0, 0, 0);
    if (this.#ghosts && this.#ghosts[this.cell] & UNOWNED_CELL && !this.#stepToOwned(this.#ghosts))
      return false;
    this.#weigh();
    return true;
  }

  #cellAt(i: number, j: number, k: number): number {
    const axes = this.#axes;
    return axes[0].index + i + axes[0].cells * (axes[1].index + j + axes[1].cells * (axes[2].index + k));
  }

  /** A position on the boundary of a ghost cell belongs to the owned cell beside it. */
  #stepToOwned(ghosts: Uint8Array): boolean {
    const axes = this.#axes;
    for (let sides = 1; sides < 8; sides++) {
      const i = sides & 1 ? axes[0].neighbour() : 0;
      const j = sides & 2 ? axes[1].neighbour() : 0;
      const k = sides & 4 ? axes[2].neighbour() : 0;
      this.cell = this.#cellAt(i, j, k);
      if (ghosts[this.cell] & UNOWNED_CELL) continue;
      axes[0].step(i);
      axes[1].step(j);
      axes[2].step(k);
      return true;
    }
    return false;
  }

  #weigh(): void {
    const { ids, weights } = this;
    const axes = this.#axes;
    weights[0] = 1;
    for (let at = 0, size = 1; at < 3; at++) {
      if (axes[at].points === 1) continue;
      for (let corner = 0; corner < size; corner++) {
        weights[size + corner] = weights[corner] * axes[at].along;
        weights[corner] *= 1 - axes[at].along;
      }
      size *= 2;
    }
    const first = axes[0].index + axes[0].points * (axes[1].index + axes[1].points * axes[2].index);
    for (let corner = 0; corner < this.size; corner++) ids[corner] = first + this.#corners[corner];
  }
}
