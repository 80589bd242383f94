// Splits cells into simplices. Solids are pulled from their lowest corner: Dompierre, Labbé, Vallet and Camarero,
// "How to subdivide pyramids, prisms and hexahedra into tetrahedra" (1999).

import { PIXEL, POLYHEDRON, QUAD } from "../../data/cell-types.ts";
import { type Faces, LINEAR_DIMENSIONS, swapAligned, unsupportedCell } from "../cells/cell-shapes.ts";
import { boxVolume } from "../cells/form.kernel.ts";
import { closedFaces } from "../cells/wind-faces.ts";
import { trianglesIn } from "../geometry/faces.ts";
import { agreement, PolygonTriangulator } from "../geometry/polygon.ts";
import { cross, dot } from "../math/frame.ts";
import type { CellPoints } from "./cell-points.ts";

/** A tetrahedron with less than this share of its polyhedron's volume is flat. */
export const SLIVER = 1e-6;
const QUAD_HALVES = [0, 1, 2, 0, 2, 3];

/**
 * The simplices of a linear cell, as its corners. Corner `size` is the mean of the cell's points. A face is split
 * according to the positions of its own points, so cells that share it agree, even in other blocks or on other ranks.
 */
export class Simplices {
  /** `dimension + 1` corners for each simplex, valid up to `length`. */
  readonly corners: number[] = [];
  length = 0;
  dimension = 0;
  usesCenter = false;
  /** Whether some tetrahedra are inverted, and so overlap others or reach outside the cell. */
  isFolded = false;
  /** The least share of the volume that one of them has. */
  thinnest = 1;
  readonly #cell: CellPoints;
  readonly #vectors = new Float64Array(12);
  #polygons?: { readonly xyz: Float64Array; readonly triangulator: PolygonTriangulator };

  constructor(cell: CellPoints) {
    this.#cell = cell;
  }

  /** Splits the current cell. A solid gets a centre if `centered` says so, or if it cannot do without. */
  split(centered = false): this {
    const { type, size, cursor } = this.#cell;
    this.dimension = LINEAR_DIMENSIONS[type];
    this.length = 0;
    this.usesCenter = false;
    this.isFolded = false;
    this.thinnest = 1;
    if (size === 0) return this;
    if (this.dimension < 0) throw unsupportedCell(type);
    if (size === this.dimension + 1 && type !== POLYHEDRON) {
      for (; this.length < size; this.length++) this.corners[this.length] = this.length;
    } else if (this.dimension === 2) {
      this.#splitPolygon();
    } else if (type === POLYHEDRON || centered) {
      this.#splitPolyhedron(closedFaces(cursor.faces(), this.#cell.xyz), centered);
    } else {
      this.#pull(cursor.faces());
    }
    if (this.dimension === 3 && !this.usesCenter) this.#turnOutward();
    return this;
  }

  #splitPolygon(): void {
    const { type, size, xyz } = this.#cell;
    const isPixel = type === PIXEL;
    if (isPixel || (type === QUAD && agreement(xyz, 0, 1, 2, 3) > 0)) {
      for (const corner of QUAD_HALVES) this.corners[this.length++] = isPixel ? swapAligned(corner) : corner;
      return;
    }
    const ring = Array.from({ length: size }, (_, corner) => corner);
    for (const corner of this.#triangulate(ring)) this.corners[this.length++] = corner;
  }

  #triangulate(ring: readonly number[]): Int32Array {
    const { xyz } = this.#cell;
    if (this.#polygons?.xyz !== xyz) this.#polygons = { xyz, triangulator: new PolygonTriangulator(xyz) };
    const triangles = new Int32Array(3 * Math.max(0, ring.length - 2));
    this.#polygons.triangulator.triangulate(Int32Array.from(ring), 0, ring.length, triangles, 0);
    return triangles;
  }

