// Gives pieces of polydata and of unstructured grids the cells of their neighbours.

import { pointCount } from "../../data/counts.ts";
import { type CellArray, POLY_PARTS } from "../../data/dataset.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { everyId, renumber } from "../ids/id-lists.ts";
import { IntList } from "../ids/int-list.ts";
import { withShapeArraysOf } from "../meshes/same-shape-arrays.ts";
import { contiguous } from "./contiguous.ts";
import { type Address, compareAddresses, type Letter, post } from "./directory.ts";
import { clearBits, setBits, withMarks } from "./marks.ts";
import { matchPoints, somePoints } from "./match-points.ts";
import { arraysOn, joinArrays, withArraysOf, withoutArrays } from "./mesh-arrays.ts";
import { cellsOf, joinMeshes, type Mesh } from "./meshes.ts";
import { type Cloud, findSeams, pointsWithIds, type Seam } from "./seams.ts";

/** A piece without ghost cells, of the dataset `group`. */
export interface MeshPiece {
  readonly group: number;
  readonly mesh: Mesh;
  /** Gives what is kept for as long as the mesh stays as it is. */
  readonly memory: Memory;
}

/** All that widening a piece finds out from points and cells alone, and so need not find again while they stay. */
export interface GhostPlan {
  /** The points that an earlier piece owns. */
  readonly duplicates: Int32Array;
  /** The cells that each neighbour gets. */
  readonly sent: readonly Letter<Int32Array>[];
  /** The widened piece without arrays, unless no cells came. Its own points come first. */
  readonly geometry?: Mesh;
}

/** A piece with ghost cells. Its own points come first, and it no longer uses those that `merged` maps to another. */
interface Widened {
  readonly mesh: Mesh;
  readonly merged?: Int32Array;
}

/** A shared point belongs to the first piece that has it. */
function duplicatesOf(seams: readonly Seam[], own: Address): Int32Array {
  return rimOf(seams.filter(([other]) => compareAddresses(other, own) < 0));
}

/** Global ids help to match points. A plan needs no other array. */
function withIdsAlone(mesh: Mesh): Mesh {
  return {
    ...withoutArrays(mesh),
    pointData: mesh.pointData.filter(({ roles }) => roles.includes("globalIds")),
  };
}

/** Those of `cells` that have a point with a one in `mask`. */
function cellsOn(cursor: CellCursor, cells: Int32Array, mask: Uint8Array, memory: Memory): Int32Array {
  const found = new IntList(memory);
  for (let index = 0; index < cells.length; index++) {
    const { ids, start, size } = cursor.moveTo(cells[index]);
    let touches = 0;
    for (let at = start; at < start + size; at++) touches |= mask[ids[at]];
    if (touches) found.push(cells[index]);
  }
  return found.finish();
}

/** For each neighbour, our cells on the points that it has. A seam may also list ghost points, which are skipped. */
function cellsFor(mesh: Mesh, seams: readonly Seam[], memory: Memory): Letter<Int32Array>[] {
  if (seams.length === 0) return [];
  const cursor = new CellCursor(mesh);
  const mask = memory.zeros(Uint8Array, pointCount(mesh));
  const paint = (points: Int32Array, value: number): void => {
    for (const point of points) if (point < mask.length) mask[point] = value;
  };
  for (const [, points] of seams) paint(points, 1);
  const rim = cellsOn(cursor, everyId(cursor.count, memory), mask, memory);
  mask.fill(0);
  return seams.flatMap(([other, points]): Letter<Int32Array>[] => {
    paint(points, 1);
    const cells = cellsOn(cursor, rim, mask, memory);
    paint(points, 0);
    return cells.length > 0 ? [[other, cells.slice()]] : [];
  });
}

/** Some cells for each neighbour, marked as duplicates. */
function ghostsFor(mesh: Mesh, sent: GhostPlan["sent"], memory: Memory): Letter<Mesh>[] {
  if (sent.length === 0) return [];
  const source = { ...contiguous(mesh, memory), fieldData: [] };
  const mark = (marks: Uint8Array): void => setBits(marks, DUPLICATE);
  return sent.map(([other, cells]) => {
    const part = cellsOf(source, cells, memory);
    return [other, withMarks(withMarks(part, "CELLS", memory, mark), "POINTS", memory, mark)];
  });
}

/** What `pack` makes of the ghost cells that come for each piece. Collective. */
function trade<T>(
  meshes: readonly Mesh[],
  sent: readonly GhostPlan["sent"][],
  pack: (ghosts: Mesh) => T,
  ranks: Ranks,
): T[][] {
  const outgoing = meshes.map((mesh, at) =>
    ghostsFor(mesh, sent[at], ranks).map(([other, ghosts]): Letter<T> => [other, pack(ghosts)]),
  );
  return post(outgoing, ranks).map((letters) => letters.map(([, ghosts]) => ghosts));
}

