// Decides which leaves need their neighbours' cells, gets them, and takes them off a result again.
import { type LeafPlace, mapLeaves } from "../../data/composite.ts";
import { extentAround, startApart } from "../../data/counts.ts";
import {
  DATASET_KINDS,
  type DataObject,
  type Dataset,
  type Extent,
  isComposite,
  isStructured,
  type Leaf,
  type StructuredGrid,
} from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { DUPLICATE, ghostsOf, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import { sharesGeometry } from "../../pipeline/geometry-cache.ts";
import { withoutCells } from "../meshes/extract-cells.ts";
import { cropGrid } from "../meshes/subgrid.ts";
import { type Letter, type Listing, listGroups } from "./directory.ts";
import { cellsIn, grown, widenGrids } from "./grid-ghosts.ts";
import { hasBits, withoutDuplicateMarks } from "./marks.ts";
import { firstOfJoined } from "./mesh-arrays.ts";
import { type GhostPlan, planGhosts, widenMeshes } from "./mesh-ghosts.ts";
import type { Mesh } from "./meshes.ts";

/** A leaf that holds something, of the dataset `group`. */
interface Piece {
  readonly index: number;
  readonly group: number;
  readonly data: Dataset;
}

type Member = Piece & { readonly members: Listing[]; readonly verdict: Verdict };
type Workspace = Ranks & Pick<Context, "derive">;

/** Lasts as long as a mesh stays as it is, and so does what comes from its memory. */
interface Shelf {
  readonly memory: Memory;
  plan?: GhostPlan;
  /** Which pieces the plan was made with. */
  company?: string;
}

/** Where each fact stands in what a piece tells the others. */
const [HAS_GHOST_CELLS, HAS_POINT_MARKS, PLACEMENT, OWNED, HELD, FACT_COUNT] = [0, 1, 2, 3, 9, 15];

/**
 * "whole": the group is one piece. "given": it came with enough ghosts. "apart": its extents are not those of one
 * grid. All pieces of a group reach the same verdict.
 */
type Verdict = "whole" | "given" | "exchange" | "apart";

export interface Widening {
  readonly data: DataObject;
  /** Some structured pieces could not find their neighbours, and came with no ghosts. */
  readonly hasLoosePieces: boolean;
  /** Takes the ghost cells off a result whose leaves stand where the input's did. */
  narrow(result: DataObject): DataObject;
}

/** The ranks' leaves in one place of a tree are parts of one dataset, and so are all the blocks of a multipiece. */
function groupOf(root: DataObject, { index, path }: LeafPlace, leaf: Dataset): number {
  let parent: DataObject | null = root;
  for (const at of path.slice(0, -1)) parent = parent && isComposite(parent) ? parent.blocks[at].data : null;
  const first = parent?.kind === "multipiece" ? index - path[path.length - 1] : index;
  return first * DATASET_KINDS.length + DATASET_KINDS.indexOf(leaf.kind);
}

function piecesOf(root: DataObject): Piece[] {
  const pieces: Piece[] = [];
  mapLeaves(root, (data, place) => {
    if (isDataset(data) && !isEmpty(data))
      pieces.push({ index: place.index, group: groupOf(root, place, data), data });
    return null;
  });
  return pieces;
}

function factsOf(data: Dataset, memory: Memory): Float64Array {
  const facts = new Float64Array(FACT_COUNT);
  facts[HAS_GHOST_CELLS] = Number(hasBits(data, "CELLS", DUPLICATE, memory));
  facts[HAS_POINT_MARKS] = Number(hasBits(data, "POINTS", DUPLICATE, memory));
  if (!isStructured(data)) return facts;
  const placement = data.kind === "image" ? [...data.origin, ...data.spacing, ...data.direction] : [];
  facts[PLACEMENT] = placement.reduce((sum, value, at) => sum + value * Math.log(at + 2.5), 0);
  facts.set(ownedExtent(data, memory), OWNED);
  facts.set(data.extent, HELD);
  return facts;
}

const extentAt = ({ facts }: Listing, at: number): Extent =>
  [...facts.subarray(at, at + 6)] as unknown as Extent;

const anyHas = (members: readonly Listing[], fact: number): boolean =>
  members.some(({ facts }) => facts[fact]);

function judgeGrids(members: readonly Listing[], layers: number): Verdict {
  const owned = members.map((member) => extentAt(member, OWNED));
  const whole = extentAround(owned);
  const cells = owned.reduce((sum, extent) => sum + cellsIn(extent, whole), 0);
  const isPlacedApart = members.some(({ facts }) => facts[PLACEMENT] !== members[0].facts[PLACEMENT]);
  if (isPlacedApart || cells > cellsIn(whole, whole)) return "apart";
  if (!startApart(owned.filter((extent) => cellsIn(extent, whole) > 0))) return "apart";
  const holdsEnough = (member: Listing, at: number): boolean => {
    const held = extentAt(member, HELD);
    return `${extentAround([held, grown(owned[at], layers, whole)])}` === `${held}`;
  };
  return layers > 0 && members.every(holdsEnough) ? "given" : "exchange";
}

/** Nothing tells how many layers a mesh came with, so it counts as one. */
function judge(data: Dataset, members: readonly Listing[], layers: number): Verdict {
  if (members.length < 2) return "whole";
  if (isStructured(data)) return judgeGrids(members, layers);
  const isEnough = layers === 1 || (layers === 0 && anyHas(members, HAS_POINT_MARKS));
  return isEnough && anyHas(members, HAS_GHOST_CELLS) ? "given" : "exchange";
}

function ownedPart(grid: StructuredGrid, memory: Memory): StructuredGrid {
  return cropGrid(grid, ownedExtent(grid, memory), memory);
}

const isDataset = (leaf: Leaf): leaf is Dataset => DATASET_KINDS.some((kind) => kind === leaf.kind);

const isMesh = (data: Dataset): data is Mesh => !isStructured(data);

function withoutGhostCells(
  result: Dataset,
  given: Dataset,
  widened: Dataset | undefined,
  memory: Memory,
): Dataset {
  if (isStructured(result) && isStructured(given))
    return cropGrid(result, ownedExtent(given, memory), memory);
  const keepsCells = widened && sharesGeometry(widened, result);
  return keepsCells && isMesh(result) && isMesh(given) && !hasBits(given, "CELLS", DUPLICATE, memory)
    ? firstOfJoined(result, given, memory)
    : withoutCells(result, DUPLICATE, memory);
}

/** A result without the cells that `given` does not own, and with no marks that only the exchange brought. */
function narrowLeaf(result: Leaf, given: Dataset, widened: Dataset | undefined, memory: Memory): Leaf {
  if (!isDataset(result)) return result;
  const owned = withoutGhostCells(result, given, widened, memory);
  const cells = withoutDuplicateMarks(owned, "CELLS", memory);
  return ghostsOf(given, "POINTS", memory) ? cells : withoutDuplicateMarks(cells, "POINTS", memory);
}

/** Meshes with their neighbours' cells. Which cells those are is found anew unless all meshes stayed. Collective. */
function exchangeMeshes(pieces: readonly Member[], layers: number, ranks: Workspace): Mesh[] {
  const owned = pieces.map(({ group, data, members }, at) => {
    const mesh = withoutCells(data as Mesh, DUPLICATE, ranks);
    // A mesh that had ghost cells is a new one, for which nothing is kept: marks may change while points and cells stay.
    const shelf = ranks.derive(mesh, "ghosts", (memory): Shelf => ({ memory }));
    const company = `${at} ${members.map(({ rank, piece }) => [rank, piece])}`;
    return { group, mesh, memory: shelf.memory, shelf, company };
  });
  const lacksPlan = owned.some(({ shelf, company }) => shelf.company !== company);
  if (ranks.communicator.allReduce([Number(lacksPlan)], "max")[0]) {
    for (const [at, plan] of planGhosts(owned, layers, ranks).entries())
      Object.assign(owned[at].shelf, { plan, company: owned[at].company });
  }
  const plans = owned.flatMap(({ shelf }) => shelf.plan ?? []);
  return widenMeshes(
    owned.map(({ mesh }) => mesh),
    plans,
    ranks,
  );
}

/** The pieces whose verdict is "exchange", with their neighbours' cells, by the index of their leaf. Collective. */
function exchange(pieces: readonly Member[], layers: number, ranks: Workspace): Map<number, Dataset> {
  const widened = new Map<number, Dataset>();
  const grids = pieces.map(({ data, members, verdict }) => {
    if (verdict !== "exchange" || !isStructured(data)) return undefined;
    const extents = members.map((member): Letter<Extent> => [member, extentAt(member, OWNED)]);
    return { grid: ownedPart(data, ranks), members: extents };
  });
  const meshes = pieces.filter(({ data, verdict }) => verdict === "exchange" && !isStructured(data));
  const [anyGrid, anyMesh] = ranks.communicator.allReduce(
    [Number(grids.some(Boolean)), meshes.length],
    "max",
  );
  for (const [at, grid] of (anyGrid ? widenGrids(grids, layers, ranks) : []).entries())
    if (grid) widened.set(pieces[at].index, grid);
  for (const [at, mesh] of (anyMesh ? exchangeMeshes(meshes, layers, ranks) : []).entries())
    widened.set(meshes[at].index, mesh);
  return widened;
}

/**
 * The data with `layers` of ghost cells around each piece, and with each shared point marked as a duplicate in all
 * pieces but one. The blocks of AMR and of a multiblock are datasets of their own, as they are on one rank. Collective.
 */
export function withGhostLayers(root: DataObject, layers: number, ranks: Workspace): Widening {
  const own = root.kind === "amr" ? [] : piecesOf(root);
  const notices = own.map(({ group, data }) => ({ group, facts: factsOf(data, ranks) }));
  const pieces = listGroups(notices, FACT_COUNT, ranks).map((members, at) => ({
    ...own[at],
    members,
    verdict: judge(own[at].data, members, layers),
  }));
  const widened = exchange(pieces, layers, ranks);
  const joined = pieces.filter(({ verdict }) => verdict === "exchange" || verdict === "given");
  const given = new Map(joined.map(({ index, data }) => [index, data]));
  const needed = layers > 0 ? HAS_GHOST_CELLS : HAS_POINT_MARKS;
  return {
    data: mapLeaves(root, (leaf, { index }) => widened.get(index) ?? leaf, true),
    hasLoosePieces: pieces.some(({ verdict, members }) => verdict === "apart" && !anyHas(members, needed)),
    narrow(result) {
      const narrow = (leaf: Leaf, { index }: LeafPlace): Leaf => {
        const input = given.get(index);
        return input ? narrowLeaf(leaf, input, widened.get(index), ranks) : leaf;
      };
      return mapLeaves(result, narrow, true);
    },
  };
}
