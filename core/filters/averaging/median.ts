import { type Floats, withValues } from "../../data/array.ts";
import { withArrays } from "../../data/attributes.ts";
import { cellDimensions, pointDimensions } from "../../data/counts.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { ghostsOf, HIDDEN_CELL, HIDDEN_POINT } from "../../data/ghosts.ts";
import { floats } from "../../data/values.ts";
import { blend } from "../../kernels/arrays/transfer.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { anyArray, integer, vector3 } from "../../pipeline/property-types.ts";

const WIDEST_KERNEL = 99;

/** The median of the first `count` values, which it reorders: Hoare's selection, "Algorithm 65: Find" (1961). */
function medianOf(values: Float64Array, count: number): number {
  const middle = count >> 1;
  for (let first = 0, last = count - 1; first < last; ) {
    const pivot = values[middle];
    let low = first;
    let high = last;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const swapped = values[low];
      values[low++] = values[high];
      values[high--] = swapped;
    }
    if (high < middle) first = low;
    if (middle < low) last = high;
  }
  if (count & 1) return values[middle];
  let below = values[0];
  for (let at = 1; at < middle; at++) if (values[at] > below) below = values[at];
  return below / 2 + values[middle] / 2;
}

interface Neighbourhood {
  readonly dimensions: Vector3;
  readonly kernel: Vector3;
  readonly components: number;
  readonly ghosts?: Uint8Array;
  readonly hidden: number;
}

function takeMedians(source: Floats, target: Floats, neighbourhood: Neighbourhood): void {
  const { dimensions, kernel, components, ghosts, hidden } = neighbourhood;
  const [nx, ny] = dimensions;
  const window = new Float64Array(kernel[0] * kernel[1] * kernel[2]);
  const first = (index: number, axis: number): number => Math.max(0, index - (kernel[axis] >> 1));
  const end = (index: number, axis: number): number =>
    Math.min(dimensions[axis], index + ((kernel[axis] + 1) >> 1));
  for (let row = 0, to = 0; to < target.length; row++) {
    const [j, k] = [row % ny, Math.floor(row / ny)];
    const rows: number[] = [];
    for (let z = first(k, 2); z < end(k, 2); z++)
      for (let y = first(j, 1); y < end(j, 1); y++) rows.push(nx * (y + ny * z));
    for (let i = 0; i < nx; i++) {
      const from = first(i, 0);
      const until = end(i, 0);
      for (let component = 0; component < components; component++, to++) {
        let count = 0;
        for (const start of rows) {
          for (let tuple = start + from; tuple < start + until; tuple++) {
            const value = source[tuple * components + component];
            if (!Number.isNaN(value) && !(ghosts && ghosts[tuple] & hidden)) window[count++] = value;
          }
        }
        target[to] = count > 0 ? medianOf(window, count) : source[to];
      }
    }
  }
}

/**
 * Replaces each value of an array on a structured grid with the median of the box around it, which removes spikes
 * and keeps edges. The box is cut off at the boundary, and leaves out `NaN` and hidden values.
 * 64-bit integers become floats.
 */
export const Median = defineFilter({
  name: "Median",
  memory: "attributes",
  accepts: ["image", "rectilinear", "curvilinear"],
  ghostLayers: ({ kernelSize }) => Math.max(...kernelSize) >> 1,
  properties: {
    /** The array to replace. Each component is treated by itself. */
    selectInputScalars: anyArray(),
    /** How many values the box spans along each axis. An even box reaches further down than up. */
    kernelSize: vector3([1, 1, 1], integer(undefined, { min: 1, max: WIDEST_KERNEL })),
  },
  execute(input, { selectInputScalars: { association, ...array }, kernelSize }, context) {
    const onCells = association === "CELLS";
    const neighbourhood = {
      dimensions: (onCells ? cellDimensions : pointDimensions)(input.extent),
      kernel: kernelSize,
      components: array.components,
      ghosts: ghostsOf(input, association, context),
      hidden: onCells ? HIDDEN_CELL : HIDDEN_POINT,
    };
    const numbers = array.type.endsWith("Int64") ? withValues(array, floats(array, context)) : array;
    const medians = blend(numbers, array.tuples, context, (source, target) =>
      takeMedians(source, target, neighbourhood),
    );
    return withArrays(input, association, medians);
  },
});
