// Gradients of point values, from the shape functions of the cells.

import type { Floats } from "../../data/array.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, HIDDEN_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { inChunks } from "../chunks/in-chunks.ts";
import { Element } from "../elements/element.ts";
import type { HighOrderMapping } from "../elements/high-order-mapping.ts";
import { CHUNK_POINTS, clearSums, divideSums } from "./corner-gradients.kernel.ts";
import { addCornerGradients, type Sums } from "./corner-gradients.ts";
import type { Differencing } from "./differences.ts";

/** Writes the gradient of each component at the place where the element was last differentiated. */
export function gradientIn(element: Element, values: Floats, components: number, result: Float64Array): void {
  const { ids, size, gradients } = element;
  for (let component = 0; component < components; component++) {
    // The weights' gradients add up to nothing, so leaving out the first value only saves digits.
    const base = values[ids[0] * components + component];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let node = 1; node < size; node++) {
      const value = values[ids[node] * components + component] - base;
      x += value * gradients[3 * node];
      y += value * gradients[3 * node + 1];
      z += value * gradients[3 * node + 2];
    }
    result[3 * component] = x;
    result[3 * component + 1] = y;
    result[3 * component + 2] = z;
  }
}

/** The gradient at each cell's centre. That of an empty or flat cell is zero. */
export function gradientsAtCenters(
  data: Dataset,
  { values, components, gradients }: Differencing,
  memory: Memory,
): void {
  const element = new Element(data, memory);
  const result = new Float64Array(3 * components);
  for (let cell = 0, to = 0; cell < element.cursor.count; cell++) {
    if (element.moveToMiddle(cell).size > 0 && element.differentiateAtCenter())
      gradientIn(element, values, components, result);
    else result.fill(0);
    for (let at = 0; at < result.length; at++) gradients[to++] = result[at];
  }
}

export interface Averaging {
  /** Cells of a lower dimension do not count. */
  readonly leastDimension: number;
  /** At each point, only the cells of the greatest dimension there count. */
  readonly byPatch: boolean;
  /** Takes each cell's gradient at its centre, and not at the point itself. */
  readonly fromCenters: boolean;
}

/** The share of the cells that are still pending. All that came before were solids. */
function addPending(data: Dataset, sums: Sums, averaging: Averaging, memory: Memory): void {
  const { values, components, gradients, uses, pending } = sums;
  const { leastDimension, byPatch, fromCenters } = averaging;
  const element = new Element(data, memory);
  const dimensions = byPatch ? memory.empty(Uint8Array, uses.length) : undefined;
  for (let point = 0; dimensions && point < uses.length; point++) dimensions[point] = uses[point] > 0 ? 3 : 0;
  const result = new Float64Array(3 * components);
  const width = result.length;

  function add(point: number): void {
    if (dimensions && dimensions[point] !== element.dimension) {
      if (dimensions[point] > element.dimension) return;
      dimensions[point] = element.dimension;
      uses[point] = 0;
      gradients.fill(0, point * width, (point + 1) * width);
    }
    uses[point]++;
    for (let at = 0; at < width; at++) gradients[point * width + at] += result[at];
  }

  let atNodes = new Float64Array(0);
  function addHighOrder(mapping: HighOrderMapping): void {
    onlyFor({ feature: "HighOrderCells" });
    const { ids, size } = element;
    if (!element.differentiateAtCenter()) return;
    gradientIn(element, values, components, result);
    if (atNodes.length < size * width) atNodes = new Float64Array(size * width);
    mapping.gradientsAtNodes(ids, values, result, atNodes);
    for (let node = 0; node < size; node++) {
      for (let at = 0; at < width; at++) result[at] = atNodes[node * width + at];
      add(ids[node]);
    }
  }

  for (let cell = 0; cell < pending.length; cell++) {
    if (pending[cell] === 0) continue;
    for (let part = 0; part === 0 || part < element.parts; part++) {
      const { dimension, shape, ids, size } = element.moveTo(cell, part);
      const varies = !fromCenters && shape && !shape.affine;
      if (varies && element.highOrder) {
        if (dimension >= leastDimension) addHighOrder(element.highOrder);
        continue;
      }
      for (let node = pending[cell] - 1; dimension >= leastDimension && node < size; node++) {
        if (varies || node === 0) {
          if (!(varies ? element.differentiateAtNode(node) : element.differentiateAtCenter())) break;
          gradientIn(element, values, components, result);
        }
        add(ids[node]);
      }
    }
  }
}

/** Gives each point the mean of the gradients that its cells have there, and returns how many cells those are. */
export function gradientsAtPoints(
  data: Dataset,
  task: Differencing,
  averaging: Averaging,
  context: LeafContext,
): Int32Array {
  const points = pointCount(data);
  const uses = context.zeros(Int32Array, points, true);
  const pending = context.empty(Uint8Array, cellCount(data), true).fill(1);
  const ghosts = ghostsOf(data, "CELLS", context);
  for (let cell = 0; ghosts && cell < pending.length; cell++)
    if (ghosts[cell] & HIDDEN_CELL) pending[cell] = 0;
  const sums = { ...task, uses, pending };
  const job = { gradients: task.gradients, width: 3 * task.components, uses, points };
  const chunks = Math.ceil(points / CHUNK_POINTS);
  inChunks({ clearSums }, job, chunks, context);
  const isLeft =
    data.kind !== "unstructured" || addCornerGradients(data, sums, averaging.fromCenters, context);
  if (isLeft) addPending(data, sums, averaging, context);
  inChunks({ divideSums }, job, chunks, context);
  return uses;
}
