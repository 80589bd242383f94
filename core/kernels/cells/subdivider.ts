import type { Floats } from "../../data/array.ts";
import * as types from "../../data/cell-types.ts";
import { checkIndices } from "../../data/check-indices.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { isHighOrder, isPolytope, QUADRATIC_POLYGON } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellBases } from "../bases/cell-bases.ts";
import { type Shape, shapeOf } from "../bases/shapes.ts";
import { Frame } from "../math/frame.ts";
import { CellCursor } from "./cell-cursor.ts";
import type { CellList } from "./cell-list.ts";
import { type Faces, LINEAR_DIMENSIONS, unsupportedCell } from "./cell-shapes.ts";
import { type Patterns, patternsOf } from "./patch-patterns.ts";
import { NO_EDGE, type Patch, PatchPoints } from "./patch-points.ts";
import { cornerCountOf, withHulls } from "./polytopes.ts";
import { outwardFaces } from "./wind-faces.ts";

/** By their number of corners. */
const SIMPLE_TYPES = [types.EMPTY_CELL, types.VERTEX, types.LINE, types.TRIANGLE, types.QUAD];

/**
 * Divides the cells of a grid, or their faces, into linear ones with the same number of steps along every edge.
 * A polygon stays one cell, with more points on its edges. So does a face of a polyhedron that has more than four.
 */
export class Subdivider {
  readonly cursor: CellCursor;
  readonly points: PatchPoints;
  /** -1 for a cell without points. */
  dimension = -1;
  /** The corners of each face of a solid, counter-clockwise from outside, or those of a flat cell. */
  rings: Faces = [];
  /** Absent in a cell without shape functions. */
  shape?: Shape;
  /** Those of all points, if the cell is rational. */
  weights?: Floats;
  #patterns?: Patterns;
  #cell = 0;
  readonly #bases: CellBases;
  readonly #xyz: Floats;
  readonly #divisions: number;
  readonly #frame = new Frame();

