// Tells which leaves of a tree are the pieces of one dataset.
import { type LeafPlace, mapLeaves } from "../../data/composite.ts";
import { DATASET_KINDS, type DataObject, type Dataset, isComposite, type Leaf } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";

/** A leaf that holds something. */
export interface Piece {
  readonly index: number;
  /** Names its dataset on all ranks: the index of the leaf, or of the first leaf of its multipiece. */
  readonly group: number;
  /** What it is a block of, if anything. */
  readonly parent?: DataObject["kind"];
  readonly data: Dataset;
}

export const isDataset = (data: DataObject): data is Dataset =>
  DATASET_KINDS.some((kind) => kind === data.kind);

function pieceAt(root: DataObject, { index, path }: LeafPlace, data: Dataset): Piece {
  let holder = path.length > 0 ? root : null;
  for (const at of path.slice(0, -1)) holder = holder && isComposite(holder) ? holder.blocks[at].data : null;
  const parent = holder?.kind;
  return { index, group: parent === "multipiece" ? index - path[path.length - 1] : index, parent, data };
}

/** The ranks' leaves in one place of a tree are parts of one dataset, and so are all the blocks of a multipiece. */
export function piecesOf(root: DataObject): Piece[] {
  const pieces: Piece[] = [];
  mapLeaves(root, (data, place) => {
    if (isDataset(data) && !isEmpty(data)) pieces.push(pieceAt(root, place, data));
    return null;
  });
  return pieces;
}

/** The items that have each key, in their order. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** The tree with other leaves at some indices. Unlike `mapLeaves`, it also fills the places of other ranks' blocks. */
export function withLeaves(root: DataObject, leaves: ReadonlyMap<number, Leaf | null>): DataObject {
  let next = 0;
  function visit(data: DataObject | null): DataObject | null {
    if (data && isComposite(data)) {
      const blocks = data.blocks.map((block) => ({ ...block, data: visit(block.data) }));
      return { ...data, blocks } as DataObject;
    }
    const leaf = leaves.get(next++);
    return leaf === undefined ? data : leaf;
  }
  return (leaves.size > 0 && visit(root)) || root;
}
