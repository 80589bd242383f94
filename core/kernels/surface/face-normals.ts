import type { Floats } from "../../data/array.ts";
import { lengthOf } from "../../data/counts.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { areaVector } from "../geometry/polygon.ts";
import { IntList } from "../ids/int-list.ts";
import { HalfEdges, NO_EDGE } from "./half-edges.ts";
import { setUnit } from "./normals.ts";

/** A face's neighbours mostly lie this near it in the list. It is a power of two. */
const REMEMBERED = 1 << 15;

/**
 * The unit normals of a surface's faces. One with no area takes a neighbour's, so it neither makes a crease nor hides
 * one. Only the latest are kept, since all of them would take as much memory as the faces do.
 */
export class FaceNormals {
  /** See `IntList.specimen`. */
  static readonly specimen: FaceNormals = new FaceNormals(
    new Float32Array(0),
    new HalfEdges(NO_CELLS, 0, heap),
    heap,
  );

  readonly #xyz: Floats;
  readonly #offsets: Int32Array;
  readonly #connectivity: Int32Array;
  /** The face whose normal each slot holds. */
  readonly #faces: Int32Array;
  readonly #normals: Float32Array;
  readonly #vector = new Float64Array(3);
  /** One more than the face whose normal a face has, negated if they are wound apart, or 0. Empty if all have areas. */
  #lenders: Int32Array = new Int32Array(0);

  /** Only the constructor reads `edges.mates`. */
  constructor(xyz: Floats, edges: HalfEdges, memory: Memory) {
    const count = lengthOf(edges);
    this.#xyz = xyz;
    this.#offsets = edges.offsets;
    this.#connectivity = edges.connectivity;
    this.#faces = memory.empty(Int32Array, Math.min(count, REMEMBERED)).fill(-1);
    this.#normals = memory.empty(Float32Array, 3 * this.#faces.length);
    let whole = 0;
    while (whole < count && this.#hasArea(whole)) whole++;
    if (whole < count) this.#lenders = this.#findLenders(edges, memory);
  }

  /** Zero for a face that has no area and reaches none that has. */
  read(face: number, target: Float64Array): Float64Array {
    const at = this.#placeOf(face);
    for (let axis = 0; axis < 3; axis++) target[axis] = this.#normals[at + axis];
    return target;
  }

  dot(face: number, other: number): number {
    const normals = this.#normals;
    const first = this.#placeOf(face);
    // The other face may take the same slot.
    const x = normals[first];
    const y = normals[first + 1];
    const z = normals[first + 2];
    const second = this.#placeOf(other);
    return x * normals[second] + y * normals[second + 1] + z * normals[second + 2];
  }

  #placeOf(face: number): number {
    const slot = face & (REMEMBERED - 1);
    if (this.#faces[slot] !== face) this.#remember(face, slot);
    return 3 * slot;
  }

  #remember(face: number, slot: number): void {
    const lender = (face < this.#lenders.length && this.#lenders[face]) || face + 1;
    const sign = lender < 0 ? -1 : 1;
    const area = this.#areaOf(sign * lender - 1);
    setUnit(this.#normals, 3 * slot, sign * area[0], sign * area[1], sign * area[2]);
    this.#faces[slot] = face;
  }

  #areaOf(face: number): Float64Array {
    const start = this.#offsets[face];
    areaVector(this.#xyz, this.#connectivity, start, this.#offsets[face + 1] - start, this.#vector);
    return this.#vector;
  }

  #hasArea(face: number): boolean {
    const area = this.#areaOf(face);
    const square = area[0] * area[0] + area[1] * area[1] + area[2] * area[2];
    return square > 0 && square < Infinity;
  }

  /** Spreads breadth first, from the faces with an area that touch one without. */
  #findLenders(edges: HalfEdges, memory: Memory): Int32Array {
    const { offsets } = edges;
    const lenders = memory.empty(Int32Array, lengthOf(edges));
    for (let face = 0; face < lenders.length; face++) lenders[face] = this.#hasArea(face) ? face + 1 : 0;
    const across = (edge: number): number =>
      edges.faceOf(edges.twin(edge) === NO_EDGE ? edge : edges.twin(edge));
    const queue = new IntList(memory);
    for (let face = 0; face < lenders.length; face++) {
      if (lenders[face]) continue;
      for (let edge = offsets[face]; edge < offsets[face + 1]; edge++)
        if (lenders[across(edge)]) queue.push(across(edge));
    }
    for (let at = 0; at < queue.length; at++) {
      const face = queue.values[at];
      for (let edge = offsets[face]; edge < offsets[face + 1]; edge++) {
        if (lenders[across(edge)]) continue;
        lenders[across(edge)] = edges.agree(edge, edges.twin(edge)) ? lenders[face] : -lenders[face];
        queue.push(across(edge));
      }
    }
    return lenders;
  }
}
