import { DATASET_KINDS } from "../../data/dataset.ts";
import { kindOfOutput, OUTPUT_TYPES } from "../../kernels/meshes/append.ts";
import { appendPieces } from "../../kernels/pieces/append-pieces.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice } from "../../pipeline/property-types.ts";

/**
 * Joins the points and cells of its inputs, and of all their blocks, on each rank. It keeps the arrays that all of
 * them have, and merges no points but those between the pieces of a multipiece.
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
  execute: (inputs, { outputDataSetType }, context) => appendPieces(inputs, outputDataSetType, context),
});
