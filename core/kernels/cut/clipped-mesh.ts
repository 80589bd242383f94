import { HEXAHEDRON, PIXEL, POLYHEDRON, QUAD, VOXEL } from "../../data/cell-types.ts";
import type { PolyhedronFaces } from "../../data/dataset.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { type BuiltCells, CellList, polyhedronFaces } from "../cells/cell-list.ts";
import { type Faces, swapAligned } from "../cells/cell-shapes.ts";
import { sharedMemory } from "../chunks/in-chunks.ts";
import { IntList } from "../ids/int-list.ts";
import { PairIds } from "../ids/pair-ids.ts";
import { numberPoints } from "./clipped-points.ts";
import type { Remainder } from "./pieces.ts";

/** How much a mesh is expected to hold. Its lists grow if that is too little. */
interface Room {
  readonly cells: number;
  readonly corners: number;
  readonly edges: number;
}

/** Whole cells come first, then the pieces of crossed ones. Kept points come first too, in the order of the input. */
export interface ClippedCells {
  readonly cells: BuiltCells;
  readonly types: Uint8Array;
  readonly faces?: PolyhedronFaces;
  /** The number of whole cells. */
  readonly wholes: number;
  /** The input point that each point is, or -1 for a new one. */
  readonly pointIds: Int32Array;
  /** For each new point the two input points that it lies between, the lower first. */
  readonly ends: Int32Array;
  /** The points that each centroid is the mean of. Its source is its own id, whose two `ends` are the same. */
  readonly centroids: BuiltCells;
}

/** Pixels and voxels become quads and hexahedra, which need not lie along the axes. */
export function unalignedType(type: number): number {
  if (type === VOXEL) return HEXAHEDRON;
  return type === PIXEL ? QUAD : type;
}

/** Collects the cells that a clip leaves. Until it finishes, input points keep their ids, and new ones count on. */
export class ClippedMesh {
  /** See `IntList.specimen`. */
  static readonly specimen: ClippedMesh = new ClippedMesh(
    CellCursor.specimen,
    new Uint8Array(0),
    { cells: 0, corners: 0, edges: 0 },
    heap,
  );

  readonly #cells: CellList;
  readonly #ends: IntList;
  readonly #centroids: CellList;
  readonly #cursor: CellCursor;
  readonly #faces: CellList;
  /** A one for each input point that a cell has. */
  readonly #used: Uint8Array;
  /** The id of the point on each crossed edge. */
  readonly #edgeNumbers: IntList;
  readonly #edges: PairIds;
  /** The ids of the points of the remainder at hand. */
  readonly #ids: number[] = [];
  readonly #memory: Memory;

  constructor(cursor: CellCursor, used: Uint8Array, room: Room, memory: Memory) {
    this.#cursor = cursor;
    this.#memory = memory;
    this.#used = used;
    this.#cells = new CellList(sharedMemory(memory), room.cells, room.corners);
    this.#ends = new IntList(memory, 4 * room.edges);
    this.#centroids = new CellList(memory);
    this.#faces = new CellList(memory);
    this.#edgeNumbers = new IntList(memory);
    this.#edges = new PairIds(memory, room.edges);
  }

  #newPoint(low: number, high: number): number {
    const id = this.#used.length + (this.#ends.length >> 1);
    this.#ends.push(low);
    this.#ends.push(high);
    return id;
  }

  #pointBetween(a: number, b: number): number {
    if (a === b) {
      this.#used[a] = 1;
      return a;
    }
    const edge = this.#edges.idOf(a, b);
    if (edge === this.#edgeNumbers.length)
      this.#edgeNumbers.push(this.#newPoint(Math.min(a, b), Math.max(a, b)));
    return this.#edgeNumbers.values[edge];
  }

  addWholes(cells: Int32Array): void {
    for (let at = 0; at < cells.length; at++) this.#addWhole(cells[at]);
  }

  #addWhole(cell: number): void {
    const { ids, start, size, type } = this.#cursor.moveTo(cell);
    const { connectivity } = this.#cells;
    const used = this.#used;
    const newType = unalignedType(type);
    const target = connectivity.reserve(size);
    const first = connectivity.length;
    for (let corner = 0; corner < size; corner++) {
      const point = ids[start + corner];
      used[point] = 1;
      target[first + (newType === type ? corner : swapAligned(corner))] = point;
    }
    connectivity.length += size;
    if (type === POLYHEDRON) this.#addFaces(this.#cursor.faces(), target.subarray(first));
    this.#cells.end(cell, newType);
  }

  addRemainder(cell: number, { corners, centroids, pieces }: Remainder): void {
    const cursor = this.#cursor.moveTo(cell);
    const ids = this.#ids;
    let count = 0;
    for (let at = 0; at < corners.length; at += 2) {
      ids[count++] = this.#pointBetween(cursor.point(corners[at]), cursor.point(corners[at + 1]));
    }
    for (const around of centroids) {
      for (const node of around) this.#centroids.add(ids[node]);
      ids[count] = this.#newPoint(0, 0);
      this.#centroids.end(ids[count++]);
    }
    for (const { type, nodes, faces } of pieces) {
      if (type === POLYHEDRON) this.#addFaces(faces, ids);
      for (let at = 0; at < nodes.length; at++) this.#cells.add(ids[nodes[at]]);
      this.#cells.end(cell, type);
    }
  }

  #addFaces(faces: Faces, ids: ArrayLike<number>): void {
    for (const face of faces) {
      for (const corner of face) this.#faces.add(ids[corner]);
      this.#faces.end(this.#cells.length);
    }
  }

  /** `numbers` is that of `ClippedPoints`. */
  finish(): Omit<ClippedCells, "wholes"> & { numbers: Int32Array } {
    const memory = this.#memory;
    for (const list of [this.#edgeNumbers.values, this.#edges.pairs.values]) memory.release(list);
    const [cells, centroids, faces] = [this.#cells, this.#centroids, this.#faces].map((list) =>
      list.finish(),
    );
    const ends = this.#ends.finish();
    const lists = [cells.connectivity, centroids.connectivity, centroids.sources, faces.connectivity];
    const points = numberPoints(this.#used, ends.length / 2, lists, memory);
    const types = this.#cells.types();
    return { cells, types, faces: polyhedronFaces(faces, types.length, memory), ...points, ends, centroids };
  }
}
