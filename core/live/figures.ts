// The counts, bounds and ranges of a node's result.
import type { Association } from "../data/attributes.ts";
import { leavesOf } from "../data/composite.ts";
import { cellCount, pointCount } from "../data/counts.ts";
import { type DataObject, isComposite, type Leaf } from "../data/dataset.ts";
import { isEmpty } from "../data/empty.ts";
import { ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../data/ghosts.ts";
import type { Memory } from "../data/memory.ts";
import { summarizeArrays, uniteArrays } from "../kernels/arrays/array-summary.ts";
import { gather } from "../parallel/gather.ts";
import { globalBounds, type Ranks } from "../parallel/statistics.ts";
import type { Figures } from "./protocol.ts";

export function rowCount(leaf: Leaf): number {
  return leaf.kind === "table" ? (leaf.rowData[0]?.tuples ?? 0) : 0;
}

function ownedCount(leaf: Leaf, association: Association, memory: Memory): number {
  if (leaf.kind === "table") return 0;
  const [total, unowned] =
    association === "CELLS" ? [cellCount(leaf), UNOWNED_CELL] : [pointCount(leaf), UNOWNED_POINT];
  const ghosts = ghostsOf(leaf, association, memory) ?? [];
  let owned = total;
  for (let at = 0; at < ghosts.length; at++) if (ghosts[at] & unowned) owned--;
  return owned;
}

/** On the first rank alone. Collective. */
export function figuresOf(data: DataObject, ranks: Ranks): Figures | undefined {
  const leaves = leavesOf(data);
  const total = (count: (leaf: Leaf) => number): number => leaves.reduce((sum, leaf) => sum + count(leaf), 0);
  const [points, cells, rows] = ranks.communicator.allReduce(
    [
      total((leaf) => ownedCount(leaf, "POINTS", ranks)),
      total((leaf) => ownedCount(leaf, "CELLS", ranks)),
      total(rowCount),
    ],
    "sum",
  );
  const bounds = globalBounds(data, ranks);
  const holders = isComposite(data) ? [data, ...leaves] : leaves;
  const arrays = uniteArrays(
    holders.flatMap((holder) => summarizeArrays(holder, { memory: ranks, magnitude: true })),
  );
  // A rank that holds nothing may not know the kind of the data.
  const pieces = gather({ kind: leaves.every(isEmpty) ? undefined : data.kind, arrays }, ranks);
  if (pieces.length === 0) return undefined;
  return {
    kind: pieces.find(({ kind }) => kind)?.kind ?? data.kind,
    points,
    cells,
    rows,
    bounds: bounds[0] <= bounds[1] ? bounds : null,
    arrays: uniteArrays(pieces.flatMap((piece) => piece.arrays)).map(({ tuples: _, nans: __, ...array }) => ({
      ...array,
      ranges: Array.from(
        { length: array.components + Number(array.components > 1) },
        (_, at) => array.ranges[at] ?? null,
      ),
    })),
  };
}
