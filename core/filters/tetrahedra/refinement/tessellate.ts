import { type DataArray, dataArray } from "../../../data/array.ts";
import { TETRA } from "../../../data/cell-types.ts";
import { cellCount } from "../../../data/counts.ts";
import type { Dataset, UnstructuredGrid } from "../../../data/dataset.ts";
import { isSubdivided } from "../../../data/high-order-types.ts";
import type { Memory } from "../../../data/memory.ts";
import { withoutShapeArrays } from "../../../data/shape-arrays.ts";
import { floats, interleaved } from "../../../data/values.ts";
import { extendTuples, pickArrays } from "../../../kernels/arrays/transfer.ts";
import { shapeOf } from "../../../kernels/bases/shapes.ts";
import { CellCursor } from "../../../kernels/cells/cell-cursor.ts";
import { CellList } from "../../../kernels/cells/cell-list.ts";
import { type Faces, SOLID_FACES } from "../../../kernels/cells/cell-shapes.ts";
import { linearCells } from "../../../kernels/cells/linear-cells.ts";
import { subdivisionOf } from "../../../kernels/cells/quadratic-cells.ts";
import { tetrahedralize } from "../../../kernels/elements/tetrahedra.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";
import { onlyFor } from "../../../narrowing/guard.ts";
import type { LeafContext } from "../../../pipeline/context.ts";
import { Bisection } from "./bisection.ts";
import { type Criterion, Midpoints } from "./midpoints.ts";
import { ParentCell } from "./parent-cell.ts";
import { SubdividedCells } from "./subdivided-cells.ts";

export interface Tessellation {
  /** Cells of a higher dimension give their faces or their edges. */
  readonly dimension: number;
  readonly chordError: number;
  /** For each point array in turn. One that is not positive asks for nothing. */
  readonly fieldErrors: readonly number[];
  readonly rounds: number;
  /** Those of the context. */
  readonly divisions?: number;
}

const TRIANGLES = SOLID_FACES[TETRA] ?? [];
/** A triangle has the first three. */
const EDGES = ["01", "12", "20", "03", "13", "23"].map((edge) => Array.from(edge, Number));

/** The faces or edges of some simplices that lie in one of `sides`, each once. */
function boundaryOf(simplices: readonly Int32Array[], dimension: number, sides?: Faces): number[][] {
  const found = simplices
    .flatMap((ids) => {
      const parts = dimension === 2 ? TRIANGLES : EDGES.slice(0, ids.length === 3 ? 3 : 6);
      return parts.map((corners) => corners.map((corner) => ids[corner]));
    })
    .filter((points) => sides?.some((side) => points.every((point) => side.includes(point))) ?? true);
  if (dimension === 2) return found;
  const edges = found.map(([a, b]) => (a < b ? [a, b] : [b, a])).sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  return edges.filter(([a, b], at) => at === 0 || a !== edges[at - 1][0] || b !== edges[at - 1][1]);
}

/** `fieldErrors` go by the places of the input's arrays, of which `grid` lacks those that gave cells their shape. */
function criteriaOf(
  input: Dataset,
  grid: UnstructuredGrid,
  settings: Tessellation,
  memory: Memory,
): Criterion[] {
  const errorOf = (array: DataArray): number =>
    settings.fieldErrors[input.pointData.findIndex(({ name }) => name === array.name)];
  const errors = [settings.chordError, ...grid.pointData.map(errorOf)];
  return [grid.points, ...grid.pointData].flatMap((array, at) =>
    at === 0 || errors[at] > 0
      ? { values: floats(array, memory), components: array.components, error: errors[at] }
      : [],
  );
}

/** Whether some cell's values are not linear on each of its simplices. */
function mayCurve(data: Dataset): boolean {
  const cursor = new CellCursor(data);
  for (let cell = 0, last = -1; cell < cursor.count; cell++) {
    const { type } = cursor.moveTo(cell);
    const shape = type !== last && shapeOf(type);
    if (shape && !shape.affine) return true;
    last = type;
  }
  return false;
}

function subdividedCells(
  data: Dataset,
  { divisions }: Tessellation,
  memory: Memory,
): SubdividedCells | undefined {
  if (!isSubdivided(data, divisions)) return undefined;
  onlyFor({ feature: "HighOrderCells" });
  return new SubdividedCells(data as UnstructuredGrid, memory, divisions);
}

/** Simplices that follow curved cells. They start out between the cells' nodes, and keep all points of the input. */
export function tessellate(data: Dataset, settings: Tessellation, memory: LeafContext): UnstructuredGrid {
  const { dimension, rounds } = settings;
  const subdivided = subdividedCells(data, settings, memory);
  const linear = subdivided?.linear ?? linearCells(data, memory);
  const numbered = [dataArray("", linear.sources ?? everyId(cellCount(data), memory))];
  const scout = subdivided ?? new ParentCell(data, linear, memory);
  function willCurve(cell: number): boolean {
    if (!subdivided && linear.sources && subdivisionOf(scout.cursor.moveTo(linear.sources[cell]).type))
      return true;
    scout.moveTo(linear.sources?.[cell] ?? cell);
    return !!scout.curved;
  }
  const coarse = tetrahedralize({ ...linear.grid, cellData: numbered }, memory, willCurve);
  const parents = interleaved(coarse.cellData[0], memory) as Int32Array;
  if (dimension === 3 && !subdivided && !mayCurve(data))
    return { ...coarse, cellData: pickArrays(data.cellData, parents, memory) };
  const { offsets, connectivity: ids } = coarse.cells;

  const parent = subdivided ?? new ParentCell(data, linear, memory);
  const midpoints = new Midpoints(criteriaOf(data, coarse, settings, memory), 2 * parents.length, memory);
  const pieces = new CellList(memory, parents.length, ids.length);
  const bisection = new Bisection(parent, midpoints, rounds, pieces);
  for (let next = 0; next < parents.length; ) {
    const source = parents[next];
    const size = offsets[next + 1] - offsets[next];
    parent.moveTo(source);
    if (size <= dimension + 1) {
      for (; parents[next] === source; next++) bisection.refine(ids, offsets[next], size, source);
      continue;
    }
    const simplices: Int32Array[] = [];
    for (; parents[next] === source; next++) simplices.push(ids.subarray(offsets[next], offsets[next + 1]));
    for (const points of boundaryOf(simplices, dimension, parent.sides(dimension)))
      bisection.refine(points, 0, points.length, source);
  }

  const { sources, ...cells } = pieces.finish();
  const stencils = midpoints.stencils();
  const extend = (array: DataArray): DataArray => extendTuples(array, stencils, memory);
  return {
    kind: "unstructured",
    points: extend(coarse.points),
    cells,
    types: pieces.types(),
    pointData: coarse.pointData.map(extend),
    cellData: pickArrays(withoutShapeArrays(data.cellData), sources, memory),
    fieldData: data.fieldData,
  };
}
