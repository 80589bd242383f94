import { type DataArray, dataArray } from "../../data/array.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { extendTuples, pickArrays } from "../arrays/transfer.ts";
import { SIMPLEX_TYPES } from "../bases/shapes.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { CellList } from "../cells/cell-list.ts";
import type { Faces } from "../cells/cell-shapes.ts";
import { LINEAR_DIMENSIONS, SOLID_FACES } from "../cells/cell-shapes.ts";
import { linearCells } from "../cells/linear-cells.ts";
import { withoutCells } from "../meshes/extract-cells.ts";
import { carve, type Filling, MOST_TRIANGLES } from "./carve.ts";
import { CellPoints } from "./cell-points.ts";
import { Simplices, SLIVER } from "./simplices.ts";

/** A solid has a tetrahedron under each triangle of its faces, but for the faces around the corner that it is pulled from. */
function mostTetrahedra(faces: Faces): number {
  const under = (apex: number): number =>
    faces.reduce((count, face) => count + (face.includes(apex) ? 0 : face.length - 2), 0);
  return Math.max(0, ...faces.flat().map(under));
}

/** A list with room for the simplices of all cells. Only polyhedra can make it grow. */
function listFor(cursor: CellCursor, memory: Memory): CellList {
  const ofSolids = Int32Array.from(LINEAR_DIMENSIONS, (_, type) => mostTetrahedra(SOLID_FACES[type] ?? []));
  let simplices = 0;
  let corners = 0;
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, size } = cursor.moveTo(cell);
    const count = ofSolids[type] || Math.max(0, size - LINEAR_DIMENSIONS[type]);
    simplices += count;
    corners += count * (LINEAR_DIMENSIONS[type] + 1);
  }
  return new CellList(memory, simplices, corners);
}

/** The triangles under which a centre's cones stand, counter-clockwise from outside. */
function basesOf({ corners, length }: Simplices): number[][] {
  return Array.from({ length: length / 4 }, (_, cone) => corners.slice(4 * cone, 4 * cone + 3).reverse());
}

/** So many solids are tried in vain. After that the mesh is taken to be full of such, and no more time goes into them. */
const MOST_FAILURES = 4;

/** The simplices of the current cell, which may stand on its centre. */
function fillingOf({ corners, length, usesCenter }: Simplices, size: number): Filling {
  return { added: usesCenter ? [new Array(size).fill(1 / size)] : [], corners: corners.slice(0, length) };
}

/**
 * The same data on tetrahedra, triangles, lines and vertices, without its blanked cells. Neighbours split their shared
 * face alike. Points are added only in quadratic cells, and in solids that cannot be split from a corner.
 * All volumes are positive. But a cell that `willCurve` names is split from a corner in any case, if it has a fixed shape.
 */
export function tetrahedralize(
  input: Dataset,
  memory: Memory & Pick<LeafContext, "warn">,
  willCurve?: (cell: number) => boolean,
): UnstructuredGrid {
  const { grid } = linearCells(withoutCells(input, BLANKED_CELL, memory), memory);
  const points = "points" in grid ? grid.points : dataArray("Points", pointsOf(grid, memory), 3);
  const cell = new CellPoints(grid, memory);
  const simplices = new Simplices(cell);
  const cells = listFor(cell.cursor, memory);
  const centers = new CellList(memory);
  const weights: number[] = [];
  // Among the solids whose first tetrahedra were only flat, and among those whose were folded.
  const failures = [0, 0];

  /** For a solid that could not be pulled from a corner. */
  function fill(): Filling {
    const { xyz, size } = cell;
    const [first, wasFolded] = [fillingOf(simplices, size), simplices.isFolded];
    if (!simplices.usesCenter) simplices.split(true);
    if (!(simplices.thinnest <= SLIVER)) return fillingOf(simplices, size);
    const carved =
      failures[Number(wasFolded)] < MOST_FAILURES ? carve(xyz, size, basesOf(simplices)) : undefined;
    if (carved) return carved;
    failures[Number(wasFolded)]++;
    return first;
  }

  for (let source = 0; source < cell.cursor.count; source++) {
    const { ids, size } = cell.moveTo(source);
    const { dimension, usesCenter, thinnest } = simplices.split();
    let { corners, length }: { corners: readonly number[]; length: number } = simplices;
    const firstAdded = points.tuples + centers.length - size;
    if (usesCenter || (size > 4 && thinnest <= SLIVER && !willCurve?.(source))) {
      const filling = fill();
      corners = filling.corners;
      length = corners.length;
      for (const own of filling.added) {
        for (let node = 0; node < size; node++) centers.add(ids[node]);
        centers.end(source);
        weights.push(...own);
      }
    }
    for (let at = 0; at < length; ) {
      for (const end = at + dimension + 1; at < end; at++)
        cells.add(corners[at] < size ? ids[corners[at]] : firstAdded + corners[at]);
      cells.end(source, SIMPLEX_TYPES[dimension]);
    }
  }
  if (failures[1] > 0) {
    memory.warn(
      `Some solids are tangled, or concave with more than ${MOST_TRIANGLES} triangles on their faces. Their tetrahedra overlap, so their volumes add up to too much.`,
      "Measure the cells themselves. MeshQuality finds tangled ones.",
    );
  }

  const { offsets, connectivity, sources } = cells.finish();
  const means = centers.finish();
  const stencils = { offsets: means.offsets, ids: means.connectivity, weights: Float64Array.from(weights) };
  const extend = (array: DataArray): DataArray => extendTuples(array, stencils, memory);
  return {
    kind: "unstructured",
    points: extend(points),
    cells: { offsets, connectivity },
    types: cells.types(),
    pointData: grid.pointData.map(extend),
    cellData: pickArrays(grid.cellData, sources, memory),
    fieldData: grid.fieldData,
  };
}
