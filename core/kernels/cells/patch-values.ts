// The values of arrays at the points that subdividing adds.
import { type DataArray, type Floats, withValues } from "../../data/array.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { weightsIn, withoutShapeArrays } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { blend, isDiscrete, pickTuples } from "../arrays/transfer.ts";
import type { Rows } from "./patch-patterns.ts";

/** The numbers of a recipe: which of the `rows`, the row in those, where its nodes start, and the two bits below. */
export const RECIPE = 4;
export const IS_RATIONAL = 1;
/** The point lies inside a solid. */
export const IS_INSIDE = 2;

/** Each added point as a place in a cell. They are numbered on from the grid's own. */
export interface AddedPoints {
  readonly recipes: Int32Array;
  readonly rows: readonly Rows[];
  /** The points of the cells' nodes. */
  readonly nodes: Int32Array;
}

/** Terms are rounded to the last digit of a number this much greater than they are, so that their sum is exact. */
const HEADROOM = 256;

/**
 * One component's value at the place of a row. It does not depend on the order of the nodes, so that cells and pieces
 * agree to the last bit on the faces between them (Demmel and Nguyen, "Fast reproducible floating-point summation",
 * 2013). Where all nodes have the same value, it is that value.
 */
export function valueAt(
  { offsets, nodes, weights }: Rows,
  row: number,
  ids: Int32Array,
  start: number,
  values: Floats,
  components: number,
  component: number,
  rational?: Floats,
): number {
  const first = offsets[row];
  const end = offsets[row + 1];
  let least = Infinity;
  let greatest = -Infinity;
  let heaviest = rational ? 0 : 1;
  for (let at = first; at < end; at++) {
    const point = ids[start + nodes[at]];
    least = Math.min(least, values[point * components + component]);
    greatest = Math.max(greatest, values[point * components + component]);
    if (rational) heaviest = Math.max(heaviest, rational[point]);
  }
  if (least === greatest) return least;
  const shift = HEADROOM * (greatest - least);
  let sum = 0;
  let total = 0;
  for (let at = first; at < end; at++) {
    const point = ids[start + nodes[at]];
    const weight = rational ? weights[at] * (rational[point] / heaviest) : weights[at];
    sum += weight * (values[point * components + component] - least) + shift - shift;
    total += weight + HEADROOM - HEADROOM;
  }
  return least + sum / total;
}

/** For each point, itself, or else the node with the greatest weight there. */
function nearestNodes(pointIds: Int32Array, own: number, added: AddedPoints, memory: Memory): Int32Array {
  const { recipes, rows } = added;
  const nearest = memory.empty(Int32Array, pointIds.length);
  for (let at = 0; at < pointIds.length; at++) {
    nearest[at] = pointIds[at];
    if (pointIds[at] < own) continue;
    const recipe = RECIPE * (pointIds[at] - own);
    const { offsets, nodes, weights } = rows[recipes[recipe]];
    let best = offsets[recipes[recipe + 1]];
    for (let next = best + 1; next < offsets[recipes[recipe + 1] + 1]; next++)
      if (weights[next] > weights[best]) best = next;
    nearest[at] = added.nodes[recipes[recipe + 2] + nodes[best]];
  }
  return nearest;
}

/** Inside a cell, no neighbour has to agree. So each value is a plain sum, over `local`: a cell's values less its first. */
function sumAt({ offsets, nodes, weights }: Rows, row: number, local: Float64Array, shift: number): number {
  let sum = 0;
  for (let at = offsets[row], end = offsets[row + 1]; at < end; at++)
    sum += weights[at] * local[shift + nodes[at]];
  return sum;
}

/** Writes one component after another of a cell's values less its first, each times its weight, and then the weights. */
function gather(
  source: Floats,
  components: number,
  ids: Int32Array,
  local: Float64Array,
  weights?: Floats,
): void {
  const size = ids.length;
  for (let node = 0; node < size; node++) {
    const weight = weights ? weights[ids[node]] : 1;
    for (let component = 0; component < components; component++) {
      const first = source[ids[0] * components + component];
      local[component * size + node] = weight * (source[ids[node] * components + component] - first);
    }
    local[components * size + node] = weight;
  }
}

function fill(
  source: Floats,
  target: Floats,
  pointIds: Int32Array,
  own: number,
  { recipes, rows, nodes }: AddedPoints,
  weights?: Floats,
): void {
  const components = target.length / pointIds.length;
  const local = new Float64Array(Math.max(0, ...rows.map(({ size }) => size)) * (components + 1 || 0));
  let gathered = -1;
  for (let at = 0, to = 0; at < pointIds.length; at++) {
    const point = pointIds[at];
    if (point < own) {
      for (let component = 0; component < components; component++)
        target[to++] = source[point * components + component];
      continue;
    }
    const recipe = RECIPE * (point - own);
    const table = rows[recipes[recipe]];
    const row = recipes[recipe + 1];
    const start = recipes[recipe + 2];
    const rational = recipes[recipe + 3] & IS_RATIONAL ? weights : undefined;
    if (!(recipes[recipe + 3] & IS_INSIDE)) {
      for (let component = 0; component < components; component++)
        target[to++] = valueAt(table, row, nodes, start, source, components, component, rational);
      continue;
    }
    if (gathered !== start)
      gather(source, components, nodes.subarray(start, start + table.size), local, rational);
    gathered = start;
    const total = rational ? sumAt(table, row, local, components * table.size) : 1;
    for (let component = 0; component < components; component++) {
      const first = source[nodes[start] * components + component];
      target[to++] = first + sumAt(table, row, local, component * table.size) / total;
    }
  }
}

/** The positions and the arrays of some of a grid's points and of those that were added. */
export function onAddedPoints(
  grid: UnstructuredGrid,
  added: AddedPoints,
  pointIds: Int32Array,
  memory: Memory,
): Pick<UnstructuredGrid, "points" | "pointData"> {
  const own = grid.points.tuples;
  const stated = weightsIn(grid.pointData);
  const weights = stated && floats(stated, memory);
  let nearest: Int32Array | undefined;
  function carry(array: DataArray): DataArray {
    if (!isDiscrete(array))
      return blend(array, pointIds.length, memory, (source, target) =>
        fill(source, target, pointIds, own, added, weights),
      );
    nearest ??= nearestNodes(pointIds, own, added, memory);
    // An id no longer names one point of the whole, but only the one that it came from.
    const roles = array.roles.map((role) => (role === "globalIds" ? "pedigreeIds" : role));
    return pickTuples({ ...array, roles }, nearest, memory);
  }
  return {
    points: carry(withValues(grid.points, floats(grid.points, memory))),
    pointData: withoutShapeArrays(grid.pointData).map(carry),
  };
}
