import { DATASET_KINDS } from "../../data/dataset.ts";
import { appendLeaves, kindOfOutput, OUTPUT_TYPES } from "../../kernels/meshes/append.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice } from "../../pipeline/property-types.ts";

/**
 * Joins the points and cells of its inputs, and of all their blocks, on each rank. It keeps the arrays that all of
 * them have, and merges no points.
 */
export const AppendDatasets = defineGlobalFilter({
  name: "AppendDatasets",
  memory: "copy",
  produces: "unstructured",
  leafKinds: ({ outputDataSetType }) => [kindOfOutput(outputDataSetType)],
  ports: { input: { multiple: true, accepts: DATASET_KINDS } },
  properties: {
    /** A polygonal mesh can be made only of polydata. */
    outputDataSetType: choice(OUTPUT_TYPES),
  },
  execute: (inputs, { outputDataSetType }, context) => appendLeaves(inputs, outputDataSetType, context),
});
