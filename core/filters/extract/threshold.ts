import type { Floats } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { floats, magnitudes } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { acceptBits, cellsByPointBits } from "../../kernels/cells/point-bits.ts";
import { inChunks } from "../../kernels/chunks/in-chunks.ts";
import { extractCells, maskedCells } from "../../kernels/meshes/extract-cells.ts";
import { selectComponent } from "../../parallel/statistics.ts";
import { defineFilter } from "../../pipeline/define.ts";
import type { BoundOf } from "../../pipeline/property.ts";
import { anyArray, boolean, choice, integer, number, optional } from "../../pipeline/property-types.ts";
import { ABOVE, BELOW, CHUNK_VALUES, findSides, WITHIN } from "./sides.kernel.ts";

const PROPERTIES = {
  /** The point or cell array to test. */
  scalars: anyArray(),
  /** The least value to keep. Left out, there is no such limit. */
  lowerThreshold: optional(number()),
  /** The greatest value to keep. Left out, there is no such limit. */
  upperThreshold: optional(number()),
  /** Keeps what lies between the two thresholds, or beyond one of them. A threshold itself is always kept. */
  thresholdMethod: choice(["Between", "Below Lower Threshold", "Above Upper Threshold"]),
  /** With a point array, keeps a cell only if all its points pass. Otherwise one is enough. */
  allScalars: boolean(true),
  /** Without `allScalars`, also keeps a cell that has points on both sides of the range. */
  useContinuousCellRange: boolean(false),
  /** Keeps the other cells. */
  invert: boolean(false),
  /** Whether one component of an array must pass, or all, or any. */
  componentMode: choice(["Selected", "All", "Any"]),
  /** Which component, counted from 0. The one after the last stands for the magnitude. */
  selectedComponent: integer(0, { min: 0 }),
};

type Settings = BoundOf<typeof PROPERTIES>;

const BOTH_SIDES = ABOVE | BELOW;

function rangeOf({ thresholdMethod, lowerThreshold, upperThreshold }: Settings): [number, number] {
  const [lower, upper] = [lowerThreshold ?? -Infinity, upperThreshold ?? Infinity];
  if (thresholdMethod === "Between") return [lower, upper];
  return thresholdMethod === "Below Lower Threshold" ? [-Infinity, lower] : [upper, Infinity];
}

/** A list of values for each component that counts. */
function testedValues({ scalars, componentMode, selectedComponent }: Settings, memory: Memory): Floats[] {
  const component = (index: number): Floats => floats(selectComponent(scalars, index), memory);
  if (componentMode !== "Selected")
    return Array.from({ length: scalars.components }, (_, at) => component(at));
  const isMagnitude = selectedComponent === scalars.components && scalars.components > 1;
  return [isMagnitude ? magnitudes(scalars, memory) : component(selectedComponent)];
}

/** Folds the bits or masks of another component into those so far. */
function combine(soFar: Uint8Array, next: Uint8Array, passed: number, needsAll: boolean): Uint8Array {
  for (let at = 0; at < soFar.length; at++) if ((soFar[at] === passed) === needsAll) soFar[at] = next[at];
  return soFar;
}

function passingCells(input: Dataset, settings: Settings, memory: Memory): Uint8Array {
  const { scalars, allScalars, useContinuousCellRange, invert, componentMode } = settings;
  const [low, high] = rangeOf(settings);
  const needsAll = componentMode === "All";
  const components = testedValues(settings, memory).map((values) => {
    const bits = memory.empty(Uint8Array, values.length, true);
    const job = { values, length: values.length, low, high, bits };
    inChunks({ findSides }, job, Math.ceil(values.length / CHUNK_VALUES), memory);
    return bits;
  });
  if (scalars.association === "POINTS" && useContinuousCellRange && !allScalars) {
    const reaches = (union: number): boolean => (union & WITHIN) > 0 || (union & BOTH_SIDES) === BOTH_SIDES;
    return components
      .map((bits) => cellsByPointBits(input, bits, (union) => reaches(union) !== invert, memory))
      .reduce((soFar, next) => combine(soFar, next, 1, needsAll !== invert));
  }
  const bits = components.reduce((soFar, next) => combine(soFar, next, WITHIN, needsAll));
  const accepts = (union: number): boolean =>
    (allScalars ? union === WITHIN : (union & WITHIN) > 0) !== invert;
  return scalars.association === "POINTS"
    ? cellsByPointBits(input, bits, accepts, memory)
    : acceptBits(bits, accepts, memory);
}

/** Keeps the cells whose values lie in a range. `NaN` lies in none. */
export const Threshold = defineFilter({
  name: "Threshold",
  memory: "subset",
  produces: "unstructured",
  properties: PROPERTIES,
  validate({ thresholdMethod, lowerThreshold, upperThreshold }) {
    if (thresholdMethod === "Between") {
      if ((lowerThreshold ?? -Infinity) <= (upperThreshold ?? Infinity)) return;
      throw new CatalyzeError(
        `"lowerThreshold" is ${lowerThreshold}, above "upperThreshold", so nothing is between.`,
        {
          remedy: 'Swap them. To keep what lies outside a range, set "invert".',
        },
      );
    }
    const isBelow = thresholdMethod === "Below Lower Threshold";
    if ((isBelow ? lowerThreshold : upperThreshold) !== undefined) return;
    throw new CatalyzeError(`${quote(thresholdMethod)} needs "${isBelow ? "lower" : "upper"}Threshold".`, {
      remedy: "Add that property.",
    });
  },
  execute(input, settings, context) {
    if (settings.scalars.association === "FIELD") {
      throw new CatalyzeError(`${quote(settings.scalars.name)} is field data, which belongs to no cell.`, {
        remedy: "Choose a point or cell array.",
      });
    }
    return extractCells(input, maskedCells(input, passingCells(input, settings, context), context), context);
  },
});
