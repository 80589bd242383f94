// Cuts the cells for which no table of cases holds: polygons, polyhedra, and concave cells of a fixed shape.
// Their concave faces are cut as triangles, so a rim never leaves the cell, whatever the field is.

import type { Floats } from "../../data/array.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { type Faces, LINEAR_DIMENSIONS } from "../cells/cell-shapes.ts";
import { isDart } from "../cells/form.kernel.ts";
import { outwardFaces } from "../cells/wind-faces.ts";
import { isConcave, trianglesIn, turnOf } from "../geometry/faces.ts";
import { areaVector } from "../geometry/polygon.ts";
import { fixedFaces } from "./cases.ts";
import { bestFan, type CrossedEdge, fanOf, runsOf, type Side, simplicesOf } from "./loops.ts";
import { polygonsWithin, ringsOf, type Segment } from "./rims.ts";
import type { Along } from "./signs.ts";

/** A polygon whose points stray by less than this share of its width lies in a plane. */
const PLANE = 1e-3;

/** A cell's outward faces. Those that `isCrossed` names come in triangles if they are concave. */
export function convexFaces(
  cursor: CellCursor,
  points: Floats,
  isCrossed: (face: readonly number[]) => boolean,
): Faces {
  const isSolid = LINEAR_DIMENSIONS[cursor.type] === 3;
  return (isSolid ? outwardFaces(cursor, points) : fixedFaces(cursor.type, cursor.size)).flatMap((face) => {
    if (face.length < 4 || !isCrossed(face)) return [face];
    const ids = face.map((corner) => cursor.point(corner));
    // A cell of a fixed shape may lie across a quadrilateral, and must come to the same answer.
    const [a, b, c, d] = ids;
    if (!(ids.length === 4 ? isDart(points, a, b, c, d) : isConcave(points, ids))) return [face];
    return trianglesIn(points, ids).map((triangle) => triangle.map((id) => face[ids.indexOf(id)]));
  });
}

/** Numbers the corners of a cell, and then the points in which a level crosses its edges. */
export class RimNodes {
  /** For each node that is on the rim, an edge that it lies on. */
  readonly edges: CrossedEdge[] = [];
  readonly #xyz: number[] = [];
  readonly #known = new Map<number, number>();
  readonly #cursor: CellCursor;
  readonly #along: Along;

  constructor(cursor: CellCursor, points: Floats, along: Along) {
    this.#cursor = cursor;
    this.#along = along;
    for (let at = 0; at < 3 * cursor.size; at++)
      this.#xyz.push(points[3 * cursor.point(Math.floor(at / 3)) + (at % 3)]);
  }

  /** Where the level passes through a corner, all edges that end there have that corner as their node. */
  on(edge: CrossedEdge): number {
    const [a, b] = edge;
    const [cursor, xyz] = [this.#cursor, this.#xyz];
    const key = a * cursor.size + b;
    let node = this.#known.get(key);
    if (node !== undefined) return node;
    const along = this.#along(cursor.point(a), cursor.point(b));
    node = edge[along] ?? xyz.length / 3;
    if (node >= cursor.size)
      xyz.push(
        ...[0, 1, 2].map((axis) => xyz[3 * a + axis] + along * (xyz[3 * b + axis] - xyz[3 * a + axis])),
      );
    this.#known.set(key, node);
    this.edges[node] = edge;
    return node;
  }

  positions(): Float64Array {
    return new Float64Array(this.#xyz);
  }
}

/** Whether a polygon lies in a plane, and whether the triangles from its first corner all face the same way. */
function shapeOf(xyz: Float64Array, ring: readonly number[]): { isPlane: boolean; isFan: boolean } {
  const normal = new Float64Array(3);
  const [hub, ...rim] = ring;
  areaVector(xyz, ring, 0, ring.length, normal);
  const heightOf = (node: number): number =>
    [0, 1, 2].reduce((sum, axis) => sum + normal[axis] * (xyz[3 * node + axis] - xyz[3 * hub + axis]), 0);
  const reach = PLANE * Math.hypot(...normal) ** 1.5;
  return {
    isPlane: rim.every((node) => Math.abs(heightOf(node)) < reach),
    isFan: rim.slice(1).every((node, at) => turnOf(xyz, hub, rim[at], node, normal) > 0),
  };
}

/** `simplicesOf` for an irregular cell. Its triangles face the side below, however the cell is numbered. */
export function cutIrregular(cursor: CellCursor, points: Floats, isAbove: Side, along: Along): CrossedEdge[] {
  const faces = convexFaces(cursor, points, (face) => face.some(isAbove) && !face.every(isAbove));
  if (LINEAR_DIMENSIONS[cursor.type] < 3) return faces.flatMap((face) => simplicesOf([face], 2, isAbove));
  onlyFor("curvilinear", "unstructured");
  const nodes = new RimNodes(cursor, points, along);
  const { edges } = nodes;
  const runs = faces.map((face) => runsOf(face, isAbove));
  const rings = ringsOf(runs.flat().map(({ enter, leave }): Segment => [nodes.on(enter), nodes.on(leave)]));
  const xyz = nodes.positions();
  return polygonsWithin(rings, xyz, (node) => [edges[node][1], edges[node][0]]).flatMap((ring) => {
    const loop = ring.map((node) => edges[node]);
    const { isPlane, isFan } = shapeOf(xyz, ring);
    // A saddle that passes a face twice has no inside to keep to. But no diagonal should lie in that face.
    if (!isPlane && runs.some(({ length }) => length > 1)) return fanOf(bestFan(loop, faces));
    if (isFan) return fanOf(loop);
    return trianglesIn(xyz, ring).flatMap((triangle) => triangle.map((node) => edges[node]));
  });
}
