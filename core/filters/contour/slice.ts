import { leavesOf } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { type LinearCells, linearCells, linearKinds } from "../../kernels/cells/linear-cells.ts";
import type { CrinkleSliceFeature, Cut, UnmergedPointsFeature } from "../../kernels/cut/cut.ts";
import { levelSet } from "../../kernels/cut/level-set.ts";
import { type ShapeField, shapeField } from "../../kernels/cut/shape-level.ts";
import { joinCuts, surfaceOf } from "../../kernels/cut/surface.ts";
import { IMPLICIT_SHAPES, type ImplicitShape } from "../../kernels/geometry/implicit.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";
import { boolean, list, number, variant } from "../../pipeline/property-types.ts";

interface Part {
  readonly linear: LinearCells;
  /** Made when it is first asked for, since a step that finds its cut kept needs none. */
  field(): ShapeField;
}

function partOf(leaf: Dataset, shape: ImplicitShape, context: Context): Part {
  const linear = linearCells(leaf, context, context.divisions);
  let field: ShapeField | undefined;
  return {
    linear,
    field() {
      field ??= shapeField(shape, linear.grid, context);
      return field;
    },
  };
}

/**
 * Cuts data with a plane, a sphere, a box or a cylinder: a volume gives polygons, a surface lines.
 * A plane that lies on a layer of the grid, or on either of its outer sides, gives those faces once.
 * On static geometry the cut is found once, and later steps only interpolate the arrays.
 *
 * @lacks UseDual, HyperTreeGridSlicer
 */
export const Slice = defineGlobalFilter({
  name: "Slice",
  memory: "lower-dimension",
  produces: "polydata",
  leafKinds: ({ crinkleSlice }) => [crinkleSlice ? "unstructured" : "polydata"],
  innerKinds: linearKinds,
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The shape to cut with. */
    sliceType: variant(IMPLICIT_SHAPES, "Plane"),
    /** Makes one cut for each of these values of the shape's function. For a plane with a unit normal they are distances. */
    sliceOffsetValues: list(number(), [0]),
    /** Gives the whole cells that the shape passes through, as an unstructured grid. It needs the feature CrinkleSlice. */
    crinkleSlice: boolean(false),
    /** Splits the polygon in each cell into triangles. */
    triangulateTheSlice: boolean(true),
    /** Lets cells share points, as those from a structured volume always do. To turn it off takes the feature UnmergedPoints. */
    mergeDuplicatedPointsInTheSlice: boolean(true),
    ...SUBDIVISION,
  },
  needs: ({ crinkleSlice, mergeDuplicatedPointsInTheSlice: merges, ...others }) => ({
    ...needsOfLevel(others),
    CrinkleSlice: crinkleSlice,
    UnmergedPoints: !merges,
  }),
  execute(input, properties, context) {
    const { sliceType, sliceOffsetValues, crinkleSlice } = properties;
    const offsets = sliceOffsetValues.length > 0 ? [...new Set(sliceOffsetValues)] : [0];
    const parts = new Map<Dataset, Part>();
    for (const leaf of leavesOf(input) as Dataset[]) parts.set(leaf, partOf(leaf, sliceType, context));

    // A face on the level belongs to the cell below it, so blocks and ranks that share it give it once.
    // Only on the lowest side of all the data is there no such cell, and there the cell above gives it.
    let lowest = Infinity;
    for (const [leaf, { field }] of parts) {
      const own = context.derive(leaf, "lowest", () => field().least() + field().tolerance);
      lowest = Math.min(lowest, own);
    }
    const [bottom] = context.communicator.allReduce([lowest], "min");

    return eachLeaf(input, context.communicator, (leaf) => {
      const data = leaf as Dataset;
      const part = parts.get(data);
      if (!part) return undefined;
      const { grid, sources } = part.linear;
      const ghosts = ghostsOf(grid, "CELLS", context);
      const findCut = (memory: Memory): Cut => {
        const field = part.field();
        const levels = offsets.map((offset) => field.level(offset, offset <= bottom + field.tolerance));
        const cuts = levels.map((level) => levelSet(grid, level, ghosts, memory, true));
        return joinCuts(cuts, memory);
      };
      // Ghost marks are an array, which may change while the geometry stays.
      const cut = ghosts ? findCut(context) : context.derive(data, "cut", findCut);
      if (crinkleSlice) {
        onlyFor({ crinkleSlice: true });
        onlyFor({ feature: "CrinkleSlice" });
        const crinkle = context.feature<CrinkleSliceFeature>("CrinkleSlice", 'The property "crinkleSlice"');
        return crinkle.crossedCells(data, cut, sources, context);
      }
      const surface = surfaceOf(grid, cut, { triangles: properties.triangulateTheSlice }, context);
      if (properties.mergeDuplicatedPointsInTheSlice) return surface;
      onlyFor({ feature: "UnmergedPoints" });
      return context.feature<UnmergedPointsFeature>("UnmergedPoints", "It").separate(surface, grid, context);
    });
  },
});
