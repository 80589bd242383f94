import { HEXAHEDRON, PIXEL, POLYHEDRON, QUAD, VOXEL } from "../../data/cell-types.ts";
import type { PolyhedronFaces } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { CellCursor } from "../cell-cursor.ts";
import { CellList, polyhedronFaces } from "../cell-list.ts";
import { swapAligned } from "../cell-shapes.ts";
import { IntList } from "../int-list.ts";
import { PairIds } from "../pair-ids.ts";
import type { Remainder } from "./pieces.ts";

/** Collects the cells that a clip leaves, and numbers their points as they are first used. */
export class ClippedMesh {
  readonly cells: CellList;
  /** For each point the two input points that it lies between, the lower first. A kept point names itself twice. */
  readonly ends: IntList;
  /** The points that each centroid is the mean of. Centroids follow all other points. */
  readonly centroids: CellList;
  readonly #faces: CellList;
  /** The output id of each input point and each crossed edge, plus one. */
  readonly #pointNumbers: Int32Array;
  readonly #edgeNumbers: IntList;
  readonly #edges: PairIds;
  readonly #memory: Memory;

  constructor(points: number, memory: Memory) {
    this.#memory = memory;
    this.cells = new CellList(memory);
    this.ends = new IntList(memory);
    this.centroids = new CellList(memory);
    this.#faces = new CellList(memory);
    this.#pointNumbers = memory.zeros(Int32Array, points);
    this.#edgeNumbers = new IntList(memory);
    this.#edges = new PairIds(memory);
  }

  #newPoint(low: number, high: number): number {
    this.ends.push(low);
    this.ends.push(high);
    return this.ends.length >> 1;
  }

  #keptPoint(point: number): number {
    if (this.#pointNumbers[point] === 0) this.#pointNumbers[point] = this.#newPoint(point, point);
    return this.#pointNumbers[point] - 1;
  }

  #node(cursor: CellCursor, node: number): number {
    const a = cursor.point((node / cursor.size) | 0);
    const b = cursor.point(node % cursor.size);
    if (a === b) return this.#keptPoint(a);
    const edge = this.#edges.idOf(a, b);
    if (edge === this.#edgeNumbers.length)
      this.#edgeNumbers.push(this.#newPoint(Math.min(a, b), Math.max(a, b)));
    return this.#edgeNumbers.values[edge] - 1;
  }

  /** Pixels and voxels become quads and hexahedra, which need not lie along the axes. */
  addWhole(cursor: CellCursor, cell: number): void {
    const { ids, start, size, type } = cursor;
    const { connectivity } = this.cells;
    const aligned = type === VOXEL || type === PIXEL;
    const target = connectivity.reserve(size);
    const first = connectivity.length;
    for (let corner = 0; corner < size; corner++) {
      target[first + corner] = this.#keptPoint(ids[start + (aligned ? swapAligned(corner) : corner)]);
    }
    connectivity.length += size;
    if (type === POLYHEDRON) {
      for (const face of cursor.faces()) {
        for (const corner of face) this.#faces.add(target[first + corner]);
        this.#faces.end(this.cells.length);
      }
    }
    this.cells.end(cell, aligned ? (type === VOXEL ? HEXAHEDRON : QUAD) : type);
  }

  addRemainder(cursor: CellCursor, cell: number, { pieces, centroids }: Remainder): void {
    const firstCentroid = this.centroids.length;
    for (const nodes of centroids) {
      for (const node of nodes) this.centroids.add(this.#node(cursor, node));
      this.centroids.end(cell);
    }
    for (const { type, nodes, faces = [] } of pieces) {
      for (const face of faces) {
        for (const node of face) this.#faces.add(this.#node(cursor, node));
        this.#faces.end(this.cells.length);
      }
      for (const node of nodes) this.cells.add(node < 0 ? node - firstCentroid : this.#node(cursor, node));
      this.cells.end(cell, type);
    }
  }

  /** Gives centroids their ids, now that the other points are counted. They occur from `start` on in the connectivity. */
  numberCentroids(start: number): void {
    const { values, length } = this.cells.connectivity;
    const first = this.ends.length >> 1;
    for (let at = start; at < length; at++) if (values[at] < 0) values[at] = first + ~values[at];
  }

  polyhedronFaces(): PolyhedronFaces | undefined {
    return polyhedronFaces(this.#faces.finish(), this.cells.length, this.#memory);
  }
}
