import { DATASET_KINDS } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { probe } from "../../kernels/locate/probe.ts";
import { boxAround, PROBE_PROPERTIES, reachOf } from "../../kernels/locate/settings.ts";
import { POINT_CLOUD, pointCloud } from "../../kernels/shapes/point-cloud.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { optional, variant, vector3 } from "../../pipeline/property-types.ts";

/**
 * Samples every point and cell array at one place, or at random places in a ball. Outside the data, values are 0 and
 * so is "vtkValidPointMask". In AMR the finest level answers. The result is on the first rank.
 */
export const ProbeLocation = defineGlobalFilter({
  name: "ProbeLocation",
  memory: "negligible",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** Where to sample. */
    probeType: variant(
      {
        "Fixed Radius Point Source": {
          ...POINT_CLOUD,
          /** The place, or the middle of the ball. By default, the middle of the input's bounds. */
          center: optional(vector3()),
        },
      },
      "Fixed Radius Point Source",
    ),
    ...PROBE_PROPERTIES,
  },
  execute(input, properties, context) {
    const { probeType, passFieldArrays } = properties;
    const center = probeType.center ?? boxAround(input, context).center;
    const points = context.rank === 0 ? pointCloud({ ...probeType, center }, context) : EMPTY_POLYDATA;
    const region = center.flatMap((middle) => [middle - probeType.radius, middle + probeType.radius]);
    const [pointData] = probe(new Domain(input, reachOf(properties), context, region), [points], {}, context);
    return { ...points, pointData, fieldData: passFieldArrays ? input.fieldData : [] };
  },
});
