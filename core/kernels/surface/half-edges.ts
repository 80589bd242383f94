import { lengthOf } from "../../data/counts.ts";
import type { CellArray } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { allHaveSize } from "./parts.ts";

/** The mate of a half-edge from a point to itself, or in a face that has collapsed to a line. */
export const NO_EDGE = -1;

/**
 * Which faces meet at each edge, for any soup of polygons: open, non-manifold or wound either way.
 * Half-edge `h` is the side of a face that starts at the corner `connectivity[h]`.
 */
export class HalfEdges {
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
  /**
   * Links the half-edges of each edge in a ring. One that is its own mate lies on the boundary, two make a
   * manifold edge, and more a non-manifold one. Exactly one in each ring has a mate that is not below it.
   */
  readonly mates: Int32Array;
  /** The face of each half-edge, unless all faces are triangles or all are quads. */
  readonly #faces?: Int32Array;
  readonly #areTriangles: boolean;

  constructor(
    faces: CellArray,
    readonly pointCount: number,
    memory: Memory,
  ) {
    this.offsets = faces.offsets;
    this.connectivity = faces.connectivity;
    this.mates = memory.empty(Int32Array, faces.offsets[lengthOf(faces)]);
    this.#areTriangles = allHaveSize(faces, 3);
    if (!this.#areTriangles && !allHaveSize(faces, 4)) this.#faces = this.#numberFaces(memory);
    const chains = memory.empty(Int32Array, pointCount).fill(NO_EDGE);
    this.#chainByLowerEnd(chains);
    this.#ringByHigherEnd(chains);
    memory.release(chains);
  }

  /** Hands its memory back, once nothing asks it any more. */
  release(memory: Memory): void {
    memory.release(this.mates);
    if (this.#faces) memory.release(this.#faces);
  }

  faceOf(edge: number): number {
    if (this.#areTriangles) return (edge / 3) | 0;
    return this.#faces ? this.#faces[edge] : edge >> 2;
  }

  /** The half-edge that follows in the same face. */
  next(edge: number): number {
    if (this.#areTriangles) return edge % 3 === 2 ? edge - 2 : edge + 1;
    const face = this.faceOf(edge);
    return edge + 1 === this.offsets[face + 1] ? this.offsets[face] : edge + 1;
  }

  /** The half-edge that comes before in the same face. */
  previous(edge: number): number {
    if (this.#areTriangles) return edge % 3 === 0 ? edge + 2 : edge - 1;
    const face = this.faceOf(edge);
    return edge === this.offsets[face] ? this.offsets[face + 1] - 1 : edge - 1;
  }

  /** The point at which a half-edge ends. */
  head(edge: number): number {
    return this.connectivity[this.next(edge)];
  }

  /** True for one half-edge of each edge. */
  leads(edge: number): boolean {
    return this.mates[edge] >= edge;
  }

  /** The other half-edge of a manifold edge, or else `NO_EDGE`. */
  twin(edge: number): number {
    const mate = this.mates[edge];
    return mate !== NO_EDGE && mate !== edge && this.mates[mate] === edge ? mate : NO_EDGE;
  }

  /** Whether two faces that meet are wound alike, which makes their half-edges run against each other. */
  agree(edge: number, mate: number): boolean {
    return this.connectivity[edge] !== this.connectivity[mate];
  }

  #numberFaces(memory: Memory): Int32Array {
    const faces = memory.empty(Int32Array, this.mates.length);
    for (let face = 0, edge = 0; edge < faces.length; face++) {
      while (edge < this.offsets[face + 1]) faces[edge++] = face;
    }
    return faces;
  }

  /** Threads the half-edges through `mates`, in one falling chain for each point that is their lower end. */
  #chainByLowerEnd(chains: Int32Array): void {
    const { offsets, connectivity, mates } = this;
    for (let face = 1; face < offsets.length; face++) {
      const start = offsets[face - 1];
      const last = offsets[face] - 1;
      let sides = 0;
      for (let edge = start; edge <= last; edge++) {
        if (connectivity[edge] !== connectivity[edge < last ? edge + 1 : start]) sides++;
      }
      for (let edge = start; edge <= last; edge++) {
        const tail = connectivity[edge];
        const head = connectivity[edge < last ? edge + 1 : start];
        if (sides < 3 || tail === head) {
          mates[edge] = NO_EDGE;
          continue;
        }
        const low = Math.min(tail, head);
        mates[edge] = chains[low];
        chains[low] = edge;
      }
    }
  }

  /** Sorts each chain into rings, from the highest point down. A chain's place then holds the latest half-edge to its point. */
  #ringByHigherEnd(chains: Int32Array): void {
    const { connectivity, mates } = this;
    for (let low = chains.length - 1; low >= 0; low--) {
      let edge = chains[low];
      chains[low] = NO_EDGE;
      while (edge !== NO_EDGE) {
        const following = mates[edge];
        const high = connectivity[edge] === low ? this.head(edge) : connectivity[edge];
        const latest = chains[high];
        if (latest !== NO_EDGE && (connectivity[latest] === low || this.head(latest) === low)) {
          mates[edge] = mates[latest];
          mates[latest] = edge;
        } else {
          mates[edge] = edge;
        }
        chains[high] = edge;
        edge = following;
      }
    }
  }
}
