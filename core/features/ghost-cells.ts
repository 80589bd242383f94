import { leavesOf } from "../data/composite.ts";
import type { DataObject, Leaf } from "../data/dataset.ts";
import { DUPLICATE } from "../data/ghosts.ts";
import { type ArrayReference, selectArray } from "../data/select.ts";
import { withoutCells } from "../kernels/meshes/extract-cells.ts";
import { associationIn, countedOnce } from "../kernels/pieces/counted-once.ts";
import { FINDINGS, type Finding, withGhostLayers } from "../kernels/pieces/ghost-layers.ts";
import { withoutDuplicateMarks } from "../kernels/pieces/marks.ts";
import type { Context, Pieces } from "../pipeline/context.ts";
import type { PipelineNode } from "../pipeline/declaration.ts";
import { type GhostCellsFeature, ghostLayersOf } from "../pipeline/ghost-layers.ts";

const WARNINGS: Partial<Record<Finding, readonly [reason: string, remedy: string]>> = {
  loose: [
    "The pieces are not one grid, so each is treated as if it had no neighbours.",
    "Give the pieces their extents in one grid, or hand them over with enough layers of ghost cells.",
  ],
  unlike: [
    "The pieces do not all have the same arrays. Where one lacks an array, it counts as NaN, or as 0 for integers.",
    "Give all pieces the same arrays, or choose the common ones with PassArrays.",
  ],
  unowned: [
    "Its input has ghost cells that no other piece owns. They count as neighbours, so the data has no boundary there.",
    "Hand over all the pieces. If those cells lie outside the domain, mark them as hidden (32) instead.",
  ],
  doubtful: [
    "Where pieces meet, one has several points in the same place. They cannot be matched, so a seam stays there.",
    "If they are one point, put Clean or CleanToGrid with a small tolerance before it. If not, give the points global ids.",
  ],
};

function isOnCells(leaf: Leaf, reference: ArrayReference): boolean {
  const hasAny = leaf.kind !== "table" && leaf.cellData.length > 0;
  return hasAny && associationIn(leaf, () => selectArray(leaf, reference)) === "CELLS";
}

/** Whether a cell array stands where a node wants one on the points, on any rank. Collective. */
function averagesCellArray(
  { declaration, properties }: PipelineNode,
  input: DataObject,
  context: Context,
): boolean {
  const references = Object.entries(declaration.properties).flatMap(([name, { averagesCells }]) =>
    averagesCells && properties[name] ? (properties[name] as ArrayReference) : [],
  );
  if (references.length === 0 || !input?.kind) return false;
  const here = leavesOf(input).some((leaf) => references.some((reference) => isOnCells(leaf, reference)));
  return context.communicator.allReduce([Number(here)], "max")[0] > 0;
}

/** Gives filters the cells of neighbouring pieces, so that their results show no seams. */
export const GhostCells: GhostCellsFeature = {
  feature: "GhostCells",
  countedOnce,
  around(node, input, context, execute): DataObject | undefined {
    const declared = ghostLayersOf(node, 2);
    const layers = averagesCellArray(node, input, context) ? (declared ?? 0) + 1 : declared;
    if (layers === undefined) return execute(input, context);
    const { role, produces } = node.declaration;
    const keepsPieces = role === "filter" && produces !== "representation";
    const { data, findings, narrow } = withGhostLayers(input, layers, context, keepsPieces);
    const anywhere = context.communicator.allReduce(
      FINDINGS.map((finding) => Number(findings.has(finding))),
      "max",
    );
    const found = FINDINGS.filter((_, at) => anywhere[at]);
    for (const finding of found) if (WARNINGS[finding]) context.warn(...WARNINGS[finding]);
    const pieces: Pieces = {
      areDivided: found.includes("divided"),
      withoutGhostCells: (surface) =>
        withoutDuplicateMarks(withoutCells(surface, DUPLICATE, context), "CELLS", context),
    };
    const result = execute(data, { ...context, pieces });
    return result && narrow(result);
  },
};
