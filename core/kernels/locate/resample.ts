// Samples any data on a regular grid.
import { perAxis } from "../../data/counts.ts";
import type { DataObject, Extent, Image, Vector3 } from "../../data/dataset.ts";
import { IDENTITY } from "../../data/points.ts";
import type { Context } from "../../pipeline/context.ts";
import { Domain } from "./domain.ts";
import { hideInvalid } from "./hide-invalid.ts";
import { USUAL_REACH } from "./locator.ts";
import { probe } from "./probe.ts";
import { boxAround } from "./settings.ts";

/** The share of the input's size by which the image stays within it, as in ParaView. */
const SHRINKAGE = 1e-6;

/** The bounds of all ranks, drawn in so that every side lies within the data. Collective. */
export function innerBounds(input: DataObject, context: Context): number[] {
  const { low, high, center } = boxAround(input, context);
  return center.flatMap((middle, axis) =>
    [low[axis], high[axis]].map((end) => end + SHRINKAGE * (middle - end)),
  );
}

/** This rank's slab of an image, cut across its longest axis. */
function slabOf(dimensions: Vector3, { rank, size }: Context): Extent {
  const axis = dimensions.lastIndexOf(Math.max(...dimensions));
  const [first, last] = [rank, rank + 1].map((cut) => Math.ceil(((dimensions[axis] - 1) * cut) / size));
  if (first === last && rank > 0) return [0, -1, 0, -1, 0, -1];
  return dimensions.flatMap((count, at) =>
    at === axis ? [first, last] : [0, count - 1],
  ) as unknown as Extent;
}

/** This rank's slab of an image that fills `bounds`. Points outside the data are hidden. Collective. */
export function resample(
  input: DataObject,
  bounds: readonly number[],
  samplingDimensions: Vector3,
  context: Context,
): Image {
  const sides = perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
  const dimensions = perAxis((axis) => (sides[axis] > 0 ? samplingDimensions[axis] : 1));
  const [x, y, z] = dimensions;
  const image: Image = {
    kind: "image",
    extent: slabOf(dimensions, context),
    wholeExtent: [0, x - 1, 0, y - 1, 0, z - 1],
    origin: perAxis((axis) => bounds[2 * axis]),
    spacing: perAxis((axis) => (dimensions[axis] > 1 ? sides[axis] / (dimensions[axis] - 1) : 1)),
    direction: IDENTITY,
    pointData: [],
    cellData: [],
    fieldData: input.fieldData,
  };
  const [pointData] = probe(new Domain(input, USUAL_REACH, context, bounds), [image], {}, context);
  return hideInvalid({ ...image, pointData }, context);
}
