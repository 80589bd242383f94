// Gives pieces of polydata and of unstructured grids the cells of their neighbours.
import { pointCount } from "../../data/counts.ts";
import { type CellArray, POLY_PARTS } from "../../data/dataset.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { CellCursor } from "../cell-cursor.ts";
import { everyId, renumber } from "../id-lists.ts";
import { IntList } from "../int-list.ts";
import { contiguous } from "./contiguous.ts";
import { compareAddresses, type Letter, post } from "./directory.ts";
import { clearBits, setBits, withMarks } from "./marks.ts";
import { matchPoints, somePoints } from "./match-points.ts";
import { cellsOf, joinMeshes, type Mesh } from "./meshes.ts";
import { type Cloud, findSeams, pointsWithIds, type Seam } from "./seams.ts";

/** A piece without ghost cells, of the dataset `group`. */
export interface MeshPiece {
  readonly group: number;
  readonly mesh: Mesh;
}

/** A piece with ghost cells. Its own points come first, and it no longer uses those that `merged` maps to another. */
interface Widened {
  readonly mesh: Mesh;
  readonly merged?: Int32Array;
}

/** A shared point belongs to the first piece that has it. */
function withOwners(mesh: Mesh, seams: readonly Seam[], piece: number, ranks: Ranks): Mesh {
  const own = { rank: ranks.communicator.rank, piece };
  return withMarks(mesh, "POINTS", ranks, (marks) => {
    clearBits(marks, DUPLICATE);
    for (const [other, points] of seams)
      if (compareAddresses(other, own) < 0) for (const point of points) marks[point] |= DUPLICATE;
  });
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
function ghostsFor(mesh: Mesh, seams: readonly Seam[], memory: Memory): Letter<Mesh>[] {
  if (seams.length === 0) return [];
  const cursor = new CellCursor(mesh);
  const mask = memory.zeros(Uint8Array, pointCount(mesh));
  const paint = (points: Int32Array, value: number): void => {
    for (const point of points) if (point < mask.length) mask[point] = value;
  };
  for (const [, points] of seams) paint(points, 1);
  const rim = cellsOn(cursor, everyId(cursor.count, memory), mask, memory);
  mask.fill(0);
  const source = { ...contiguous(mesh, memory), fieldData: [] };
  return seams.flatMap(([other, points]): Letter<Mesh>[] => {
    paint(points, 1);
    const cells = cellsOn(cursor, rim, mask, memory);
    paint(points, 0);
    if (cells.length === 0) return [];
    const mark = (marks: Uint8Array): void => setBits(marks, DUPLICATE);
    const part = cellsOf(source, cells, memory);
    return [[other, withMarks(withMarks(part, "CELLS", memory, mark), "POINTS", memory, mark)]];
  });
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
): Widened {
  if (ghosts.length === 0) return { mesh };
  const lists = [
    somePoints(pointsWithIds(mesh, memory), rim, memory),
    ...ghosts.map((part) => pointsWithIds(part, memory)),
  ];
  const firsts = matchPoints(lists, scale, memory);
  const joined = joinMeshes([mesh, ...ghosts], memory);
  const merged = everyId(pointCount(joined), memory);
  const shift = pointCount(mesh) - rim.length;
  for (let entry = rim.length; entry < firsts.length; entry++)
    merged[entry + shift] = firsts[entry] < rim.length ? rim[firsts[entry]] : firsts[entry] + shift;
  for (const { connectivity } of cellListsOf(joined)) renumber(connectivity, merged, connectivity);
  return { mesh: joined, merged };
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
 * Each piece with `layers` of cells around it, and with the points that it does not own marked. A layer is all cells
 * that touch a point of those before it, whichever piece holds them. Collective.
 */
export function widenMeshes(pieces: readonly MeshPiece[], layers: number, ranks: Ranks): Mesh[] {
  const surroundingsOf = (widened: readonly Widened[]) =>
    findSeams(
      widened.map((piece, at) => cloudOf(piece, pieces[at].group, ranks)),
      ranks,
    );
  const first = surroundingsOf(pieces);
  const own = pieces.map(({ mesh }, at) => withOwners(mesh, first[at].seams, at, ranks));
  let widened = own.map((mesh): Widened => ({ mesh }));
  for (let layer = 0; layer < layers; layer++) {
    const reached = layer === 0 ? first : surroundingsOf(widened);
    const outgoing = own.map((mesh, at) => ghostsFor(mesh, reached[at].seams, ranks));
    widened = post(outgoing, ranks).map((letters, at) => {
      const ghosts = letters.map(([, part]) => part);
      return attach(own[at], rimOf(first[at].seams), ghosts, first[at].scale, ranks);
    });
  }
  return widened.map(({ mesh }) => mesh);
}
