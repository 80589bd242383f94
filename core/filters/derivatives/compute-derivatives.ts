import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import { withCellData } from "../../data/attributes.ts";
import { cellCount } from "../../data/counts.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ArrayReference } from "../../data/select.ts";
import { floats } from "../../data/values.ts";
import { isCatalyzeError } from "../../diagnostics/problem.ts";
import { gradientsAtCenters } from "../../kernels/derivatives/cell-gradients.ts";
import { VORTICITY } from "../../kernels/derivatives/flow.kernel.ts";
import { flowOf, strainOf } from "../../kernels/derivatives/flow.ts";
import { averagedArray, selectPointArray } from "../../kernels/meshes/point-array.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice } from "../../pipeline/property-types.ts";

/** Nothing if no array was named and no point array fits. */
function differentiate(data: Dataset, reference: ArrayReference, memory: Memory): Floats | undefined {
  try {
    const association = reference.name === undefined ? "POINTS" : reference.association;
    const array = selectPointArray(data, { ...reference, association }, memory);
    const { components } = array;
    const gradients = memory.empty(Float64Array, 3 * components * cellCount(data));
    gradientsAtCenters(data, { values: floats(array, memory), components, gradients }, memory);
    return gradients;
  } catch (error) {
    if (reference.name === undefined && isCatalyzeError(error) && error.details.missingArray)
      return undefined;
    throw error;
  }
}

/**
 * Differentiates point arrays at the centre of each cell. It adds the cell arrays "ScalarGradient" or "Vorticity", and
 * "VectorGradient" or "Strain". An array that is not named is left out if the input has none of its kind.
 */
export const ComputeDerivatives = defineGlobalFilter({
  name: "ComputeDerivatives",
  memory: "attributes",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The array behind "Scalar Gradient". */
    scalars: averagedArray({ components: 1 }),
    /** The array behind "Vorticity", "Vector Gradient" and "Strain". */
    vectors: averagedArray({ components: 3 }),
    /** Which vector to add. */
    outputVectorType: choice(["Nothing", "Scalar Gradient", "Vorticity"], "Scalar Gradient"),
    /** Which tensor to add. Strain is the symmetric part of the vector's gradient. */
    outputTensorType: choice(["Nothing", "Vector Gradient", "Strain"], "Vector Gradient"),
  },
  execute(input, { scalars, vectors, outputVectorType: vector, outputTensorType: tensor }, context) {
    function derive(data: Dataset): Dataset {
      const slopes = vector === "Scalar Gradient" && differentiate(data, scalars, context);
      const tensors =
        (vector === "Vorticity" || tensor !== "Nothing") && differentiate(data, vectors, context);
      const results: DataArray[] = [];
      if (slopes) results.push(dataArray("ScalarGradient", slopes, 3, ["vectors"]));
      if (tensors && vector === "Vorticity")
        results.push(dataArray("Vorticity", flowOf(tensors, VORTICITY, context).vorticity, 3, ["vectors"]));
      if (tensors && tensor === "Vector Gradient")
        results.push(dataArray("VectorGradient", tensors, 9, ["tensors"]));
      if (tensors && tensor === "Strain")
        results.push(dataArray("Strain", strainOf(tensors, context), 9, ["tensors"]));
      return withCellData(data, ...results);
    }
    return eachLeaf(input, context.communicator, (leaf) => derive(leaf as Dataset), { keepsGrids: true });
  },
});
