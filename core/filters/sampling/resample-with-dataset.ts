import type { DataArray } from "../../data/array.ts";
import { mergeArrays } from "../../data/attributes.ts";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { givesShape } from "../../data/shape-arrays.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { hideInvalid } from "../../kernels/locate/hide-invalid.ts";
import { probe, type SnappingFeature } from "../../kernels/locate/probe.ts";
import { boxAround, PROBE_PROPERTIES, reachOf } from "../../kernels/locate/settings.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean } from "../../pipeline/property-types.ts";

/** As a share of the source's diagonal. It is VTK 9.7's. */
const SNAPPING_REACH = Math.sqrt(1e-5);

/** Ghost marks, degrees and weights belong to the mesh, and stay with it. */
function passed(arrays: readonly DataArray[], all: boolean): readonly DataArray[] {
  return all ? arrays : arrays.filter((array) => array.name === GHOST_ARRAY || givesShape(array));
}

/**
 * Gives the points of "destinationMesh" the values of every point and cell array of "sourceDataArrays". Outside the
 * source, "vtkValidPointMask" is 0. In AMR the finest level answers. The two may be spread over the ranks in any way.
 * @lacks CellLocator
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
    /**
     * A point outside the source takes the values at the nearest place on it. With `computeTolerance`, that must be
     * within 0.316% of the source's diagonal. Images and rectilinear grids are not snapped to. Every rank gets the
     * outer faces of all pieces. It needs the feature SnapToCell. ParaView 5.11 finds the cell, but not the place in it.
     */
    snapToCellWithClosestPoint: boolean(false),
    ...PROBE_PROPERTIES,
  },
  needs: ({ snapToCellWithClosestPoint }) => ({ SnapToCell: snapToCellWithClosestPoint }),
  execute({ sourceDataArrays, destinationMesh }, properties, context) {
    const domain = new Domain(
      sourceDataArrays,
      reachOf(properties),
      context,
      globalBounds(destinationMesh, context),
    );
    const probing = { partial: properties.passPartialArrays, categorical: properties.categoricalData };
    const targets = leavesOf(destinationMesh) as Dataset[];
    const samples = probe(domain, targets, probing, context);
    if (properties.snapToCellWithClosestPoint) {
      const { low, high } = boxAround(sourceDataArrays, context);
      const diagonal = Math.hypot(...high.map((end, axis) => end - low[axis]));
      const radius = properties.computeTolerance ? SNAPPING_REACH * diagonal : Infinity;
      const snapping = context.feature<SnappingFeature>("SnapToCell", "It");
      snapping.snap(sourceDataArrays, targets, samples, radius, probing, context);
    }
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
