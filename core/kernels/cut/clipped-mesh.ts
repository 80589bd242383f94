import { HEXAHEDRON, PIXEL, POLYHEDRON, QUAD, VOXEL } from "../../data/cell-types.ts";
import type { PolyhedronFaces } from "../../data/dataset.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { CellList, polyhedronFaces } from "../cells/cell-list.ts";
import { type Faces, swapAligned } from "../cells/cell-shapes.ts";
import { IntList } from "../ids/int-list.ts";
import { PairIds } from "../ids/pair-ids.ts";
import type { Remainder } from "./pieces.ts";

/** How much a mesh is expected to hold. Its lists grow if that is too little. */
interface Room {
  readonly cells: number;
  readonly corners: number;
  readonly points: number;
  readonly edges: number;
}

/** Collects the cells that a clip leaves, and numbers their points as they are first used. */
export class ClippedMesh {
  /** See `IntList.specimen`. */
  static readonly specimen: ClippedMesh = new ClippedMesh(
    CellCursor.specimen,
    0,
    { cells: 0, corners: 0, points: 0, edges: 0 },
    heap,
  );

  readonly cells: CellList;
  /** For each point the two input points that it lies between, the lower first. A kept point names itself twice. */
  readonly ends: IntList;
  /** The points that each centroid is the mean of. Its source is its own id, whose `ends` mean nothing. */
  readonly centroids: CellList;
  readonly #cursor: CellCursor;
  readonly #faces: CellList;
  /** The output id of each input point and each crossed edge, plus one. */
  readonly #pointNumbers: Int32Array;
  readonly #edgeNumbers: IntList;
  readonly #edges: PairIds;
  /** The output ids of the points of the remainder at hand. */
  readonly #ids: number[] = [];
  readonly #memory: Memory;

  constructor(cursor: CellCursor, inputPoints: number, room: Room, memory: Memory) {
    this.#cursor = cursor;
    this.#memory = memory;
    this.cells = new CellList(memory, room.cells, room.corners);
    this.ends = new IntList(memory, 2 * room.points);
    this.centroids = new CellList(memory);
    this.#faces = new CellList(memory);
    this.#pointNumbers = memory.zeros(Int32Array, inputPoints);
    this.#edgeNumbers = new IntList(memory);
    this.#edges = new PairIds(memory, room.edges);
  }

  /** Returns its id plus one. */
  #newPoint(low: number, high: number): number {
    this.ends.push(low);
    this.ends.push(high);
    return this.ends.length >> 1;
  }

  #pointBetween(a: number, b: number): number {
    if (a === b) {
      this.#pointNumbers[a] ||= this.#newPoint(a, a);
      return this.#pointNumbers[a] - 1;
    }
    const edge = this.#edges.idOf(a, b);
    if (edge === this.#edgeNumbers.length)
      this.#edgeNumbers.push(this.#newPoint(Math.min(a, b), Math.max(a, b)));
    return this.#edgeNumbers.values[edge] - 1;
  }

  addWholes(cells: Int32Array): void {
    for (let at = 0; at < cells.length; at++) this.#addWhole(cells[at]);
  }

  /** Pixels and voxels become quads and hexahedra, which need not lie along the axes. */
  #addWhole(cell: number): void {
    const { ids, start, size, type } = this.#cursor.moveTo(cell);
    const { connectivity } = this.cells;
    const numbers = this.#pointNumbers;
    const aligned = type === VOXEL || type === PIXEL;
    const target = connectivity.reserve(size);
    const first = connectivity.length;
    const ends = this.ends.reserve(2 * size);
    let filled = this.ends.length;
    // No call in this loop, so that its arrays are looked at only once.
    for (let corner = 0; corner < size; corner++) {
      const point = ids[start + corner];
      let number = numbers[point];
      if (number === 0) {
        ends[filled++] = point;
        ends[filled++] = point;
        number = filled >> 1;
        numbers[point] = number;
      }
      target[first + (aligned ? swapAligned(corner) : corner)] = number - 1;
    }
    this.ends.length = filled;
    connectivity.length += size;
    if (type === POLYHEDRON) this.#addFaces(this.#cursor.faces(), target.subarray(first));
    this.cells.end(cell, aligned ? (type === VOXEL ? HEXAHEDRON : QUAD) : type);
  }

  addRemainder(cell: number, { corners, centroids, pieces }: Remainder): void {
    const cursor = this.#cursor.moveTo(cell);
    const ids = this.#ids;
    let count = 0;
    for (let at = 0; at < corners.length; at += 2) {
      ids[count++] = this.#pointBetween(cursor.point(corners[at]), cursor.point(corners[at + 1]));
    }
    for (const around of centroids) {
      for (const node of around) this.centroids.add(ids[node]);
      ids[count] = this.#newPoint(0, 0) - 1;
      this.centroids.end(ids[count++]);
    }
    for (const { type, nodes, faces } of pieces) {
      if (type === POLYHEDRON) this.#addFaces(faces, ids);
      for (let at = 0; at < nodes.length; at++) this.cells.add(ids[nodes[at]]);
      this.cells.end(cell, type);
    }
  }

  #addFaces(faces: Faces, ids: ArrayLike<number>): void {
    for (const face of faces) {
      for (const corner of face) this.#faces.add(ids[corner]);
      this.#faces.end(this.cells.length);
    }
  }

  /** Hands back the memory that finds points, once the last cell is added. */
  close(): void {
    for (const list of [this.#pointNumbers, this.#edgeNumbers.values, this.#edges.pairs.values])
      this.#memory.release(list);
  }

  polyhedronFaces(): PolyhedronFaces | undefined {
    return polyhedronFaces(this.#faces.finish(), this.cells.length, this.#memory);
  }
}
