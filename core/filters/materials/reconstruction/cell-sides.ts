// The sides of a cell, divided as its neighbours divide them. Cells of different levels then meet face to face.
import type { CellFinder } from "./cell-finder.ts";
import type { Box } from "./halo.ts";
import { AXES } from "./tiling.ts";

/** A point, as three planes. */
export type Corner = readonly number[];

/** Sides are numbered as the entries of a box are: low x, high x, low y and so on. */
export const SIDES = [0, 1, 2, 3, 4, 5];

/** The whole of a side, as a box without thickness. */
export function wholeSide(box: Box, side: number): number[] {
  return SIDES.map((at) => box[at >> 1 === side >> 1 ? side : at]);
}

export class CellSides {
  readonly #finder: CellFinder;
  readonly #place = new Int32Array(3);
  readonly #corner = new Int32Array(3);

  constructor(finder: CellFinder) {
    this.#finder = finder;
  }

  /** Visits the part of a side that each neighbour has, with the finder on it, and the parts with nothing beyond. */
  eachFace(box: Box, side: number, visit: (face: Box, hasNeighbour: boolean) => void): void {
    const axis = side >> 1;
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    const other = this.#finder.box;
    const gaps: Box[] = [];
    let isBare = true;
    for (let up = box[2 * v], nextUp = 0; up < box[2 * v + 1]; up = nextUp) {
      nextUp = box[2 * v + 1];
      for (let along = box[2 * u]; along < box[2 * u + 1]; ) {
        const found = this.#find(axis, box[side] - 1 + (side & 1), along, up);
        const face = wholeSide(box, side);
        face[2 * u] = found ? Math.max(face[2 * u], other[2 * u]) : along;
        face[2 * v] = found ? Math.max(face[2 * v], other[2 * v]) : up;
        face[2 * u + 1] = found ? Math.min(face[2 * u + 1], other[2 * u + 1]) : along + 1;
        face[2 * v + 1] = found ? Math.min(face[2 * v + 1], other[2 * v + 1]) : up + 1;
        if (!found) gaps.push(face);
        else if (face[2 * v] === up) visit(face, true);
        isBare &&= !found;
        along = face[2 * u + 1];
        nextUp = Math.min(nextUp, face[2 * v + 1]);
      }
    }
    for (const gap of isBare ? [wholeSide(box, side)] : gaps) visit(gap, false);
  }

  /** The corners of all cells that lie on a face's outline, counter-clockwise when seen from beyond that side. */
  ring(face: Box, side: number): Corner[] {
    const ring: Corner[] = [];
    this.eachCorner(face, side, (i, j, k) => ring.push([i, j, k]));
    return ring;
  }

  /** Visits the corners of that ring, with no allocation. A cell's box stands for its whole side. */
  eachCorner(face: Box, side: number, visit: (i: number, j: number, k: number) => void): void {
    const axis = side >> 1;
    const corner = this.#corner;
    for (let each = 0; each < 3; each++) corner[each] = face[each === axis ? side : 2 * each];
    for (let edge = 0; edge < 4; edge++) {
      const along = (axis + ((edge ^ side) & 1 ? 1 : 2)) % 3;
      const forward = edge < 2 ? 1 : 0;
      const end = face[2 * along + forward];
      while (corner[along] !== end) {
        visit(corner[0], corner[1], corner[2]);
        corner[along] = this.#nextCorner(along, forward, end);
      }
    }
  }

  /** Where the first of the four cells around an edge ends. */
  #nextCorner(axis: number, forward: number, end: number): number {
    const corner = this.#corner;
    const start = corner[axis] - 1 + forward;
    let next = end;
    for (let quarter = 0; quarter < 4 && Math.abs(next - corner[axis]) > 1; quarter++) {
      const u = corner[(axis + 1) % 3] - (quarter & 1);
      const v = corner[(axis + 2) % 3] - (quarter >> 1);
      if (!this.#find(axis, start, u, v)) continue;
      const plane = this.#finder.box[2 * axis + forward];
      next = forward ? Math.min(next, plane) : Math.max(next, plane);
    }
    return next;
  }

  /** Takes the planes in the order that starts at `axis`. */
  #find(axis: number, first: number, second: number, third: number): boolean {
    const place = this.#place;
    place[axis] = first;
    place[(axis + 1) % 3] = second;
    place[(axis + 2) % 3] = third;
    return this.#finder.find(place[0], place[1], place[2]);
  }

  /** A cell of data that is flat along some axes, as the corners of a polygon, a line or a vertex. */
  flatCell(box: Box, flat: readonly boolean[]): Corner[] {
    const first = AXES.map((axis) => box[2 * axis]);
    const open = AXES.filter((axis) => !flat[axis]);
    if (open.length < 2) return [first, ...open.map((axis) => first.with(axis, box[2 * axis + 1]))];
    const side = 2 * flat.indexOf(true);
    return this.ring(wholeSide(box, side), side + 1);
  }
}
