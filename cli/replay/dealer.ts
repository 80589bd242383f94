// Divides the files of a partitioned dataset among the ranks, so that none reads more than its own.
import { arraysOf } from "../../core/data/attributes.ts";
import { mapLeaves } from "../../core/data/composite.ts";
import { cellCount, extentAround } from "../../core/data/counts.ts";
import {
  type DataObject,
  type Extent,
  isComposite,
  isStructured,
  type Leaf,
} from "../../core/data/dataset.ts";
import { isEmpty } from "../../core/data/empty.ts";
import { DUPLICATE, ownedExtent } from "../../core/data/ghosts.ts";
import { heap } from "../../core/data/memory.ts";
import type { Dealer, PieceList } from "../../core/io/reading.ts";
import { signatureOf } from "../../core/io/xml-reader/join-pieces.ts";
import { appendFieldData } from "../../core/kernels/meshes/append.ts";
import { cropGrid } from "../../core/kernels/meshes/subgrid.ts";
import { withGhostLayers } from "../../core/kernels/pieces/ghost-layers.ts";
import { cellsIn, intersection } from "../../core/kernels/pieces/grid-layout.ts";
import { clearBits, withMarks } from "../../core/kernels/pieces/marks.ts";
import { shareOf, withSeamsMarked } from "../../core/kernels/pieces/share.ts";
import { combineEverywhere, distinctEverywhere, joinEverywhere } from "../../core/parallel/combine.ts";
import type { Communicator } from "../../core/parallel/communicator.ts";
import { splitExtent } from "../../core/parallel/split-extent.ts";
import type { Ranks } from "../../core/parallel/statistics.ts";

/** Where the stretch of one of `parts` starts among `count` things. */
const startOf = (part: number, parts: number, count: number): number => Math.ceil((part * count) / parts);

const isSame = (a: Extent, b: Extent): boolean => a.every((index, at) => index === b[at]);

/** The box that this rank would cut from the whole grid, from the files that have cells in it. */
function ownBox({ files, join }: PieceList, { rank, size }: Communicator): Leaf | undefined {
  const filled = files.flatMap(({ extents }) => extents).filter((extent) => cellsIn(extent, extent) > 0);
  if (filled.length === 0) return undefined;
  const whole = extentAround(filled);
  const box = splitExtent(whole, rank, size);
  const meets = (extent: Extent): boolean => cellsIn(intersection(extent, box), whole) > 0;
  const pieces = files.filter(({ extents }) => extents.some(meets)).flatMap(({ read }) => read());
  const grids = pieces.filter(isStructured).filter((grid) => meets(ownedExtent(grid, heap)));
  if (grids.length === 0 || !grids.every(({ extent }) => isSame(intersection(extent, whole), extent)))
    return undefined;
  const joined = join(grids.map((grid) => cropGrid(grid, intersection(grid.extent, box), heap)));
  if (!isStructured(joined) || !isSame(joined.extent, box)) return undefined;
  return withSeamsMarked(
    withMarks(joined, "POINTS", heap, (marks) => clearBits(marks, DUPLICATE)),
    whole,
  );
}

/** A stretch of the files, or with more ranks than files, a part of one. */
function ownStretch({ files, join }: PieceList, { rank, size }: Communicator): DataObject | undefined {
  const count = files.length;
  const first = count < size ? Math.floor((rank * count) / size) : startOf(rank, size, count);
  const end = count < size ? first + 1 : startOf(rank + 1, size, count);
  const pieces = files.slice(first, end).flatMap(({ read }) => read());
  if (pieces.length === 0 || pieces.some(isStructured)) return undefined;
  if (count >= size) return join(pieces);
  const [start, next] = [first, end].map((file) => startOf(file, count, size));
  return shareOf(join(pieces), rank - start, next - start);
}

/** Whether the shares of all ranks are leaves with the same arrays. Collective. */
function areOneDataset(share: DataObject | undefined, ranks: Ranks): share is Leaf {
  const isLeaf = !!share && !isComposite(share);
  if (ranks.communicator.allReduce([Number(!isLeaf)], "max")[0] || !isLeaf) return false;
  const hasCells = share.kind !== "table" && cellCount(share) > 0;
  const places = isEmpty(share)
    ? []
    : (["POINTS", "ROWS", ...(hasCells ? (["CELLS"] as const) : [])] as const);
  const all = distinctEverywhere(
    places.map((place) => [place, signatureOf(arraysOf(share, place))]),
    ranks,
  );
  return new Map(all.map(([place, signature]) => [place, signature])).size === all.length;
}

function dealPieces(list: PieceList, ranks: Ranks): Leaf | undefined {
  if (list.files.length < 2) return undefined;
  const isGrid = list.files.every(({ extents }) => extents.length > 0);
  const share = (isGrid ? ownBox : ownStretch)(list, ranks.communicator);
  if (!areOneDataset(share, ranks)) return undefined;
  const joinFields = (lists: readonly Leaf["fieldData"][]): Leaf["fieldData"] =>
    appendFieldData(lists.map((fieldData) => ({ fieldData })));
  const fieldData = combineEverywhere(share.fieldData, joinFields, ranks);
  if (isStructured(share) || share.kind === "table") return { ...share, fieldData };
  // The ghost cells of the files go, and a point that several ranks have is marked on all but one.
  const { data } = withGhostLayers(share, 0, {
    ...ranks,
    derive: (_data, _key, build) => build(heap, false),
  });
  return { ...(data as Leaf), fieldData };
}

/** Each rank gets the same number of files, or one more. */
function dealBlocks(reads: readonly (() => DataObject | null)[], ranks: Ranks): (DataObject | null)[] {
  const { rank, size } = ranks.communicator;
  const [first, end] = [rank, rank + 1].map((part) => startOf(part, size, reads.length));
  const own = reads.slice(first, end).map((read, at): [number, DataObject | null] => [first + at, read()]);
  const trees = own.flatMap(([at, data]): [number, DataObject | null][] =>
    data && isComposite(data) ? [[at, mapLeaves(data, () => null, true)]] : [],
  );
  const blocks = new Map([...joinEverywhere(trees, ranks), ...own]);
  return reads.map((_, at) => blocks.get(at) ?? null);
}

/** `communicator` must let all ranks fail together, since any file may be damaged. */
export function dealerAmong(communicator: Communicator): Dealer | undefined {
  if (communicator.size === 1) return undefined;
  const ranks = { ...heap, communicator };
  return { dealPieces: (list) => dealPieces(list, ranks), dealBlocks: (reads) => dealBlocks(reads, ranks) };
}
