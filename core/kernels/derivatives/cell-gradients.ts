// Gradients of point values, from the shape functions of the cells.
import type { Floats } from "../../data/array.ts";
import { HEXAHEDRON, VOXEL } from "../../data/cell-types.ts";
import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, HIDDEN_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { swapAligned } from "../cells/cell-shapes.ts";
import { Element } from "../elements/element.ts";
import { FLATTEST } from "../math/frame.ts";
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

/**
 * The same at a corner of a hexahedron or a voxel, where only the three edges that meet there count.
 * False for any other cell, and if those edges lie in a plane.
 */
function gradientAtCorner(
  { type, ids, xyz }: Element,
  node: number,
  task: Differencing,
  result: Float64Array,
): boolean {
  if (type !== HEXAHEDRON && type !== VOXEL) return false;
  const a = node ^ 1;
  const b = type === VOXEL ? node ^ 2 : swapAligned(swapAligned(node) ^ 2);
  const c = node ^ 4;
  const ux = xyz[3 * a] - xyz[3 * node];
  const uy = xyz[3 * a + 1] - xyz[3 * node + 1];
  const uz = xyz[3 * a + 2] - xyz[3 * node + 2];
  const vx = xyz[3 * b] - xyz[3 * node];
  const vy = xyz[3 * b + 1] - xyz[3 * node + 1];
  const vz = xyz[3 * b + 2] - xyz[3 * node + 2];
  const wx = xyz[3 * c] - xyz[3 * node];
  const wy = xyz[3 * c + 1] - xyz[3 * node + 1];
  const wz = xyz[3 * c + 2] - xyz[3 * node + 2];
  const volume = ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
  const squares =
    (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz) * (wx * wx + wy * wy + wz * wz);
  if (!(volume * volume > FLATTEST * FLATTEST * squares)) return false;
  const scale = 1 / volume;
  const { values, components } = task;
  for (let component = 0; component < components; component++) {
    const base = values[ids[node] * components + component];
    const u = (values[ids[a] * components + component] - base) * scale;
    const v = (values[ids[b] * components + component] - base) * scale;
    const w = (values[ids[c] * components + component] - base) * scale;
    result[3 * component] = u * (vy * wz - vz * wy) + v * (wy * uz - wz * uy) + w * (uy * vz - uz * vy);
    result[3 * component + 1] = u * (vz * wx - vx * wz) + v * (wz * ux - wx * uz) + w * (uz * vx - ux * vz);
    result[3 * component + 2] = u * (vx * wy - vy * wx) + v * (wx * uy - wy * ux) + w * (ux * vy - uy * vx);
  }
  return true;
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

/** Gives each point the mean of the gradients that its cells have there, and returns how many cells those are. */
export function gradientsAtPoints(
  data: Dataset,
  task: Differencing,
  averaging: Averaging,
  memory: Memory,
): Int32Array {
  const { values, components, gradients } = task;
  const { leastDimension, byPatch, fromCenters } = averaging;
  const element = new Element(data, memory);
  const ghosts = ghostsOf(data, "CELLS", memory);
  const uses = memory.zeros(Int32Array, pointCount(data));
  const dimensions = byPatch ? memory.zeros(Uint8Array, uses.length) : undefined;
  const result = new Float64Array(3 * components);
  const width = result.length;
  gradients.fill(0);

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

  for (let cell = 0; cell < element.cursor.count; cell++) {
    if (ghosts && ghosts[cell] & HIDDEN_CELL) continue;
    for (let part = 0; part === 0 || part < element.parts; part++) {
      const { dimension, shape, ids, size } = element.moveTo(cell, part);
      const varies = !fromCenters && shape && !shape.affine;
      for (let node = 0; dimension >= leastDimension && node < size; node++) {
        if (varies ? !gradientAtCorner(element, node, task, result) : node === 0) {
          if (!(varies ? element.differentiateAtNode(node) : element.differentiateAtCenter())) break;
          gradientIn(element, values, components, result);
        }
        add(ids[node]);
      }
    }
  }
  for (let point = 0; point < uses.length; point++)
    for (let at = point * width; uses[point] > 1 && at < (point + 1) * width; at++)
      gradients[at] /= uses[point];
  return uses;
}
