// Joins pieces for good, as a reader or a filter that appends them does.
import { type DataArray, isFloat } from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import { type DataObject, type Dataset, isComposite } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { BLANKED_CELL, ghostsOf, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { withoutCells } from "../meshes/extract-cells.ts";
import { type Fusion, fuse, ownedPart } from "./fusion.ts";
import { isDataset } from "./groups.ts";
import { withoutDuplicateMarks } from "./marks.ts";
import { withCommonArrays } from "./mesh-arrays.ts";
import type { Mesh } from "./meshes.ts";

/** As a part of a field's greatest value: two pieces that differ by less at a point have only rounded differently. */
const ROUNDING = 1e-5;

/** Whether pieces give a point that they both own different values. Integers are labels, such as a rank. */
function jumps({ pieces, merged, starts }: Fusion, array: DataArray, memory: Memory): boolean {
  const { components, name } = array;
  const kept = floats(array, memory);
  let greatest = 0;
  for (let at = 0; at < kept.length; at++)
    if (Number.isFinite(kept[at])) greatest = Math.max(greatest, Math.abs(kept[at]));
  return pieces.some((piece, index) => {
    const values = floats(findArray(piece.pointData, name) as DataArray, memory);
    const marks = ghostsOf(piece, "POINTS", memory);
    for (let at = 0; at < values.length; at++) {
      const point = Math.floor(at / components);
      const other = kept[merged.newIds[starts[index] + point] * components + (at % components)];
      if (Math.abs(values[at] - other) > ROUNDING * greatest && !(marks && marks[point] & UNOWNED_POINT))
        return true;
    }
    return false;
  });
}

/**
 * Several pieces as one mesh with the arrays that all have, with no ghost cells and with each common point once.
 * Nothing if a field jumps between them, since one point cannot hold both values.
 */
export function joinSeams(pieces: readonly Dataset[], memory: Memory): Mesh | undefined {
  const owned = withCommonArrays(
    pieces.map((piece) => ownedPart(piece, memory)).filter((part) => !isEmpty(part)),
  );
  if (owned.length === 0) return undefined;
  const fusion = fuse(owned, memory);
  if (fusion.mesh.pointData.some((array) => isFloat(array) && jumps(fusion, array, memory))) return undefined;
  return withoutDuplicateMarks(fusion.mesh, "CELLS", memory);
}

/** The tree with this rank's pieces of each multipiece as one mesh, without their blanked cells. */
export function withSeamsJoined(data: DataObject, memory: Memory, onJump: () => void): DataObject {
  if (!isComposite(data) || data.kind === "amr") return data;
  if (data.kind === "multiblock") {
    const blocks = data.blocks.map((block) => ({
      ...block,
      data: block.data && withSeamsJoined(block.data, memory, onJump),
    }));
    return { ...data, blocks };
  }
  const pieces = leavesOf(data).filter((leaf) => isDataset(leaf) && !isEmpty(leaf)) as Dataset[];
  if (pieces.length < 2) return data;
  const mesh = joinSeams(
    pieces.map((piece) => withoutCells(piece, BLANKED_CELL, memory)),
    memory,
  );
  if (!mesh) onJump();
  return mesh ? { ...data, blocks: [{ data: mesh }] } : data;
}
