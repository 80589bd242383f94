import { PIXEL } from "../../data/cell-types.ts";
import { type Dataset, isStructured } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { type BuiltCells, CellList } from "../../kernels/cells/cell-list.ts";
import { LINEAR_DIMENSIONS, swapAligned } from "../../kernels/cells/cell-shapes.ts";
import { linearCells } from "../../kernels/cells/linear-cells.ts";
import { woundOneWay } from "../../kernels/pieces/shared-winding.ts";
import { partsOf, withoutGhosts } from "../../kernels/surface/parts.ts";
import { facesOf } from "../../kernels/surface/triangles.ts";
import type { Ranks } from "../../parallel/statistics.ts";

export interface Sheets {
  /** The dataset that the faces refer to. It starts with the input's points, and has all of its arrays. */
  readonly grid: Dataset;
  readonly faces: BuiltCells;
  /** The input cell that each cell of `grid` came from, if they differ. */
  readonly parents?: Int32Array;
}

function flatCells(grid: Dataset, memory: Memory): BuiltCells {
  const cursor = new CellCursor(grid);
  const faces = new CellList(memory);
  let hasSolids = false;
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, size } = cursor.moveTo(cell);
    hasSolids ||= LINEAR_DIMENSIONS[type] === 3;
    if (hasSolids && isStructured(grid)) break;
    if (LINEAR_DIMENSIONS[type] !== 2) continue;
    for (let corner = 0; corner < size; corner++)
      faces.add(cursor.point(type === PIXEL ? swapAligned(corner) : corner));
    faces.end(cell);
  }
  if (hasSolids && faces.length === 0) {
    throw new CatalyzeError("It needs a surface, but its input is a volume.", {
      remedy: "Put Slice or ExtractSurface before it.",
    });
  }
  return withoutGhosts(faces.finish(), grid, BLANKED_CELL, memory);
}

/** The two-dimensional cells of any dataset as polygons, with each connected patch wound one way. Collective. */
export function sheetsOf(data: Dataset, ranks: Ranks): Sheets {
  const { grid, sources: parents } = data.kind === "polydata" ? { grid: data } : linearCells(data, ranks);
  const faces = grid.kind === "polydata" ? facesOf(partsOf(grid, ranks), ranks) : flatCells(grid, ranks);
  return { grid, faces: woundOneWay(grid, faces, ranks), parents };
}
