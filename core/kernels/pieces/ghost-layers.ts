// Decides which leaves need their neighbours' cells, gets them, and takes them off a result again.
import { mapLeaves } from "../../data/composite.ts";
import { cellCount } from "../../data/counts.ts";
import {
  DATASET_KINDS,
  type DataObject,
  type Dataset,
  type Extent,
  isStructured,
  type Leaf,
  type StructuredGrid,
} from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { scramble } from "../math/random.ts";
import { type Listing, listGroups } from "./directory.ts";
import { withGhostPoints, withoutRepeatedCells } from "./given-ghosts.ts";
import { GRID_FACTS, gridFacts, type Layout, layoutOf } from "./grid-layout.ts";
import { groupBy, isDataset, type Piece, piecesOf, withLeaves } from "./groups.ts";
import { hasBits, withMarksAsGiven } from "./marks.ts";
import { type Change, changeGrids, changeMeshes, type MeshGroup, type Workspace } from "./widening.ts";

/** Where each fact stands in what a piece tells the others, after those of its layout. */
const [HAS_GHOST_CELLS, HAS_POINT_MARKS, POINT_ARRAYS, CELL_ARRAYS, FACT_COUNT] = [0, 1, 2, 3, 4].map(
  (at) => GRID_FACTS + at,
);

/**
 * What this rank saw of the pieces. "divided": a dataset has several, or room for them. "loose": some structured ones could not
 * find their neighbours, and came with too few ghosts. "unlike": they differ in their arrays. "unowned": the whole
 * input is one piece, which has ghost cells all the same.
 */
export const FINDINGS = ["divided", "loose", "unlike", "unowned"] as const;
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

/** A number for a list of arrays, whatever their order. It is `NaN` where there is nothing to hold values. */
function digestOf(data: Dataset, key: "pointData" | "cellData"): number {
  if (key === "cellData" && cellCount(data) === 0) return Number.NaN;
  let digest = 0;
  for (const { name, components } of data[key]) {
    if (name === GHOST_ARRAY) continue;
    let hash = components;
    for (let at = 0; at < name.length; at++) hash = scramble(hash ^ name.charCodeAt(at));
    digest += hash;
  }
  return digest;
}

const differ = (digests: readonly number[]): boolean =>
  new Set(digests.filter((digest) => !Number.isNaN(digest))).size > 1;

function factsOf(data: Dataset, memory: Memory): number[] {
  return [
    ...(isStructured(data) ? gridFacts(data, memory) : new Array(GRID_FACTS).fill(0)),
    Number(hasBits(data, "CELLS", DUPLICATE, memory)),
    Number(hasBits(data, "POINTS", DUPLICATE, memory)),
    digestOf(data, "pointData"),
    digestOf(data, "cellData"),
  ];
}

function areUnlike({ pieces }: Holding, members: readonly Listing[]): boolean {
  const told = (fact: number): number[] => members.map(({ facts }) => facts[fact]);
  const held = (key: "pointData" | "cellData"): number[] => pieces.map(({ data }) => digestOf(data, key));
  return (
    differ([...told(POINT_ARRAYS), ...held("pointData")]) ||
    differ([...told(CELL_ARRAYS), ...held("cellData")])
  );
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
  const notices = holdings.flatMap(({ group, pieces }) =>
    (isStructured(pieces[0].data) ? pieces : [pieces[0]]).map(({ data }) => ({
      group,
      facts: factsOf(data, ranks),
    })),
  );
  const listed = listGroups(notices, FACT_COUNT, ranks);

  const findings = new Set<Finding>();
  const grids: [Holding, Layout][] = [];
  const meshes: MeshGroup[] = [];
  const alone: Piece[] = [];
  for (const holding of holdings) {
    const { pieces, group } = holding;
    const members = listed.get(group) ?? [];
    const [{ data, parent }] = pieces;
    const isSeveral = members.length > 1 || pieces.length > 1;
    if (isSeveral || parent === "multipiece" || (!parent && ranks.communicator.size > 1))
      findings.add("divided");
    if (isSeveral && layers > 0 && areUnlike(holding, members)) findings.add("unlike");
    if (!isComplete(holding, members.length, ranks)) alone.push(pieces[0]);
    else if (!isStructured(data)) meshes.push({ ...holding, members });
    else {
      const layout = layoutOf(members, data as StructuredGrid);
      if (layout) grids.push([holding, layout]);
      else for (const piece of pieces) alone.push(piece);
      const given = layers > 0 ? HAS_GHOST_CELLS : HAS_POINT_MARKS;
      if (isSeveral && !layout && (layers > 1 || !members.some(({ facts }) => facts[given])))
        findings.add("loose");
    }
  }

  const [anyGrid, anyMesh] = ranks.communicator.allReduce([grids.length, meshes.length], "max");
  const kept = alone.flatMap((piece) => changeAlone(piece, layers, ranks));
  const stillHasGhosts = ({ inputs: [input] }: Change): boolean => hasBits(input, "CELLS", DUPLICATE, ranks);
  if (isDataset(root) && layers > 0 && !findings.has("divided") && kept.some(stillHasGhosts))
    findings.add("unowned");
  const changes = [
    ...kept,
    ...(anyGrid ? changeGrids(grids, layers, ranks) : []),
    ...(anyMesh ? changeMeshes(meshes, layers, keepsPieces, ranks) : []),
  ];
  const inputs = new Map<number, Leaf | null>();
  for (const change of changes)
    for (const [at, index] of change.indices.entries()) inputs.set(index, change.inputs[at] ?? null);
  const wholeExtents = new Map(changes.flatMap(({ indices, whole }) => (whole ? [[indices[0], whole]] : [])));
  return { data: withLeaves(root, inputs), findings, wholeExtents, narrow: narrowing(changes) };
}
