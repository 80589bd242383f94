// Colour maps through given points. The presets are apart from these, since their tables are large.
import { perAxis } from "../../data/counts.ts";
import { type Color, mix } from "./color.ts";
import { Scale } from "./scale.ts";
import { BLENDS } from "./spaces.ts";

/** The colour at each position from 0 to 1. */
export type ColorMap = (position: number) => Color;

/** Every `width`th number of a list, from `first` on. */
export function column(points: readonly number[], width: number, first: number): number[] {
  return points.filter((_, at) => at % width === first);
}

/** Where `position` lies among rising `stops`: the stop before it, the one after it, and the share of the way. */
export function between(stops: readonly number[], position: number): [number, number, number] {
  const after = stops.findIndex((stop) => stop > position);
  if (after === 0) return [0, 0, 0];
  if (after < 0) return [stops.length - 1, stops.length - 1, 0];
  return [after - 1, after, (position - stops[after - 1]) / (stops[after] - stops[after - 1])];
}

export function throughColors(stops: readonly number[], colors: readonly Color[], blend = mix): ColorMap {
  return (position) => {
    const [before, after, share] = between(stops, position);
    return blend(colors[before], colors[after], share);
  };
}

/** `points` has a value, red, green and blue for each. They stretch with the range. */
export function mapOfPoints(points: readonly number[], space: keyof typeof BLENDS, isLog: boolean): ColorMap {
  const values = column(points, 4, 0);
  const scale = new Scale([values[0], values[values.length - 1]], isLog);
  return throughColors(
    values.map((value) => scale.position(value)),
    values.map((_, point) => perAxis((channel) => points[4 * point + 1 + channel])),
    BLENDS[space],
  );
}

/** The colours at even steps, from one end of a map to the other. */
export function stepsOf(map: ColorMap, length: number): Color[] {
  return Array.from({ length }, (_, step) => map(step / (length - 1)));
}
