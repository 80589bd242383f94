// What a filter gets in the place of a rank's pieces, and how its result is brought back to them.
import { type Dataset, type Extent, isStructured, type StructuredGrid } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import { sharesGeometry } from "../../pipeline/geometry-cache.ts";
import { withoutCells } from "../meshes/extract-cells.ts";
import { cropGrid } from "../meshes/subgrid.ts";
import { dealArrays, dealCells, type Fusion, fuse, ownedPart, taggedMesh } from "./fusion.ts";
import { widenGrids } from "./grid-ghosts.ts";
import type { Layout } from "./grid-layout.ts";
import type { Piece } from "./groups.ts";
import { clearBits, unmarked, withMarks, withoutDuplicateMarks } from "./marks.ts";
import { firstOfJoined } from "./mesh-arrays.ts";
import { type GhostPlan, planGhosts, widenMeshes } from "./mesh-ghosts.ts";
import type { Mesh } from "./meshes.ts";

export type Workspace = Ranks & Pick<Context, "derive">;

export interface Change {
  /** The leaves that it is about. */
  readonly indices: readonly number[];
  /** What the filter gets there. The leaves after these are empty. */
  readonly inputs: readonly Dataset[];
  /** For a piece of a structured grid, the extent of all its pieces. */
  readonly whole?: Extent;
  /** The leaves of the output, from the filter's result at the first index. */
  narrow(result: Dataset): readonly Dataset[];
}

interface Group {
  readonly group: number;
  readonly pieces: readonly Piece[];
}

export interface MeshGroup extends Group {
  /** A number that changes when other pieces make up the dataset. */
  readonly members: number;
}

/** Lasts as long as a mesh stays as it is, and so does what comes from its memory. */
interface Shelf {
  readonly memory: Memory;
  plan?: GhostPlan;
  /** Which pieces the plan was made with. */
  company?: string;
}

function narrowGrid(result: Dataset, given: StructuredGrid, piece: Layout, memory: Memory): Dataset {
  if (!isStructured(result)) return withoutCells(result, DUPLICATE, memory);
  const owned = cropGrid(result, piece.member.box, memory);
  const wasShifted = piece.grid !== given && owned.extent[0] <= owned.extent[1];
  return wasShifted && owned.kind === "image" && given.kind === "image"
    ? { ...owned, origin: given.origin, extent: ownedExtent(given, memory) }
    : owned;
}

/** Collective. */
export function changeGrids(pieces: readonly [Piece, Layout][], layers: number, ranks: Ranks): Change[] {
  const layouts = pieces.map(([, layout]) => layout);
  return widenGrids(layouts, layers, ranks).map((widened, at) => {
    const [{ index, data }, layout] = pieces[at];
    const given = data as StructuredGrid;
    return {
      indices: [index],
      inputs: [widened],
      whole: layout.whole,
      narrow: (result) => [unmarked(narrowGrid(result, given, layout, ranks), given, ranks)],
    };
  });
}

/** Meshes with their neighbours' cells. Which cells those are is found anew unless all meshes stayed. Collective. */
function exchangeMeshes(
  groups: readonly (MeshGroup & { readonly mesh: Mesh })[],
  layers: number,
  ranks: Workspace,
): Mesh[] {
  const owned = groups.map(({ group, mesh, members }, at) => {
    // A mesh that had ghost cells is a new one, for which nothing is kept: marks may change while points and cells stay.
    const shelf = ranks.derive(mesh, "ghosts", (memory): Shelf => ({ memory }));
    const company = `${at} ${members}`;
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

/** The pieces with marks on the points that an earlier one has, on this rank or on another. */
function withOwners({ pieces, merged, starts }: Fusion, widened: Mesh, memory: Memory): Dataset[] {
  const foreign = ghostsOf(widened, "POINTS", memory) ?? [];
  const { pointIds, newIds } = merged;
  return pieces.map((piece, at) =>
    withMarks(piece, "POINTS", memory, (marks) => {
      clearBits(marks, DUPLICATE);
      for (let point = 0, id = starts[at]; point < marks.length; point++, id++)
        marks[point] |= pointIds[newIds[id]] === id ? foreign[newIds[id]] & DUPLICATE : DUPLICATE;
    }),
  );
}

function narrowMesh(result: Dataset, mesh: Mesh, widened: Mesh, memory: Memory): Dataset {
  return sharesGeometry(widened, result)
    ? firstOfJoined(result as Mesh, mesh, memory)
    : withoutCells(result, DUPLICATE, memory);
}

function narrowFused(result: Dataset, fusion: Fusion, widened: Mesh, memory: Memory): Dataset[] {
  if (sharesGeometry(widened, result)) return dealArrays(fusion, result, widened, memory);
  const owned = withoutCells(result, DUPLICATE, memory);
  return isStructured(owned)
    ? [owned]
    : dealCells(fusion, withoutDuplicateMarks(owned, "POINTS", memory), memory);
}

/** Collective. */
export function changeMeshes(
  groups: readonly MeshGroup[],
  layers: number,
  keepsPieces: boolean,
  ranks: Workspace,
): Change[] {
  const joined = groups.map((group) => {
    const owned = group.pieces.map(({ data }) => ownedPart(data, ranks));
    const fusion = owned.length > 1 ? fuse(owned, ranks) : undefined;
    const isTagged = fusion && keepsPieces && layers > 0;
    return {
      ...group,
      fusion,
      mesh: isTagged ? taggedMesh(fusion, ranks) : (fusion?.mesh ?? (owned[0] as Mesh)),
    };
  });
  return exchangeMeshes(joined, layers, ranks).flatMap((widened, at): Change | Change[] => {
    const { pieces, fusion, mesh } = joined[at];
    if (fusion && layers === 0) {
      return withOwners(fusion, widened, ranks).map((input, piece) => ({
        indices: [pieces[piece].index],
        inputs: [input],
        narrow: (result) => [unmarked(result, pieces[piece].data, ranks)],
      }));
    }
    const narrow = (result: Dataset): Dataset[] =>
      fusion && keepsPieces
        ? narrowFused(result, fusion, widened, ranks)
        : [narrowMesh(result, mesh, widened, ranks)];
    return {
      indices: pieces.map(({ index }) => index),
      inputs: [widened],
      narrow: (result) => narrow(result).map((part, piece) => unmarked(part, pieces[piece].data, ranks)),
    };
  });
}
