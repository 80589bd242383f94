import type { DataArray } from "../../data/array.ts";
import { mergeArrays } from "../../data/attributes.ts";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { hideInvalid } from "../../kernels/locate/hide-invalid.ts";
import { probe } from "../../kernels/locate/probe.ts";
import { PROBE_PROPERTIES, reachOf } from "../../kernels/locate/settings.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean } from "../../pipeline/property-types.ts";

/** Ghost marks belong to the mesh, and stay with it. */
function passed(arrays: readonly DataArray[], all: boolean): readonly DataArray[] {
  return all ? arrays : arrays.filter(({ name }) => name === GHOST_ARRAY);
}

/**
 * Gives the points of "destinationMesh" the values of every point and cell array of "sourceDataArrays". Outside the
 * source, "vtkValidPointMask" is 0. In AMR the finest level answers. The two may be spread over the ranks in any way.
 * @lacks CellLocator, SnapToCellWithClosestPoint
 */
export const ResampleWithDataset = defineGlobalFilter({
  name: "ResampleWithDataset",
  memory: "subset",
  ports: { destinationMesh: { accepts: DATASET_KINDS }, sourceDataArrays: { accepts: DATASET_KINDS } },
  properties: {
    /** Point values are labels: each sample takes that of its cell's nearest point. */
    categoricalData: boolean(false),
    /** Hides the points outside the source, and their cells. */
    markBlankPointsAndCells: boolean(false),
    /** Keeps the destination's point arrays, unless the source has some of their names. */
    passPointArrays: boolean(false),
    /** Keeps the destination's cell arrays. */
    passCellArrays: boolean(false),
    /** Keeps the arrays that only some blocks have, and gives floats `NaN` where they have no value, in place of 0. */
    passPartialArrays: boolean(false),
    ...PROBE_PROPERTIES,
  },
  execute({ sourceDataArrays, destinationMesh }, properties, context) {
    const domain = new Domain(
      sourceDataArrays,
      reachOf(properties),
      context,
      globalBounds(destinationMesh, context),
    );
    const probing = { partial: properties.passPartialArrays, categorical: properties.categoricalData };
    const samples = probe(domain, leavesOf(destinationMesh) as Dataset[], probing, context);
    let next = 0;
    function resample(mesh: Dataset): Dataset {
      const output = {
        ...mesh,
        pointData: mergeArrays(passed(mesh.pointData, properties.passPointArrays), samples[next++]),
        cellData: passed(mesh.cellData, properties.passCellArrays),
        fieldData: properties.passFieldArrays ? mesh.fieldData : [],
      };
      return properties.markBlankPointsAndCells ? hideInvalid(output, context) : output;
    }
    return mapLeaves(destinationMesh, (leaf) => resample(leaf as Dataset), true);
  },
});
