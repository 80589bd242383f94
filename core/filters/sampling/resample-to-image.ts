import { perAxis } from "../../data/counts.ts";
import { DATASET_KINDS, type DataObject, type Extent, type Image, type Vector3 } from "../../data/dataset.ts";
import { IDENTITY } from "../../data/points.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { hideInvalid } from "../../kernels/locate/hide-invalid.ts";
import { USUAL_REACH } from "../../kernels/locate/locator.ts";
import { probe } from "../../kernels/locate/probe.ts";
import { boxAround } from "../../kernels/locate/settings.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, integer, list, number, optional, vector3 } from "../../pipeline/property-types.ts";

const MOST_SAMPLES = 2 ** 30;
/** The share of the input's size by which the image stays within it, as in ParaView. */
const SHRINKAGE = 1e-6;

function innerBounds(input: DataObject, context: Context): number[] {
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

/**
 * Samples every point and cell array at the points of an image. Points outside the data are hidden, with their cells,
 * and their "vtkValidPointMask" is 0. In AMR the finest level answers. On many ranks, each gets a slab of the image.
 */
export const ResampleToImage = defineGlobalFilter({
  name: "ResampleToImage",
  memory: "subset",
  produces: "image",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The image fills the bounds of the input. Turn it off to use `samplingBounds`. */
    useInputBounds: boolean(true),
    /** The least and greatest x, then y, then z. By default, those of the input. */
    samplingBounds: optional(list(number(), undefined, 6)),
    /** The number of points along each axis, at most 2^30 in all. An axis along which the bounds are flat gets one. */
    samplingDimensions: vector3([100, 100, 100], integer(undefined, { min: 1 })),
  },
  validate({ useInputBounds, samplingBounds: bounds, samplingDimensions: [x, y, z] }) {
    if (x * y * z > MOST_SAMPLES) {
      throw new CatalyzeError(`The image would have ${x * y * z} points, and the limit is ${MOST_SAMPLES}.`, {
        remedy: 'Lower "samplingDimensions".',
      });
    }
    if (!useInputBounds && bounds?.some((bound, at) => at % 2 === 1 && bound < bounds[at - 1])) {
      throw new CatalyzeError('"samplingBounds" ends before it starts.', {
        remedy: "Give [least x, greatest x, least y, greatest y, least z, greatest z].",
      });
    }
  },
  execute(input, { useInputBounds, samplingBounds, samplingDimensions }, context) {
    const bounds = (!useInputBounds && samplingBounds) || innerBounds(input, context);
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
    const [pointData] = probe(new Domain(input, USUAL_REACH, context), [image], {}, context);
    return hideInvalid({ ...image, pointData }, context);
  },
});
