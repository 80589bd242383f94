import { dataArray } from "../../data/array.ts";
import { mergeArrays } from "../../data/attributes.ts";
import { DATASET_KINDS, type Dataset, type PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf, withPoints } from "../../data/points.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { probe } from "../../kernels/locate/probe.ts";
import { boxAround, PROBE_PROPERTIES, reachOf } from "../../kernels/locate/settings.ts";
import { line } from "../../kernels/shapes/line.ts";
import { MAX_RESOLUTION } from "../../kernels/shapes/sketch.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, choice, integer, optional, vector3 } from "../../pipeline/property-types.ts";
import { crossings } from "./crossings.ts";

/** How far into a segment its ends are sampled, so that each belongs to the segment's own cell. */
const INSET = 1e-4;
/** A share of the line that is above the rounding of its points, and far below anything in a plot. */
const HAIR = 1e-14;

/** The places at some shares of the way through each segment between two cuts. */
function within(cuts: readonly number[], shares: readonly number[]): number[] {
  return cuts.slice(1).flatMap((end, at) => shares.map((share) => cuts[at] + share * (end - cuts[at])));
}

/**
 * A line with round ends often has samples exactly between two cells of an image, where either is right. ParaView
 * takes the one that its line in `Float32` leads into. Leaning even samples that way gives the same staircase.
 */
function leanAsRounded(samples: PolyData, hair: number, memory: Memory): Dataset {
  const xyz = pointsOf(samples, memory);
  const last = xyz.length - 3;
  const leaning = memory.empty(Float64Array, xyz.length);
  for (let at = 0; at < xyz.length; at++) {
    const axis = at % 3;
    const start = Math.fround(xyz[axis]);
    const rounded = Math.fround(start + ((at - axis) / last) * (Math.fround(xyz[last + axis]) - start));
    leaning[at] = xyz[at] + (rounded < xyz[at] - hair ? -hair : hair);
  }
  return withPoints(samples, leaning);
}

/**
 * Samples every point and cell array along a line, and adds the distance along it as "arc_length". Outside the data,
 * "vtkValidPointMask" is 0. In AMR the finest level answers. The result is on the first rank.
 * @lacks PassCellArrays, PassPointArrays
 */
export const PlotOverLine = defineGlobalFilter({
  name: "PlotOverLine",
  memory: "lower-dimension",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** Where the line starts. By default, the lowest corner of the input's bounds. */
    point1: optional(vector3()),
    /** Where the line ends. By default, the highest corner of the input's bounds. */
    point2: optional(vector3()),
    /** At even steps, at both ends of the line's stretch in each cell, or in the middle of each stretch. */
    samplingPattern: choice(["Sample Uniformly", "Sample At Cell Boundaries", "Sample At Segment Centers"]),
    /** The number of even steps. The other patterns look for the data at these steps, and for its cells between them. */
    resolution: integer(1000, { min: 1, max: MAX_RESOLUTION }),
    /** Keeps the arrays that only some blocks have, and gives floats `NaN` where they have no value, in place of 0. */
    passPartialArrays: boolean(true),
    ...PROBE_PROPERTIES,
  },
  execute(input, properties, context) {
    const { samplingPattern, resolution, passPartialArrays, passFieldArrays } = properties;
    const point1 = properties.point1 ?? boxAround(input, context).low;
    const point2 = properties.point2 ?? boxAround(input, context).high;
    const lineAt = (fractions: readonly number[]): PolyData =>
      context.rank === 0 ? line({ point1, point2, resolution }, context, fractions) : EMPTY_POLYDATA;

    const isUniform = samplingPattern === "Sample Uniformly";
    const reach = reachOf(properties);
    const region = point1.flatMap((start, axis) => [
      Math.min(start, point2[axis]),
      Math.max(start, point2[axis]),
    ]);
    const domain = new Domain(input, isUniform ? reach : { ...reach, relative: 0 }, context, region);
    const cuts = isUniform
      ? Array.from({ length: resolution + 1 }, (_, at) => at / resolution)
      : crossings(domain, point1, point2, resolution, context);
    const atBoundaries = samplingPattern === "Sample At Cell Boundaries";
    const fractions = isUniform ? cuts : atBoundaries ? within(cuts, [0, 1]) : [0, ...within(cuts, [0.5]), 1];
    const output = lineAt(fractions);
    const length = Math.hypot(...point2.map((end, axis) => end - point1[axis]));
    const inset = atBoundaries ? lineAt(within(cuts, [INSET, 1 - INSET])) : output;
    const sampled = isUniform ? leanAsRounded(output, HAIR * length, context) : inset;
    const [arrays] = probe(domain, [sampled], { partial: passPartialArrays }, context);

    const distances = Float64Array.from(context.rank === 0 ? fractions : [], (along) => along * length);
    const pointData = mergeArrays(arrays, [dataArray("arc_length", distances)]);
    return { ...output, pointData, fieldData: passFieldArrays ? input.fieldData : [] };
  },
});
