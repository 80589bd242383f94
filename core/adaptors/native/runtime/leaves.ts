// Builds one dataset or table, without its fields, from the arrays that the simulation gave for it.
import type { DataArray, TypedArray } from "../../../data/array.ts";
import { CELL_SIZES } from "../../../data/cell-types.ts";
import { checkGrid } from "../../../data/check.ts";
import type { Leaf } from "../../../data/dataset.ts";
import { GHOST_ARRAY } from "../../../data/ghosts.ts";
import { curvilinearGrid, image, rectilinearGrid, table } from "../../../data/grids.ts";
import { type CellsInput, polyData, unstructuredGrid } from "../../../data/meshes.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import type { GridCall, LeafKind } from "./calls.ts";

/** A grid's arrays, by the names of the library's constants. It notes which of them the grid has taken. */
class Parts {
  readonly #left: Map<string, DataArray>;

  constructor(arrays: ReadonlyMap<string, DataArray>) {
    this.#left = new Map(arrays);
  }

  optional(part: string): DataArray | undefined {
    const array = this.#left.get(part);
    this.#left.delete(part);
    return array;
  }

  required(part: string): DataArray {
    const array = this.optional(part);
    if (array) return array;
    throw new CatalyzeError(`The grid has no CATALYZE_${part}.`, {
      remedy: "Give it with catalyze_grid_array.",
    });
  }

  refuseRest(kind: LeafKind): void {
    for (const part of this.#left.keys()) {
      throw new CatalyzeError(`This ${kind} grid has no use for CATALYZE_${part}.`, {
        remedy: "Leave it out, or check the grid's kind and its type of cell.",
      });
    }
  }
}

/** The library makes all arrays of indices contiguous. */
const indices = (array: DataArray): TypedArray => array.buffers[0] as TypedArray;

/** Without offsets, each tuple is a cell. */
function cellsOf(connectivity: DataArray, offsets: DataArray | undefined): CellsInput {
  return {
    connectivity: indices(connectivity),
    offsets: offsets && indices(offsets),
    size: connectivity.components,
  };
}

function ghostsOf(parts: Parts) {
  return {
    pointData: { [GHOST_ARRAY]: parts.optional("POINT_GHOSTS") },
    cellData: { [GHOST_ARRAY]: parts.optional("CELL_GHOSTS") },
  };
}

function uniformTypes(type: number, { connectivity, offsets, size = 1 }: CellsInput): Uint8Array {
  if (offsets) return new Uint8Array(Math.max(0, offsets.length - 1)).fill(type);
  const points = CELL_SIZES[type] || (size > 1 || connectivity.length === 0 ? size : 0);
  if (points) return new Uint8Array(Math.floor(connectivity.length / points)).fill(type);
  throw new CatalyzeError(`Cells of type ${type} have no fixed number of points.`, {
    remedy: "Give CATALYZE_OFFSETS, or a table with one tuple for each cell.",
  });
}

/** Those of a table of cells whose one type does not fix their number of points, such as Lagrange cells of one order. */
function tableOffsets(
  type: number | undefined,
  { connectivity, size = 1 }: CellsInput,
): Int32Array | undefined {
  if (!type || CELL_SIZES[type]) return undefined;
  return Int32Array.from({ length: connectivity.length / size + 1 }, (_, cell) => cell * size);
}

function mesh({ cellType, firstIndex }: GridCall, parts: Parts): Leaf {
  const cells = cellsOf(parts.required("CONNECTIVITY"), parts.optional("OFFSETS"));
  const faces = parts.optional("FACES");
  return unstructuredGrid({
    connectivity: cells.connectivity,
    offsets: cells.offsets ?? tableOffsets(cellType, cells),
    ...ghostsOf(parts),
    firstIndex,
    points: parts.required("POINTS"),
    types: cellType ? uniformTypes(cellType, cells) : indices(parts.required("TYPES")),
    faces: faces && {
      ...cellsOf(faces, parts.optional("FACE_OFFSETS")),
      cellOffsets: indices(parts.required("CELL_FACE_OFFSETS")),
    },
  });
}

function polygons({ firstIndex }: GridCall, parts: Parts): Leaf {
  const [verts, lines, polys, strips] = ["VERT", "LINE", "POLY", "STRIP"].map((part) => {
    const connectivity = parts.optional(`${part}S`);
    return connectivity && cellsOf(connectivity, parts.optional(`${part}_OFFSETS`));
  });
  return polyData({
    ...ghostsOf(parts),
    firstIndex,
    points: parts.required("POINTS"),
    verts,
    lines,
    polys,
    strips,
  });
}

const BUILDERS: Record<LeafKind, (grid: GridCall, parts: Parts) => Leaf> = {
  image: ({ extent, wholeExtent, origin, spacing, direction }, parts) =>
    image({ extent, wholeExtent, origin, spacing, direction, ...ghostsOf(parts) }),
  rectilinear: ({ extent, wholeExtent }, parts) =>
    rectilinearGrid({
      extent,
      wholeExtent,
      ...ghostsOf(parts),
      x: parts.required("X"),
      y: parts.optional("Y"),
      z: parts.optional("Z"),
    }),
  curvilinear: ({ extent, wholeExtent }, parts) =>
    curvilinearGrid({ extent, wholeExtent, ...ghostsOf(parts), points: parts.required("POINTS") }),
  unstructured: mesh,
  polydata: polygons,
  table: () => table({}),
};

/** A grid is given once for many steps, so every index of it is checked. */
export function buildLeaf(kind: LeafKind, grid: GridCall, arrays: ReadonlyMap<string, DataArray>): Leaf {
  const parts = new Parts(arrays);
  const leaf = BUILDERS[kind](grid, parts);
  parts.refuseRest(kind);
  checkGrid(leaf, true);
  return leaf;
}
