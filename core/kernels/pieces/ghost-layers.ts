// Decides which leaves need their neighbours' cells, gets them, and takes them off a result again.

import { mapLeaves } from "../../data/composite.ts";
import {
  DATASET_KINDS,
  type DataObject,
  type Dataset,
  type Extent,
  isStructured,
  type Leaf,
  type StructuredGrid,
} from "../../data/dataset.ts";
import { DUPLICATE, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { combineByKey } from "../../parallel/combine.ts";
import { areUnlike, type Census, censusOf, joinCensuses } from "./census.ts";
import { withGhostPoints, withoutRepeatedCells } from "./given-ghosts.ts";
import type { Frame } from "./grid-frame.ts";
import { type Framed, type Layout, layoutsOf } from "./grid-layout.ts";
import { groupBy, isDataset, type Piece, piecesOf, withLeaves } from "./groups.ts";
import { hasBits, withMarksAsGiven } from "./marks.ts";
import type { Matching } from "./match-points.ts";
import { type Change, changeGrids, changeMeshes, type MeshGroup, type Workspace } from "./widening.ts";

/**
 * What this rank saw of the pieces. "divided": a dataset has several, or room for them. "loose": some structured ones could not
 * find their neighbours, and came with too few ghosts. "unlike": they differ in their arrays. "unowned": the whole
 * input is one piece, which has ghost cells all the same. "doubtful": some points of a seam could not be matched.
 */
export const FINDINGS = ["divided", "loose", "unlike", "unowned", "doubtful"] as const;
export type Finding = (typeof FINDINGS)[number];

export interface Widening {
  readonly data: DataObject;
  readonly findings: ReadonlySet<Finding>;
  /** For each leaf that is a piece of a structured grid, the extent of all its pieces. */
  readonly wholeExtents: ReadonlyMap<number, Extent>;
  /** Takes the ghost cells off a result whose leaves stand where the input's did. */
  narrow(result: DataObject): DataObject;
}

/** What this rank holds of a dataset. Its meshes are fused, and so are one member of it. */
interface Holding {
  readonly group: number;
  readonly pieces: readonly Piece[];
}

/** Ghost cells on all sides of a whole grid lie outside its domain, as the halo of a finite-volume code does. */
function hasHalo(data: Dataset, memory: Memory): boolean {
  if (!isStructured(data)) return false;
  const [held, owned] = [data.extent, ownedExtent(data, memory)];
  return held !== owned && held.every((index, at) => index !== owned[at] || index === held[at ^ 1]);
}

/**
 * Whether all cells of a dataset are among its members, so that the ghosts which they came with can be replaced.
 * Those of a block that is one piece stand for the cells of other blocks.
 */
function isComplete({ pieces: [{ parent, data }] }: Holding, members: number, ranks: Workspace): boolean {
  if (members > 1 || parent === "multipiece") return true;
  return !parent && (ranks.communicator.size > 1 || hasHalo(data, ranks));
}

/** A piece that keeps the ghost cells that it came with. */
function changeAlone({ index, data }: Piece, layers: number, memory: Memory): Change[] {
  if (!hasBits(data, "CELLS", DUPLICATE, memory)) return [];
  const once = withoutRepeatedCells(data, memory);
  const input = layers === 0 ? withGhostPoints(once, memory) : once;
  return [
    { indices: [index], inputs: [input], narrow: (result) => [withMarksAsGiven(result, data, memory)] },
  ];
}

function narrowing(changes: readonly Change[]): Widening["narrow"] {
  const byIndex = new Map(changes.map((change) => [change.indices[0], change]));
  return (result) => {
    const leaves = new Map<number, Leaf>();
    mapLeaves(result, (leaf, { index }) => {
      const change = byIndex.get(index);
      if (change && isDataset(leaf))
        for (const [at, part] of change.narrow(leaf).entries()) leaves.set(change.indices[at], part);
      return null;
    });
    return withLeaves(result, leaves);
  };
}

/**
 * The data with `layers` of ghost cells around each piece, and with each shared point marked as a duplicate in all
 * pieces but one. The blocks of AMR and of a multiblock are datasets of their own, as they are on one rank.
 * A rank's meshes of one dataset become one, and with `keepsPieces` a result is parted as they were. Collective.
 */
export function withGhostLayers(
  root: DataObject,
  layers: number,
  ranks: Workspace,
  keepsPieces = true,
): Widening {
  const keyOf = ({ group, data }: Piece): number =>
    group * DATASET_KINDS.length + DATASET_KINDS.indexOf(data.kind);
  const holdings = Array.from(
    groupBy(piecesOf(root), keyOf),
    ([group, pieces]): Holding => ({ group, pieces }),
  );
  const { rank } = ranks.communicator;
  let place = 0;
  const told = holdings.map(({ pieces }) => {
    const leaves = pieces.map(({ data }) => data);
    const members = isStructured(leaves[0]) ? leaves.map((leaf) => [leaf]) : [leaves];
    return members.map((member) => censusOf(member, { rank, piece: place++ }, ranks));
  });
  const censuses = combineByKey(
    holdings.flatMap(({ group }, at) => told[at].map((census): [number, Census] => [group, census])),
    joinCensuses,
    ranks,
  );

  const findings = new Set<Finding>();
  const framed: (Framed & { readonly piece: Piece })[] = [];
  const meshes: MeshGroup[] = [];
  const alone: Piece[] = [];
  for (const [at, holding] of holdings.entries()) {
    const { pieces, group } = holding;
    const census = censuses.get(group) as Census;
    const [{ parent }] = pieces;
    const isSeveral = census.members > 1 || pieces.length > 1;
    if (isSeveral || parent === "multipiece" || (!parent && ranks.communicator.size > 1))
      findings.add("divided");
    if (isSeveral && layers > 0 && areUnlike(census)) findings.add("unlike");
    if (!isComplete(holding, census.members, ranks)) alone.push(pieces[0]);
    else if (!census.frame) meshes.push({ ...holding, members: census.company });
    else {
      for (const [member, piece] of pieces.entries()) {
        const own = told[at][member].frame as Frame;
        framed.push({ group, piece, grid: piece.data as StructuredGrid, own, all: census.frame });
      }
    }
  }

  const [anyGrid, anyMesh] = ranks.communicator.allReduce([framed.length, meshes.length], "max");
  const grids: [Piece, Layout][] = [];
  for (const [at, layout] of (anyGrid ? layoutsOf(framed, layers, ranks) : []).entries()) {
    const { group, piece } = framed[at];
    const { members, hasGhostCells, hasPointMarks } = censuses.get(group) as Census;
    if (layout) grids.push([piece, layout]);
    else alone.push(piece);
    if (members > 1 && !layout && (layers > 1 || !(layers > 0 ? hasGhostCells : hasPointMarks)))
      findings.add("loose");
  }
  const kept = alone.flatMap((piece) => changeAlone(piece, layers, ranks));
  const stillHasGhosts = ({ inputs: [input] }: Change): boolean => hasBits(input, "CELLS", DUPLICATE, ranks);
  if (isDataset(root) && layers > 0 && !findings.has("divided") && kept.some(stillHasGhosts))
    findings.add("unowned");
  const matching: Workspace & Matching = { ...ranks, onDoubt: () => findings.add("doubtful") };
  const changes = [
    ...kept,
    ...(anyGrid ? changeGrids(grids, layers, ranks) : []),
    ...(anyMesh ? changeMeshes(meshes, layers, keepsPieces, matching) : []),
  ];
  const inputs = new Map<number, Leaf | null>();
  for (const change of changes)
    for (const [at, index] of change.indices.entries()) inputs.set(index, change.inputs[at] ?? null);
  const wholeExtents = new Map(changes.flatMap(({ indices, whole }) => (whole ? [[indices[0], whole]] : [])));
  return { data: withLeaves(root, inputs), findings, wholeExtents, narrow: narrowing(changes) };
}
