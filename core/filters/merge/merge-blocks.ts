import { boundsOf } from "../../data/bounds.ts";
import { leavesOf, levelsAsBlocks } from "../../data/composite.ts";
import { pointCount } from "../../data/counts.ts";
import { DATASET_KINDS, type DataObject, isComposite } from "../../data/dataset.ts";
import { appendLeaves, kindOfOutput, OUTPUT_TYPES } from "../../kernels/meshes/append.ts";
import { partOfDiagonal } from "../../kernels/meshes/weld.ts";
import { weldPieces } from "../../kernels/pieces/given-ghosts.ts";
import { ROUNDING } from "../../kernels/pieces/match-points.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, choice, number } from "../../pipeline/property-types.ts";

/**
 * Makes one dataset of the blocks on each rank, with the arrays that all of them have. Cells that a finer AMR level
 * covers are left out.
 */
export const MergeBlocks = defineGlobalFilter({
  name: "MergeBlocks",
  memory: "copy",
  produces: "unstructured",
  leafKinds: ({ outputDataSetType }) => [kindOfOutput(outputDataSetType)],
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** A polygonal mesh can be made only of polydata. */
    outputDataSetType: choice(OUTPUT_TYPES),
    /** Keeps the tree of blocks, and joins only the pieces of each multipiece and of each AMR level. */
    mergePartitionsOnly: boolean(false),
    /** Makes one point of those that coincide, so that cells of different blocks become neighbours. */
    mergePoints: boolean(true),
    /** How near points must be to merge, as a fraction of the diagonal of the bounds. Those of different blocks may always differ by rounding. */
    tolerance: number(0, { min: 0 }),
    /** Takes `tolerance` as a distance. */
    toleranceIsAbsolute: boolean(false),
  },
  execute(
    input,
    { outputDataSetType, mergePartitionsOnly, mergePoints, tolerance, toleranceIsAbsolute },
    context,
  ) {
    const distance = toleranceIsAbsolute ? tolerance : partOfDiagonal(tolerance, input, context);

    function merge(data: DataObject): DataObject {
      const joined = appendLeaves([data], outputDataSetType, context);
      // What has more points than any block was copied from several, and so shares no memory with them.
      const isCopy = leavesOf(data).every(
        (leaf) => leaf.kind === "table" || pointCount(leaf) < pointCount(joined),
      );
      if (!mergePoints) return joined;
      // Blocks that cut a common edge from its two ends get points that differ in the last digit.
      const isRounded = isCopy && joined.points.type === "Float64";
      const least = isRounded ? ROUNDING * Math.max(...boundsOf(joined, context).map(Math.abs)) : 0;
      return weldPieces(
        joined,
        Number.isFinite(least) ? Math.max(distance, least) : distance,
        context,
        isCopy,
      );
    }

    function mergePartitions(data: DataObject): DataObject {
      if (!isComposite(data)) return data;
      if (data.kind === "multipiece") return merge(data);
      const [tree, visit] = data.kind === "amr" ? [levelsAsBlocks(data), merge] : [data, mergePartitions];
      return {
        ...tree,
        blocks: tree.blocks.map((block) => ({ ...block, data: block.data && visit(block.data) })),
      };
    }

    return mergePartitionsOnly ? mergePartitions(input) : merge(input);
  },
});
