// The true normals and integrals of the curved cells among sheets, which their subdivided faces only come close to.
import type { Floats } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { emptyBasis } from "../../kernels/bases/basis.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { Element } from "../../kernels/elements/element.ts";
import { setUnit } from "../../kernels/surface/normals.ts";
import type { Sheets } from "./sheets.ts";

/** Visits each input cell that gave faces once, with -1 if those were turned over and else with 1. */
function eachSheet(
  data: Dataset,
  { grid, faces, parents }: Sheets,
  memory: Memory,
  visit: (element: Element, side: number) => void,
): void {
  const element = new Element(data, memory);
  const cursor = new CellCursor(grid);
  for (let face = 0, last = -1; face < faces.sources.length; face++) {
    const cell = parents?.[faces.sources[face]] ?? faces.sources[face];
    if (cell === last) continue;
    last = cell;
    const { ids, start } = cursor.moveTo(faces.sources[face]);
    const own = faces.connectivity.subarray(faces.offsets[face], faces.offsets[face + 1]);
    visit(element.moveTo(cell), own.every((point, at) => point === ids[start + at]) ? 1 : -1);
  }
}

/** Gives the nodes of curved cells the mean of those cells' normals there, by area. */
export function setNodeNormals(data: Dataset, sheets: Sheets, normals: Float64Array, memory: Memory): void {
  const sums = memory.zeros(Float64Array, normals.length);
  let basis = emptyBasis(0);
  eachSheet(data, sheets, memory, ({ shape, mapping, ids }, side) => {
    if (!shape?.quadratic) return;
    if (basis.values.length < shape.size) basis = emptyBasis(shape.size);
    for (const [node, place] of shape.nodes.entries()) {
      shape.evaluate(Float64Array.from(place), basis);
      if (!mapping.frameAt(basis)) mapping.frameAt(shape.atCenter);
      for (let axis = 0; axis < 3; axis++)
        sums[3 * ids[node] + axis] += side * mapping.frame.tangents[6 + axis];
    }
  });
  for (let at = 0; at < sums.length; at += 3)
    if (sums[at] || sums[at + 1] || sums[at + 2]) setUnit(normals, at, sums[at], sums[at + 1], sums[at + 2]);
}

export interface SheetIntegrals {
  area: number;
  /** Along the normals. */
  flow: number;
  readonly position: number[];
  readonly vector: number[];
}

/** Over the high-order cells that have shape functions. */
export function integrateHighOrder(
  data: Dataset,
  sheets: Sheets,
  vectors: Floats,
  memory: Memory,
): SheetIntegrals {
  const sums: SheetIntegrals = { area: 0, flow: 0, position: [0, 0, 0], vector: [0, 0, 0] };
  eachSheet(data, sheets, memory, ({ highOrder, weights, ids, xyz, size }, side) => {
    if (!highOrder) return;
    sums.area += highOrder.integrate(weights);
    for (let at = 0; at < 3 * size; at++) {
      const node = Math.floor(at / 3);
      sums.position[at % 3] += weights[node] * xyz[at];
      sums.vector[at % 3] += weights[node] * vectors[3 * ids[node] + (at % 3)];
    }
    for (let axis = 0; axis < 3; axis++) {
      highOrder.integrate(weights, axis);
      for (let node = 0; node < size; node++)
        sums.flow += side * weights[node] * vectors[3 * ids[node] + axis];
    }
  });
  return sums;
}
