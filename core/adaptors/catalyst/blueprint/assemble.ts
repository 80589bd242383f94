// Each rank gives only its own domains. Here those of all ranks become one tree, which is the same on each.
import { multiBlock, multiPiece } from "../../../data/blocks.ts";
import type { Block, DataObject, Dataset } from "../../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED, isEmpty } from "../../../data/empty.ts";
import { curvilinearGrid, image, rectilinearGrid } from "../../../data/grids.ts";
import { heap } from "../../../data/memory.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { gatherEverywhere } from "../../../parallel/gather.ts";
import { type Frame, frameOf, placePieces } from "./lattice.ts";

/** Where a dataset belongs. */
interface Address {
  /** Its mesh in a multimesh. */
  readonly mesh: string;
  readonly topology: string;
  readonly level: number;
}

export interface Piece extends Address {
  readonly data: Dataset;
}

/** A piece of any rank. Only this rank's own have data. */
export interface Listing extends Address {
  readonly rank: number;
  readonly frame: Frame;
  readonly isEmpty: boolean;
  readonly data?: Dataset;
}

/** What a rank holds, or all of them. Other ranks need the names of meshes that have no domain here too. */
export interface Holdings<T> {
  readonly pieces: readonly T[];
  /** Each mesh of a multimesh, with its paths in the assembly. */
  readonly meshes: readonly (readonly [name: string, aliases: readonly (readonly string[])[]])[];
  /** The simulation asks for blocks, even if there is just one. */
  readonly wantsBlocks: boolean;
  readonly type?: string;
}

/** Collective. */
export function listEverywhere(own: Holdings<Piece>, communicator: Communicator): Holdings<Listing>[] {
  const { rank } = communicator;
  const pieces = own.pieces.map(({ data, ...address }) => ({
    ...address,
    rank,
    frame: frameOf(data),
    isEmpty: isEmpty(data),
  }));
  const all: Holdings<Listing>[] = gatherEverywhere({ ...own, pieces }, { ...heap, communicator });
  return all.with(rank, {
    ...own,
    pieces: pieces.map((piece, at) => ({ ...piece, data: own.pieces[at].data })),
  });
}

function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** Filters refuse some kinds of grid, and must do so on all ranks alike. */
function emptyOf(kind?: Dataset["kind"]): Dataset {
  const extent = [0, -1, 0, -1, 0, -1];
  if (kind === "image") return image({ extent });
  if (kind === "rectilinear") return rectilinearGrid({ extent, x: [], y: [], z: [] });
  return kind === "curvilinear"
    ? curvilinearGrid({ extent, points: EMPTY_UNSTRUCTURED.points })
    : EMPTY_UNSTRUCTURED;
}

/** One dataset with a piece on each rank, unless a rank has several. */
function joinDomains(listed: readonly Listing[]): DataObject {
  const pieces = listed.filter((piece) => !piece.isEmpty);
  const placements = placePieces(pieces.map(({ frame }) => frame));
  const placed = pieces.map(({ data }, at) => (data ? ({ ...data, ...placements[at] } as Dataset) : null));
  const kind = (pieces[0] ?? listed[0])?.frame.kind;
  const isOne = pieces.every(({ rank, frame }, at) => rank !== pieces[at - 1]?.rank && frame.kind === kind);
  return isOne ? (placed.find((data) => data) ?? emptyOf(kind)) : multiPiece(placed);
}

/** A mesh with several topologies has a block for each. */
export function assembleMesh(pieces: readonly Listing[], wantsBlocks: boolean): DataObject {
  const blocks = Array.from(
    groupBy(pieces, ({ topology }) => topology),
    ([name, domains]): Block => ({ name, data: joinDomains(domains) }),
  );
  if (wantsBlocks || blocks.length > 1) return { ...multiBlock([]), blocks };
  return blocks[0]?.data ?? EMPTY_UNSTRUCTURED;
}

export function assembleMultimesh({
  pieces,
  meshes,
}: Pick<Holdings<Listing>, "pieces" | "meshes">): DataObject {
  const byMesh = groupBy(pieces, ({ mesh }) => mesh);
  const blocks = Array.from(
    groupBy(meshes, ([name]) => name),
    ([name, mentions]): Block => {
      const data = assembleMesh(byMesh.get(name) ?? [], false);
      const aliases = mentions.find(([, paths]) => paths.length > 0)?.[1];
      const isElsewhere = !("blocks" in data) && isEmpty(data);
      return { name, data: isElsewhere ? null : data, ...(aliases && { aliases }) };
    },
  );
  return { ...multiBlock([]), blocks };
}
