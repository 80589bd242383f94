import { dataArray } from "../../data/array.ts";
import { findArray, mergeArrays } from "../../data/attributes.ts";
import { DATASET_KINDS } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { uniformCells } from "../../data/meshes.ts";
import { quote, quoteAll, refuse } from "../../diagnostics/problem.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { probe, VALID_MASK } from "../../kernels/locate/probe.ts";
import { PROBE_PROPERTIES, reachOf } from "../../kernels/locate/settings.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { list, optional, text, vector3 } from "../../pipeline/property-types.ts";
import { dirname, resolve } from "../../platform/path.ts";
import { type ProbeList, readProbes } from "./probe-list/read-probes.ts";

const PROBES = {
  /** The positions, as `[[x, y, z], ...]`. */
  points: optional(list(vector3())),
  /** A name for each of `points`. By default they are numbered from 0. */
  names: optional(list(text())),
  /**
   * In place of `points`: a CSV file with the columns x, y, z and perhaps name, of at most a million lines. The path
   * starts at the pipeline file's folder. The first rank reads it once.
   */
  fileName: optional(text()),
};

function listOf({ points = [], names, fileName }: ValuesOf<typeof PROBES>, { node }: Context): ProbeList {
  if (fileName === undefined) return { xyz: Float64Array.from(points.flat()), names };
  onlyFor({ fileName: true });
  return readProbes(resolve(dirname(node?.place?.file ?? "."), fileName));
}

function namedListOf(properties: ValuesOf<typeof PROBES>, context: Context): Required<ProbeList> {
  if (context.rank > 0) return { xyz: new Float64Array(), names: [] };
  const { xyz, names } = listOf(properties, context);
  return { xyz, names: names ?? Array.from({ length: xyz.length / 3 }, (_, at) => String(at)) };
}

/**
 * Samples every point and cell array at many places, which a list or a CSV file gives. Each is a vertex with its name
 * in "ProbeName". Outside the data, floats are `NaN` and "vtkValidPointMask" is 0, and there is a warning. In AMR the
 * finest level answers. The result is on the first rank. ParaView has no such filter.
 */
export const ProbePoints = defineGlobalFilter({
  name: "ProbePoints",
  memory: "negligible",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: { ...PROBES, ...PROBE_PROPERTIES },
  validate({ points, names, fileName }) {
    if (!points?.length === (fileName === undefined))
      refuse('ProbePoints needs either "points" or "fileName"', "Give one of the two");
    if (!names) return;
    if (names.length !== points?.length)
      refuse(
        `There are ${names.length} "names" for ${points?.length ?? 0} "points"`,
        "Give one name for each point",
      );
    const seen = new Set<string>();
    const repeated = names.find((name) => seen.size === seen.add(name).size);
    if (repeated !== undefined) refuse(`Two probes are called ${quote(repeated)}`, "Rename one");
  },
  execute(input, properties, context) {
    const kept = context.state(() => ({ ...namedListOf(properties, context), hasWarned: false }));
    const { xyz, names } = kept;
    const verts = uniformCells(everyId(names.length, context), 1, context);
    const probes = { ...EMPTY_POLYDATA, points: dataArray("Points", xyz, 3), verts };
    const domain = new Domain(input, reachOf(properties), context, globalBounds(probes, context));
    const [arrays] = probe(domain, [probes], { partial: true }, context);

    const valid = findArray(arrays, VALID_MASK)?.buffers[0] as Int8Array;
    if (!kept.hasWarned && valid.includes(0)) {
      kept.hasWarned = true;
      context.warn(
        `These probes lie outside the data, and have no values: ${quoteAll(names.filter((_, at) => !valid[at]))}.`,
        'Check their positions and units. For probes on a wall, turn "computeTolerance" off and raise "tolerance".',
      );
    }
    const pointData = mergeArrays(arrays, [dataArray("ProbeName", names, 1, ["pedigreeIds"])]);
    return { ...probes, pointData, fieldData: properties.passFieldArrays ? input.fieldData : [] };
  },
});