  #splitPolyhedron(faces: Faces, centered: boolean): void {
    const mayPull = !centered && faces.every((face) => this.#isConvex(face));
    if (mayPull) this.#pull(faces);
    if (mayPull && this.#turnOutward() > SLIVER) return;
    this.length = 0;
    this.usesCenter = true;
    this.#cell.addCenter();
    for (const face of faces) {
      if (this.#isConvex(face)) this.#fan(face, this.#cell.size);
      else for (const [a, b, c] of trianglesIn(this.#cell.xyz, face)) this.#addCone(a, b, c, this.#cell.size);
    }
    this.#turnOutward();
  }

  #isLower(a: number, b: number): boolean {
    const { xyz, ids } = this.#cell;
    for (let axis = 0; axis < 3; axis++) {
      if (xyz[3 * a + axis] !== xyz[3 * b + axis]) return xyz[3 * a + axis] < xyz[3 * b + axis];
    }
    return ids[a] < ids[b];
  }

  /** Where a face's lowest corner stands in it. */
  #lowestOf(face: readonly number[]): number {
    let lowest = 0;
    for (let at = 1; at < face.length; at++) if (this.#isLower(face[at], face[lowest])) lowest = at;
    return lowest;
  }

  #pull(faces: Faces): void {
    let apex = 0;
    for (let corner = 1; corner < this.#cell.size; corner++) if (this.#isLower(corner, apex)) apex = corner;
    for (const face of faces) if (!face.includes(apex)) this.#fan(face, apex);
  }

  #fan(face: readonly number[], apex: number): void {
    const first = this.#lowestOf(face);
    for (let at = first + 1; at < first + face.length - 1; at++)
      this.#addCone(face[first], face[at % face.length], face[(at + 1) % face.length], apex);
  }

  /** Adds the tetrahedron under an outer triangle, unless the cell repeats a point there. */
  #addCone(a: number, b: number, c: number, apex: number): void {
    const { ids, size } = this.#cell;
    const top = apex < size ? ids[apex] : -1;
    if (ids[a] === ids[b] || ids[b] === ids[c] || ids[c] === ids[a]) return;
    if (ids[a] === top || ids[b] === top || ids[c] === top) return;
    this.corners[this.length++] = a;
    this.corners[this.length++] = c;
    this.corners[this.length++] = b;
    this.corners[this.length++] = apex;
  }

  #setVector(to: number, start: number, end: number): void {
    const { xyz } = this.#cell;
    for (let axis = 0; axis < 3; axis++)
      this.#vectors[to + axis] = xyz[3 * end + axis] - xyz[3 * start + axis];
  }

  /** Whether a face clearly turns the same way at each corner as at the one before. */
  #isConvex(face: readonly number[]): boolean {
    const vectors = this.#vectors;
    const { length } = face;
    for (let at = 0; length > 3 && at <= length; at++) {
      this.#setVector(0, face[at % length], face[(at + 1) % length]);
      this.#setVector(3, face[(at + 1) % length], face[(at + 2) % length]);
      const turn = at & 1 ? 6 : 9;
      cross(vectors, 0, 3, vectors, turn);
      const least = SLIVER * dot(vectors, 0, vectors, 0) * dot(vectors, 3, vectors, 3);
      if (dot(vectors, turn, vectors, turn) <= least) return false;
      if (at > 0 && dot(vectors, 6, vectors, 9) <= 0) return false;
    }
    return true;
  }

  /** Makes the total volume positive, and gives `thinnest`. */
  #turnOutward(): number {
    const { corners } = this;
    const { xyz } = this.#cell;
    let total = 0;
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 0; at < this.length; at += 4) {
      const volume = boxVolume(xyz, corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
      total += volume;
      least = Math.min(least, volume);
      greatest = Math.max(greatest, volume);
    }
    for (let at = 0; total < 0 && at < this.length; at += 4) {
      const first = corners[at];
      corners[at] = corners[at + 1];
      corners[at + 1] = first;
    }
    this.thinnest = (total < 0 ? greatest : least) / total;
    this.isFolded = this.thinnest < -SLIVER;
    return this.thinnest;
  }
}
