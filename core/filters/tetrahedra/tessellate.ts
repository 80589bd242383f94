import type { UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError, quoteAll } from "../../diagnostics/problem.ts";
import { pickArrays, pickTuples } from "../../kernels/arrays/transfer.ts";
import { compactPoints, everyId } from "../../kernels/ids/id-lists.ts";
import { withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { weld } from "../../kernels/meshes/weld.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";
import { boolean, integer, list, number } from "../../pipeline/property-types.ts";
import { MAX_SUBDIVISIONS } from "./refinement/bisection.ts";
import { tessellate } from "./refinement/tessellate.ts";

/** Keeps the points that cells use: each once if they are `shared`, and otherwise once for each use. */
function onUsedPoints(grid: UnstructuredGrid, shared: boolean, memory: Memory): UnstructuredGrid {
  const { offsets, connectivity } = grid.cells;
  const pointIds = shared ? compactPoints([connectivity], grid.points.tuples, memory) : connectivity;
  if (shared && pointIds.length === grid.points.tuples) return grid;
  return {
    ...grid,
    points: pickTuples(grid.points, pointIds, memory),
    cells: { offsets, connectivity: shared ? connectivity : everyId(connectivity.length, memory) },
    pointData: pickArrays(grid.pointData, pointIds, memory),
  };
}

/**
 * Turns curved cells into tetrahedra, triangles and lines that follow them, finer where they bend more. An edge is
 * halved while its middle is too far from the cell's own shape or fields, and the pieces meet face to face.
 * Polygons, polyhedra, concave cells and cells that name a point twice count as straight. A block may give up to 50 million cells.
 *
 * @lacks ResetFieldCriteria
 */
export const Tessellate = defineFilter({
  name: "Tessellate",
  memory: "copy",
  produces: "unstructured",
  properties: {
    /** With 2, each solid gives its faces. With 1, each solid and each face gives its edges. */
    outputDimension: integer(3, { min: 1, max: 3 }),
    /** How far the middle of an edge may lie from the curved cell, as a distance. */
    chordError: number(0.001, { min: 0 }),
    /** For each point array in the input's order, how far off it may be in the middle of an edge. 0 sets no limit. */
    fieldError: list(number(), []),
    /** How often an edge between two nodes may be halved. */
    maximumNumberOfSubdivisions: integer(3, { min: 0, max: MAX_SUBDIVISIONS }),
    /** Makes one point of those that coincide. Otherwise each new cell has points of its own. */
    mergePoints: boolean(true),
    ...SUBDIVISION,
  },
  needs: needsOfLevel,
  // An array is known by its position, so none may be left out.
  reads: ({ fieldError }) => (fieldError.some((error) => error > 0) ? "all" : []),
  execute(input, { outputDimension: dimension, chordError, fieldError, mergePoints, ...limits }, context) {
    const names = input.pointData.map(({ name }) => name);
    const last = fieldError.findLastIndex((error) => error > 0);
    if (last >= names.length) {
      throw new CatalyzeError(`"fieldError" limits point array number ${last + 1}, and there is none.`, {
        remedy: `Give one value for each point array: ${quoteAll(names)}.`,
        missingArray: true,
      });
    }
    const data = withoutCells(input, dimension === 3 ? BLANKED_CELL : UNOWNED_CELL, context);
    const rounds = limits.maximumNumberOfSubdivisions;
    const simplices = tessellate(
      data,
      { dimension, chordError, fieldErrors: fieldError, rounds, divisions: context.divisions },
      context,
    );
    const grid = onUsedPoints(simplices, mergePoints, context);
    return mergePoints ? weld(grid, 0, context) : grid;
  },
});
