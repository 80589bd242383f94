// Which filters can change places. The declarations say what a filter costs, but not what its result depends on, so
// that is written down here, and a filter that is not named here is never moved.
import type { Association } from "../../../core/data/attributes.ts";
import type { ArrayReference } from "../../../core/data/select.ts";
import type { ImplicitShape } from "../../../core/kernels/geometry/implicit.ts";
import type { PipelineNode } from "../../../core/pipeline/declaration.ts";

/** Where the array is that a node names, if that can be told. */
export type Locate = (node: PipelineNode, array: ArrayReference) => Association | undefined;

/** The array by which a filter chooses what to keep. */
function arrayOf({ declaration, properties }: PipelineNode): ArrayReference | undefined {
  const { clipType, scalars, inputScalars, contourBy } = properties;
  if (declaration.name === "Clip" && (clipType as { type: string }).type !== "Scalar") return undefined;
  return (scalars ?? inputScalars ?? contourBy) as ArrayReference | undefined;
}

/** It only puts the cells that it gets into one unstructured grid. */
function onlyJoins({ declaration: { name }, properties }: PipelineNode): boolean {
  const movesPoints = Boolean(
    properties.tolerance || (properties.toleranceIsAbsolute && name === "CleanToGrid"),
  );
  return ["AppendDatasets", "CleanToGrid", "MergeBlocks"].includes(name) && !movesPoints;
}

/** It keeps a region that is the same whichever cells cover it. Whole cells chosen by their points are not. */
function keepsRegion(node: PipelineNode, locate: Locate): boolean {
  const array = arrayOf(node);
  // A contour has other active scalars than its input.
  if (array && array.name === undefined) return false;
  if (node.declaration.name === "Threshold") return array !== undefined && locate(node, array) === "CELLS";
  return ["Clip", "IsoVolume"].includes(node.declaration.name) && !node.properties.crinkleClip;
}

/** Whether the cut may lie in the very surface that the clip leaves, where it is there in one order only. */
function mayGraze(clip: PipelineNode, cut: PipelineNode): boolean {
  const name = arrayOf(clip)?.name;
  if (cut.declaration.name === "Contour") return name !== undefined && name === (arrayOf(cut)?.name ?? name);
  const [a, b] = [clip.properties.clipType, cut.properties.sliceType] as (ImplicitShape | undefined)[];
  if (a?.type !== "Plane" || b?.type !== "Plane") return JSON.stringify(a) === JSON.stringify(b);
  const along = a.normal.reduce((sum, part, axis) => sum + part * b.normal[axis], 0);
  return Math.abs(along) > (1 - 1e-9) * Math.hypot(...a.normal) * Math.hypot(...b.normal);
}

function cuts(node: PipelineNode, locate: Locate): boolean {
  if (node.declaration.name === "Slice") return !node.properties.crinkleSlice;
  const array = arrayOf(node);
  // A cell array is averaged onto the points, which depends on the cells around each.
  return node.declaration.name === "Contour" && array !== undefined && locate(node, array) !== "CELLS";
}

/** Whether `late` gives the same shape with the same fields when it runs before `early`. */
export function canSwap(early: PipelineNode, late: PipelineNode, locate: Locate): boolean {
  if (onlyJoins(early)) {
    const picksCells = ["Clip", "IsoVolume", "Threshold", "ExtractCellsByRegion"].includes(
      late.declaration.name,
    );
    return picksCells || cuts(late, locate);
  }
  if (early.declaration.name === "Tetrahedralize") return cuts(late, locate);
  return keepsRegion(early, locate) && cuts(late, locate) && !mayGraze(early, late);
}

/** Whether `early` can be put after a filter that gives each point or cell a value from that one alone. */
export function canPass(early: PipelineNode, { declaration, properties }: PipelineNode): boolean {
  const array = arrayOf(early);
  const spares = (name: unknown): boolean => !array || array.name !== name;
  if (declaration.name === "Elevation") return spares("Elevation");
  return (
    declaration.name === "Calculator" && !properties.coordinateResults && spares(properties.resultArrayName)
  );
}

/** The array that must be on the points for `canSwap` to be right, if it is not known to be. */
export function assumedOnPoints(late: PipelineNode, locate: Locate): ArrayReference | undefined {
  const array = late.declaration.name === "Contour" ? arrayOf(late) : undefined;
  return array && !locate(late, array) ? array : undefined;
}
