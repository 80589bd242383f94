import { COMPONENT_AXES, type DataArray, isFloat, withValues } from "../../data/array.ts";
import { perAxis } from "../../data/counts.ts";
import { DATASET_KINDS, type Dataset, type UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { givesShape } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { inTurn, mapPoints, scaling, translation } from "../../kernels/math/affine.ts";
import { appendDatasets } from "../../kernels/meshes/append.ts";
import { withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { movePoints } from "../../kernels/meshes/move-points.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, choice, number } from "../../pipeline/property-types.ts";
import { mirrorCells } from "./mirror-cells.ts";

/** A component changes its sign once for each time that it has the mirrored axis. */
function mirrorArray(array: DataArray, axis: string, flipsAll: boolean, memory: Memory): DataArray {
  const { components, roles } = array;
  const isActive = roles.some((role) => role === "vectors" || role === "normals" || role === "tensors");
  const axes = COMPONENT_AXES[components];
  if (!axes || givesShape(array) || !(isActive || (flipsAll && isFloat(array) && !roles.includes("tcoords"))))
    return array;
  const source = floats(array, memory);
  const values = memory.empty(classOf(source), source.length);
  values.set(source);
  for (const [component, name] of axes.split(" ").entries()) {
    if ((name[0] === axis) === (name[1] === axis)) continue;
    for (let at = component; at < values.length; at += components) values[at] = 0 - values[at];
  }
  return withValues(array, values);
}

/** With a copy, two points or cells share each id, which must then not be taken for global. */
function withoutGlobalIds(arrays: readonly DataArray[]): DataArray[] {
  return arrays.map((array) => ({ ...array, roles: array.roles.filter((role) => role !== "globalIds") }));
}

/** Mirrors the data in a plane across an axis, and its vectors and tensors with it. The result is unstructured. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: an algorithm is exported under its name in ParaView.
export const Reflect = defineGlobalFilter({
  name: "Reflect",
  memory: "copy",
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** A side of the bounds of all blocks and ranks, or the plane across an axis at `center`. */
    plane: choice(["X Min", "Y Min", "Z Min", "X Max", "Y Max", "Z Max", "X", "Y", "Z"]),
    /** Where the plane "X", "Y" or "Z" meets its axis. */
    center: number(0),
    /** Keeps the input beside its mirror image. Points on the plane are not merged. */
    copyInput: boolean(true),
    /** Mirrors every array of 3, 6 or 9 floats. Otherwise only the active vectors, normals and tensors are. */
    flipAllInputArrays: boolean(true),
  },
  execute(input, { plane, center, copyInput, flipAllInputArrays }, context) {
    const [letter, side] = plane.split(" ");
    const axis = "XYZ".indexOf(letter);
    const position = side ? globalBounds(input, context)[2 * axis + (side === "Max" ? 1 : 0)] : center;
    const map = inTurn(
      scaling(perAxis((at) => (at === axis ? -1 : 1))),
      translation(perAxis((at) => (at === axis ? 2 * position : 0))),
    );
    const flip = (array: DataArray): DataArray => mirrorArray(array, letter, flipAllInputArrays, context);

    function reflect(data: Dataset): UnstructuredGrid {
      const grid = toUnstructured(withoutCells(data, BLANKED_CELL, context), context);
      const mirrored = {
        ...(movePoints(grid, context, (xyz, target) => mapPoints(map, xyz, target)) as UnstructuredGrid),
        ...mirrorCells(grid, axis, context),
        pointData: grid.pointData.map(flip),
        cellData: grid.cellData.map(flip),
      };
      if (!copyInput) return mirrored;
      const both = appendDatasets([grid, mirrored], context);
      return {
        ...both,
        pointData: withoutGlobalIds(both.pointData),
        cellData: withoutGlobalIds(both.cellData),
      };
    }
    return eachLeaf(input, context.communicator, (leaf) => reflect(leaf as Dataset));
  },
});
