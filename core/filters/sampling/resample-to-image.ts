import { DATASET_KINDS } from "../../data/dataset.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { checkOutputSize } from "../../kernels/arrays/output-limit.ts";
import { innerBounds, resample } from "../../kernels/locate/resample.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, integer, list, number, optional, vector3 } from "../../pipeline/property-types.ts";

const MOST_SAMPLES = 2 ** 30;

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
    checkOutputSize(x * y * z, "points", 'Lower "samplingDimensions".', MOST_SAMPLES);
    if (!useInputBounds && bounds?.some((bound, at) => at % 2 === 1 && bound < bounds[at - 1])) {
      throw new CatalyzeError(`"samplingBounds" ends before it starts: it is ${quote(bounds)}.`, {
        remedy: "Give [least x, greatest x, least y, greatest y, least z, greatest z].",
      });
    }
  },
  execute(input, { useInputBounds, samplingBounds, samplingDimensions }, context) {
    const bounds = (!useInputBounds && samplingBounds) || innerBounds(input, context);
    return resample(input, bounds, samplingDimensions, context);
  },
});
