import type { DataObject, PolyData, UnstructuredGrid } from "../../data/dataset.ts";
import type { Context } from "../../pipeline/context.ts";
import { appendLeaves, type OUTPUT_TYPES } from "../meshes/append.ts";
import { withSeamsJoined } from "./join-seams.ts";

/** `appendLeaves`, after which the pieces of a multipiece are as much one dataset as those of several ranks. Collective. */
export function appendPieces(
  inputs: readonly DataObject[],
  type: (typeof OUTPUT_TYPES)[number],
  context: Context,
): PolyData | UnstructuredGrid {
  let jumps = 0;
  const joined = inputs.map((input) => withSeamsJoined(input, context, () => jumps++));
  if (context.communicator.allReduce([jumps], "max")[0]) {
    context.warn(
      "The pieces have different values on the points that they share, so those points stay apart.",
      "To join them all the same, use MergeBlocks.",
    );
  }
  return appendLeaves(joined, type, context);
}
