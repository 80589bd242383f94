import { pointCount } from "../../data/counts.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import type { BuiltCells } from "../../kernels/cells/cell-list.ts";
import { filterCells, joinParts, partsOf, withParts } from "../../kernels/surface/parts.ts";
import { properTriangles } from "../../kernels/surface/triangles.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { integer } from "../../pipeline/property-types.ts";
import { joinSegments, joinTriangles } from "./strips.ts";

/**
 * Joins triangles into strips and line segments into poly-lines, which take less room. Other cells stay as they are.
 * Cell data is dropped, since one strip stands for many cells. A strip ends where its rank's piece does.
 */
export const TriangleStrips = defineFilter({
  name: "TriangleStrips",
  memory: "copy",
  accepts: ["polydata"],
  produces: "polydata",
  properties: {
    /** The most triangles in a strip, and the most segments in a poly-line. */
    maximumLength: integer(1000, { min: 4, max: 100_000 }),
  },
  execute(input, { maximumLength }, context) {
    const { verts, lines, polys, strips } = partsOf(input, context, UNOWNED_CELL);
    function bySize(cells: BuiltCells, size: number): BuiltCells[] {
      const fits = (cell: number): boolean => cells.offsets[cell + 1] - cells.offsets[cell] === size;
      return [filterCells(cells, fits, context), filterCells(cells, (cell) => !fits(cell), context)];
    }
    const [segments, polyLines] = bySize(lines, 2);
    const [triangles, polygons] = bySize(polys, 3);
    const count = pointCount(input);
    const newLines = joinSegments(segments, count, maximumLength, context);
    const newStrips = joinTriangles(properTriangles(triangles, context), count, maximumLength, context);
    const parts = {
      verts,
      lines: joinParts(polyLines, newLines, context),
      polys: polygons,
      strips: joinParts(strips, newStrips, context),
    };
    return withParts({ ...input, cellData: [] }, parts, context);
  },
});