/** The lists of point ids of a mesh that was just joined, and so may be written to. */
function cellListsOf(mesh: Mesh): CellArray[] {
  if (mesh.kind === "polydata") return POLY_PARTS.map((part) => mesh[part]);
  return mesh.faces ? [mesh.cells, mesh.faces] : [mesh.cells];
}

/** Appends ghost cells, and makes them use the points that they have in common with the piece and each other. */
function attach(
  mesh: Mesh,
  rim: Int32Array,
  ghosts: readonly Mesh[],
  scale: number,
  memory: Memory,
  lasting: Memory,
): Widened {
  if (ghosts.length === 0) return { mesh };
  const lists = [
    somePoints(pointsWithIds(mesh, memory), rim, memory),
    ...ghosts.map((part) => pointsWithIds(part, memory)),
  ];
  const firsts = matchPoints(lists, scale, memory);
  const joined = joinMeshes([mesh, ...ghosts].map(withoutArrays), lasting);
  const merged = everyId(pointCount(joined), memory);
  const shift = pointCount(mesh) - rim.length;
  for (let entry = rim.length; entry < firsts.length; entry++)
    merged[entry + shift] = firsts[entry] < rim.length ? rim[firsts[entry]] : firsts[entry] + shift;
  for (const { connectivity } of cellListsOf(joined)) renumber(connectivity, merged, connectivity);
  return {
    mesh: { ...joined, pointData: joinArrays([mesh, ...ghosts].map(arraysOn), memory).pointData },
    merged,
  };
}

/** The points in use. The others get a position that nothing matches. */
function cloudOf({ mesh, merged }: Widened, group: number, memory: Memory): Cloud {
  const { xyz, ids } = pointsWithIds(mesh, memory);
  if (!merged) return { group, xyz, ids };
  const inUse = memory.empty(classOf(xyz), xyz.length);
  inUse.set(xyz);
  for (let point = 0; point < merged.length; point++)
    if (merged[point] !== point) inUse.fill(Number.NaN, 3 * point, 3 * point + 3);
  return { group, xyz: inUse, ids };
}

function rimOf(seams: readonly Seam[]): Int32Array {
  return Int32Array.from(new Set(seams.flatMap(([, points]) => Array.from(points))));
}

/**
 * Finds `layers` of cells around each piece. A layer is all cells that touch a point of those before it, whichever
 * piece holds them. Collective.
 */
export function planGhosts(pieces: readonly MeshPiece[], layers: number, ranks: Ranks): GhostPlan[] {
  const surroundingsOf = (widened: readonly Widened[]) =>
    findSeams(
      widened.map((piece, at) => cloudOf(piece, pieces[at].group, ranks)),
      ranks,
    );
  const own = pieces.map(({ mesh }) => withIdsAlone(mesh));
  let widened = own.map((mesh): Widened => ({ mesh }));
  let sent: GhostPlan["sent"][] = own.map(() => []);
  const first = surroundingsOf(widened);
  for (let layer = 0; layer < layers; layer++) {
    const reached = layer === 0 ? first : surroundingsOf(widened);
    sent = own.map((mesh, at) => cellsFor(mesh, reached[at].seams, ranks));
    widened = trade(own, sent, withIdsAlone, ranks).map((ghosts, at) =>
      attach(own[at], rimOf(first[at].seams), ghosts, first[at].scale, ranks, pieces[at].memory),
    );
  }
  return widened.map(({ mesh, merged }, piece) => ({
    duplicates: duplicatesOf(first[piece].seams, { rank: ranks.communicator.rank, piece }),
    sent: sent[piece],
    geometry: merged && withoutArrays(mesh),
  }));
}

/** Each mesh with the ghost cells of its plan, and with the points that it does not own marked. Collective. */
export function widenMeshes(meshes: readonly Mesh[], plans: readonly GhostPlan[], ranks: Ranks): Mesh[] {
  const own = meshes.map((mesh, at) =>
    withMarks(mesh, "POINTS", ranks, (marks) => {
      clearBits(marks, DUPLICATE);
      for (const point of plans[at].duplicates) marks[point] |= DUPLICATE;
    }),
  );
  const sent = plans.map((plan) => plan.sent);
  return trade(own, sent, arraysOn, ranks).map((ghosts, at) => {
    const { geometry } = plans[at];
    const { fieldData } = own[at];
    const theirs = ghosts.flatMap(({ points, cells }) => [points, ...cells].flatMap(({ arrays }) => arrays));
    const piece = withShapeArraysOf(own[at], theirs, ranks);
    const filled = ghosts.map((arrays) => withArraysOf(piece, arrays, ranks));
    return geometry
      ? { ...geometry, ...joinArrays([arraysOn(piece), ...filled], ranks), fieldData }
      : own[at];
  });
}
