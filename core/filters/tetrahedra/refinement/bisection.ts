import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { SIMPLEX_TYPES } from "../../../kernels/bases/shapes.ts";
import type { CellList } from "../../../kernels/cells/cell-list.ts";
import type { Midpoints } from "./midpoints.ts";
import type { Parent } from "./parent-cell.ts";

export const MAX_SUBDIVISIONS = 8;
const MAX_CELLS = 50_000_000;

/** A corner is its point, the round that made it, and its place in the parent cell. */
const [POINT, ROUND, PLACE, CORNER] = [0, 1, 2, 5];
const SIMPLEX = 4 * CORNER;
/** A round splits a tetrahedron's descendants at most three times in a row, as each split uses up a corner. */
const STACK = (3 * MAX_SUBDIVISIONS + 2) * SIMPLEX;

export class Bisection {
  readonly #cells: CellList;
  readonly #stack = new Float64Array(STACK);
  readonly #parent: Parent;
  readonly #midpoints: Midpoints;
  readonly #rounds: number;
  #size = 0;
  #source = 0;

  constructor(parent: Parent, midpoints: Midpoints, rounds: number, cells: CellList) {
    this.#cells = cells;
    this.#parent = parent;
    this.#midpoints = midpoints;
    this.#rounds = rounds;
  }

  /** Adds the pieces of a simplex of the parent cell, whose points are `size` of `ids` from `start` on. */
  refine(ids: ArrayLike<number>, start: number, size: number, source: number): void {
    const { curved, points } = this.#parent;
    for (let corner = 0, at = 0; corner < size; corner++, at += CORNER) {
      const point = ids[start + corner];
      const node = curved ? points.indexOf(point) : 0;
      this.#stack[at + POINT] = point;
      this.#stack[at + ROUND] = 0;
      for (let axis = 0; axis < 3; axis++)
        this.#stack[at + PLACE + axis] = curved?.places[3 * node + axis] ?? 0;
    }
    this.#size = size;
    this.#source = source;
    this.#split(0, 1, false);
  }

  /** A round splits only the edges that were there before it. `changed` says whether it has split any yet. */
  #split(start: number, round: number, changed: boolean): void {
    const stack = this.#stack;
    const end = start + this.#size * CORNER;
    let first = -1;
    let second = -1;
    let middle = -1;
    for (let a = start; a < end && round <= this.#rounds; a += CORNER) {
      if (stack[a + ROUND] === round) continue;
      for (let b = a + CORNER; b < end; b += CORNER) {
        const point = stack[b + ROUND] === round ? -1 : this.#middleOf(a, b);
        if (point < 0) continue;
        if (middle >= 0 && !this.#midpoints.precedes(stack[a], stack[b], stack[first], stack[second]))
          continue;
        first = a;
        second = b;
        middle = point;
      }
    }
    if (middle < 0) {
      if (changed) this.#split(start, round + 1, false);
      else this.#emit(start);
      return;
    }
    for (let half = 0; half < 2; half++) {
      stack.copyWithin(start + SIMPLEX, start, end);
      const moved = (half ? first : second) + SIMPLEX;
      stack[moved + POINT] = middle;
      stack[moved + ROUND] = round;
      for (let at = PLACE; at < CORNER; at++)
        stack[moved + at] = (stack[first + at] + stack[second + at]) / 2;
      this.#split(start + SIMPLEX, round, true);
    }
  }

  #middleOf(a: number, b: number): number {
    const stack = this.#stack;
    const r = (stack[a + PLACE] + stack[b + PLACE]) / 2;
    const s = (stack[a + PLACE + 1] + stack[b + PLACE + 1]) / 2;
    const t = (stack[a + PLACE + 2] + stack[b + PLACE + 2]) / 2;
    return this.#midpoints.of(stack[a + POINT], stack[b + POINT], this.#parent, r, s, t);
  }

  #emit(start: number): void {
    if (this.#cells.length === MAX_CELLS) {
      throw new CatalyzeError(`The result would have more than ${MAX_CELLS} cells, which is the limit.`, {
        remedy: 'Allow a greater "chordError" or "fieldError", or lower "maximumNumberOfSubdivisions".',
      });
    }
    for (let corner = 0; corner < this.#size; corner++)
      this.#cells.add(this.#stack[start + corner * CORNER + POINT]);
    this.#cells.end(this.#source, SIMPLEX_TYPES[this.#size - 1]);
  }
}