  constructor(grid: UnstructuredGrid, divisions: number, memory: Memory) {
    checkIndices(grid);
    this.cursor = new CellCursor(withHulls(grid, memory));
    this.#bases = new CellBases(grid, memory);
    this.#xyz = pointsOf(grid, memory);
    this.#divisions = divisions;
    this.points = new PatchPoints(this.#xyz, divisions, memory);
  }

  moveTo(cell: number): this {
    const { cursor } = this;
    const { type, size } = cursor.moveTo(cell);
    const curved = size > 0 && isHighOrder(type) && !isPolytope(type) ? this.#bases.shapeOf(cell) : undefined;
    const shape = curved ?? shapeOf(type);
    this.#cell = cell;
    this.shape = shape;
    this.weights = curved?.isBezier ? this.#bases.weights : undefined;
    this.#patterns =
      shape && patternsOf(shape, this.#divisions, shape.dimension === 3 && this.#isMirrored(shape));
    this.dimension = shape?.dimension ?? (type === QUADRATIC_POLYGON ? 2 : LINEAR_DIMENSIONS[type]);
    if (this.dimension < 0 && type !== types.EMPTY_CELL && !isHighOrder(type)) throw unsupportedCell(type);
    if (size === 0) this.dimension = -1;
    this.rings = this.#patterns?.rings ?? this.#plainRings();
    return this;
  }

  #isMirrored({ size, atCenter: { slopes } }: Shape): boolean {
    const { tangents } = this.#frame;
    const { ids, start } = this.cursor;
    const xyz = this.#xyz;
    tangents.fill(0);
    for (let node = 1; node < size; node++) {
      for (let axis = 0; axis < 3; axis++) {
        const position = xyz[3 * ids[start + node] + axis] - xyz[3 * ids[start] + axis];
        tangents[axis] += position * slopes[3 * node];
        tangents[3 + axis] += position * slopes[3 * node + 1];
        tangents[6 + axis] += position * slopes[3 * node + 2];
      }
    }
    this.#frame.span(3);
    return this.#frame.measure < 0;
  }

  #plainRings(): Faces {
    const { cursor, dimension } = this;
    if (dimension === 3) return outwardFaces(cursor, this.#xyz);
    if (dimension < 2) return [];
    if (cursor.type !== types.TRIANGLE_STRIP)
      return [Array.from({ length: cornerCountOf(cursor, this.#cell) }, (_, corner) => corner)];
    // Every other triangle of a strip is wound the other way.
    return Array.from({ length: Math.max(0, cursor.size - 2) }, (_, at) => [
      at + (at & 1),
      at + 1 - (at & 1),
      at + 2,
    ]);
  }

  /** A cell of some of the points of one without shape functions. */
  #plainPatch(nodes: readonly number[], type = SIMPLE_TYPES[nodes.length]): Patch {
    const pattern = patternsOf(shapeOf(type) as Shape, this.#divisions).body();
    return { pattern, ids: Int32Array.from(nodes, (node) => this.cursor.point(node)), start: 0 };
  }

  /** The whole of a cell that has shape functions. */
  body(): Patch | undefined {
    const { ids, start } = this.cursor;
    return this.#patterns && { pattern: this.#patterns.body(), ids, start, weights: this.weights };
  }

  /** Nothing for a face that has no lattice. */
  #facePatch(face: number): Patch | undefined {
    const { ids, start, type } = this.cursor;
    if (this.#patterns) return { pattern: this.#patterns.face(face), ids, start, weights: this.weights };
    const { length } = this.rings[face];
    const hasLattice = length === 3 ? type !== QUADRATIC_POLYGON : length === 4 && this.dimension === 3;
    return hasLattice ? this.#plainPatch(this.rings[face]) : undefined;
  }

  /** Patches whose edges go around a face. */
  #rimPatches(face: number): Patch[] {
    const whole = this.#facePatch(face);
    if (whole) return [whole];
    const ring = this.rings[face];
    return ring.map((corner, at) => {
      const ends = [corner, ring[(at + 1) % ring.length]];
      if (this.cursor.type !== QUADRATIC_POLYGON) return this.#plainPatch(ends);
      return this.#plainPatch([...ends, ring.length + corner], types.QUADRATIC_EDGE);
    });
  }

  /** The distinct edges of a face, by numbers that the cell on its other side has too. */
  edgesOf(face: number): number[] {
    const edges: number[] = [];
    for (const patch of this.#rimPatches(face)) {
      for (const each of patch.pattern.edges) {
        const edge = this.points.edgeOf(patch, each);
        if (edge !== NO_EDGE && !edges.includes(edge)) edges.push(edge);
      }
    }
    return edges;
  }

  /** Returns the point of each place of the patch's lattice, until the next call. */
  addPatch(patch: Patch, list: CellList, source: number): Int32Array {
    const { types: cellTypes, connectivity } = patch.pattern;
    const points = this.points.pointsOf(patch);
    for (let cell = 0, at = 0; cell < cellTypes.length; cell++) {
      const size = types.CELL_SIZES[cellTypes[cell]];
      const target = list.connectivity.reserve(size);
      for (const end = at + size; at < end; at++)
        target[list.connectivity.length++] = points[connectivity[at]];
      list.end(source, cellTypes[cell]);
    }
    return points;
  }

  /** Adds a face as one polygon, which follows its edges. */
  addRim(face: number, list: CellList, source: number): void {
    for (const patch of this.#rimPatches(face)) {
      const points = this.points.pointsOf(patch, true);
      for (const edge of patch.pattern.edges) {
        list.add(patch.ids[patch.start + edge.from]);
        for (const place of edge.points) list.add(points[place]);
      }
    }
    list.end(source, types.POLYGON);
  }

  addFace(face: number, list: CellList, source: number): void {
    const patch = this.#facePatch(face);
    if (patch) this.addPatch(patch, list, source);
    else this.addRim(face, list, source);
  }

  /** Adds the parts of any cell but a solid without shape functions. */
  addCell(list: CellList): void {
    const { dimension, cursor } = this;
    const body = this.body();
    if (body) this.addPatch(body, list, this.#cell);
    else if (dimension === 2) for (const face of this.rings.keys()) this.addFace(face, list, this.#cell);
    else {
      for (let link = 0; dimension >= 0 && link + dimension < cursor.size; link++)
        this.addPatch(this.#plainPatch([link, link + 1].slice(0, dimension + 1)), list, this.#cell);
    }
  }
}
