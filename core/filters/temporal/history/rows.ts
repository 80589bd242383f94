// The points, cells or rows of one dataset that count.
import type { Association } from "../../../data/attributes.ts";
import { cellCount, pointCount } from "../../../data/counts.ts";
import type { Leaf } from "../../../data/dataset.ts";
import { isEmpty } from "../../../data/empty.ts";
import { ghostsOf } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { everyId, idsWhere } from "../../../kernels/ids/id-lists.ts";

export const ASSOCIATIONS = { Points: "POINTS", Cells: "CELLS", Rows: "ROWS" } as const;

/** A table has only rows, so it needs no `fieldAssociation`. */
export function associationIn(leaf: Leaf, wanted: Association): Association {
  if (leaf.kind === "table") return "ROWS";
  if (wanted === "ROWS" && !isEmpty(leaf))
    refuse(
      `Only a table has rows, and this is ${leaf.kind} data`,
      'Set "fieldAssociation" to "Points" or "Cells"',
    );
  return wanted;
}

export function countIn(leaf: Leaf, association: Association): number {
  if (leaf.kind === "table") return leaf.rowData[0]?.tuples ?? 0;
  return association === "CELLS" ? cellCount(leaf) : pointCount(leaf);
}

/** The ids of those that have none of some ghost `bits`. */
export function idsWithout(bits: number, leaf: Leaf, association: Association, memory: Memory): Int32Array {
  const ghosts = ghostsOf(leaf, association, memory);
  const count = countIn(leaf, association);
  if (!ghosts) return everyId(count, memory);
  const mask = memory.empty(Uint8Array, count);
  for (let id = 0; id < count; id++) mask[id] = Number(!(ghosts[id] & bits));
  return idsWhere(mask, memory);
}
