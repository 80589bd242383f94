// What PPLYWriter knows of colouring by an array. The colour maps come with a feature.
import type { DataArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { SelectedArray } from "../../data/select.ts";
import type { Feature } from "../../pipeline/feature.ts";
import { type ValuesOf, wrongValue } from "../../pipeline/property.ts";
import { boolean, choice, integer, list, number, optional, vector3 } from "../../pipeline/property-types.ts";

/** Points of a curve: each is a value, and then a share for each of `parts`. */
function curve(...parts: string[]) {
  const numbers = list(number());
  const width = parts.length + 1;
  function parse(given: unknown): readonly number[] {
    const points = numbers.parse(given);
    const fits = (value: number, at: number): boolean =>
      at % width === 0 ? at === 0 || value >= points[at - width] : value >= 0 && value <= 1;
    if (points.length % width === 0 && points[points.length - width] > points[0] && points.every(fits))
      return points;
    const form = `[value, ${parts.join(", ")}, ...] for two or more points`;
    throw wrongValue(given, `${form}. Values rise; the rest lie from 0 to 1`);
  }
  return { ...numbers, parse };
}

export const LOOKUP_TABLE = {
  /** A value, red, green and blue for each point of the map. By default, "Cool to Warm" over the range of each step. */
  rgbPoints: optional(curve("red", "green", "blue")),
  /** Where the colours of `rgbPoints` blend. */
  colorSpace: choice(["RGB", "Lab", "Diverging"], "Diverging"),
  /** The number of steps in the map. */
  numberOfTableValues: integer(256, { min: 2, max: 4096 }),
  /** Spaces the colours by the logarithm of the values. */
  useLogScale: boolean(false),
  /** The colour of values that are not numbers. */
  nanColor: vector3([1, 1, 0], number(undefined, { min: 0, max: 1 })),
  /** Whether a vector's length or one of its components gives the colour. */
  vectorMode: choice(["Magnitude", "Component"]),
  /** Which component. */
  vectorComponent: integer(0, { min: 0 }),
  /** For `enableAlpha`: a value and an opacity for each point of a curve. By default it rises from 0 to 1 over the range. */
  opacityPoints: optional(curve("opacity")),
};

export interface ColoringFeature extends Feature {
  readonly feature: "PLYColoring";
  /** @internal Bytes of red, green, blue and perhaps alpha for each tuple. */
  colorsOf(
    array: SelectedArray,
    table: ValuesOf<typeof LOOKUP_TABLE>,
    hasAlpha: boolean,
    memory: Memory,
  ): DataArray;
}
