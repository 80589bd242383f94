import { dataArray, type Floats } from "../../data/array.ts";
import { withPointData } from "../../data/attributes.ts";
import { perAxis, pointCount } from "../../data/counts.ts";
import { DATASET_KINDS, type Dataset, type Vector3 } from "../../data/dataset.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { eachPointBlock } from "../../kernels/arrays/blocks.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { list, number, optional, vector3 } from "../../pipeline/property-types.ts";

function elevate(
  xyz: Floats,
  target: Float32Array,
  low: Vector3,
  slope: Vector3,
  range: readonly number[],
): void {
  const [x0, y0, z0, dx, dy, dz, first, last] = Float64Array.of(...low, ...slope, ...range);
  for (let at = 0, to = 0; at < xyz.length; at += 3, to++) {
    const along = (xyz[at] - x0) * dx + (xyz[at + 1] - y0) * dy + (xyz[at + 2] - z0) * dz;
    target[to] = first + Math.min(Math.max(along, 0), 1) * (last - first);
  }
}

/** Adds the point array "Elevation": how far each point lies along a line. */
export const Elevation = defineGlobalFilter({
  name: "Elevation",
  memory: "attributes",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** Where the line starts. By default, the least corner of the data's bounds. */
    lowPoint: optional(vector3()),
    /** Where the line ends. By default, the greatest corner of the data's bounds. */
    highPoint: optional(vector3()),
    /** The values at the two ends. Points beyond an end get its value. */
    scalarRange: list(number(), [0, 1], 2),
  },
  validate({ lowPoint, highPoint }) {
    if (!lowPoint?.every((value, axis) => value === highPoint?.[axis])) return;
    throw new CatalyzeError(`"lowPoint" and "highPoint" are the same point, ${quote(lowPoint)}.`, {
      path: ["highPoint"],
      remedy: "Move one of them.",
    });
  },
  execute(input, { lowPoint, highPoint, scalarRange }, context) {
    const bounds = lowPoint && highPoint ? [] : globalBounds(input, context);
    const low = lowPoint ?? perAxis((axis) => bounds[2 * axis]);
    const span = perAxis((axis) => (highPoint?.[axis] ?? bounds[2 * axis + 1]) - low[axis]);
    const slope = perAxis((axis) => span[axis] / (Math.hypot(...span) ** 2 || 1));
    function withElevation(data: Dataset): Dataset {
      const values = context.empty(Float32Array, pointCount(data));
      eachPointBlock(data, context, (xyz, start) =>
        elevate(xyz, values.subarray(start), low, slope, scalarRange),
      );
      return withPointData(data, dataArray("Elevation", values, 1, ["scalars"]));
    }
    return eachLeaf(input, context.communicator, (leaf) => withElevation(leaf as Dataset), {
      keepsGrids: true,
    });
  },
});
