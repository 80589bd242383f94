// Joins triangles into strips, and line segments into poly-lines.
import { lengthOf } from "../../data/counts.ts";
import type { Memory } from "../../data/memory.ts";
import { type BuiltCells, CellList } from "../../kernels/cells/cell-list.ts";
import { HalfEdges, NO_EDGE } from "../../kernels/surface/half-edges.ts";

const TAKEN = -1;

/** Walks strips over a mesh of triangles. */
class StripWalk {
  /** For each triangle, the last walk that passed it, or `TAKEN`. */
  readonly visits: Int32Array;

  constructor(
    readonly edges: HalfEdges,
    readonly longest: number,
    memory: Memory,
  ) {
    this.visits = memory.zeros(Int32Array, lengthOf(edges));
  }

  /** Counts the triangles of the strip that leaves its first one by the half-edge `exit`. Given `strips`, takes them. */
  follow(exit: number, strips?: CellList): number {
    const { edges, visits } = this;
    const { connectivity } = edges;
    const mark = strips ? TAKEN : exit + 1;
    visits[edges.faceOf(exit)] = mark;
    strips?.add(connectivity[edges.previous(exit)]);
    strips?.add(connectivity[exit]);
    strips?.add(edges.head(exit));
    let length = 1;
    for (let edge = exit; length < this.longest; length++) {
      const entry = edges.twin(edge);
      if (entry === NO_EDGE || !edges.agree(edge, entry)) break;
      const face = edges.faceOf(entry);
      if (visits[face] === TAKEN || visits[face] === mark) break;
      visits[face] = mark;
      strips?.add(connectivity[edges.previous(entry)]);
      edge = length & 1 ? edges.previous(entry) : edges.next(entry);
    }
    return length;
  }
}

/**
 * Starts a strip at each triangle that none has taken, in whichever of its three directions goes furthest.
 * Every triangle keeps its winding. A strip's source is that of its first triangle.
 */
export function joinTriangles(
  triangles: BuiltCells,
  pointCount: number,
  longest: number,
  memory: Memory,
): BuiltCells {
  const walk = new StripWalk(new HalfEdges(triangles, pointCount, memory), longest, memory);
  // A strip has a point for each triangle and two more, and most strips are long.
  const count = lengthOf(triangles);
  const strips = new CellList(memory, count >> 2, count + (count >> 1));
  for (let face = 0; face < walk.visits.length; face++) {
    if (walk.visits[face] === TAKEN) continue;
    let best = 0;
    let bestLength = 0;
    for (let exit = 3 * face; exit < 3 * face + 3 && bestLength < longest; exit++) {
      const length = walk.follow(exit);
      if (length <= bestLength) continue;
      best = exit;
      bestLength = length;
    }
    walk.follow(best, strips);
    strips.end(triangles.sources[face]);
  }
  return strips.finish();
}

/** For each end of a segment, the end of another one that goes on from the same point, or -1. */
function pairEnds(ends: Int32Array, pointCount: number, memory: Memory): Int32Array {
  const partners = memory.empty(Int32Array, ends.length).fill(-1);
  const waiting = memory.empty(Int32Array, ends.length && pointCount).fill(-1);
  for (let end = 0; end < ends.length; end++) {
    const other = waiting[ends[end]];
    waiting[ends[end]] = other < 0 ? end : -1;
    if (other < 0) continue;
    partners[end] = other;
    partners[other] = end;
  }
  return partners;
}

/** Chains segments that share points. A loop ends with the point it starts at. */
export function joinSegments(
  segments: BuiltCells,
  pointCount: number,
  longest: number,
  memory: Memory,
): BuiltCells {
  const { connectivity: ends, sources } = segments;
  const partners = pairEnds(ends, pointCount, memory);
  const taken = memory.zeros(Uint8Array, sources.length);
  const lines = new CellList(memory, sources.length, ends.length);
  function chainFrom(first: number): void {
    for (let end = first; end >= 0 && !taken[end >> 1]; ) {
      const source = sources[end >> 1];
      lines.add(ends[end]);
      for (let length = 0; length < longest && end >= 0 && !taken[end >> 1]; length++) {
        taken[end >> 1] = 1;
        lines.add(ends[end ^ 1]);
        end = partners[end ^ 1];
      }
      lines.end(source);
    }
  }
  // Loose first ends go before loose second ends, so that a chain keeps its segments' direction. Loops remain.
  for (const side of [0, 1]) {
    for (let end = side; end < ends.length; end += 2) if (partners[end] < 0) chainFrom(end);
  }
  for (let end = 0; end < ends.length; end += 2) chainFrom(end);
  return lines.finish();
}
