// Follows the recipes of crossed cells. Points are numbered as they are first met, so each kernel has only one chunk.
import type { i32 } from "../../chunks/numbers.ts";
import { CORNERS } from "./sorted-cells.kernel.ts";

/** The most points of one recipe: a hexahedron's corners, edges and centroids. */
export const MOST_NODES = 32;

/**
 * The number of the point on an edge. An edge that is new gets `next`. `heads` and `links` hold numbers plus one.
 * @inline
 */
function pointOnEdge(
  heads: Int32Array,
  mask: i32,
  links: Int32Array,
  ends: Int32Array,
  a: i32,
  b: i32,
  next: i32,
): i32 {
  const low = b ^ ((a ^ b) & ((a - b) >> 31));
  const high = a ^ b ^ low;
  const mixed = Math.imul(low ^ Math.imul(high, 0x2545f491), 0x61c88647);
  const slot = (mixed ^ (mixed >>> 15)) & mask;
  for (let id = heads[slot] - 1; id >= 0; id = links[id] - 1)
    if (ends[2 * id] === low && ends[2 * id + 1] === high) return id;
  ends[2 * next] = low;
  ends[2 * next + 1] = high;
  links[next] = heads[slot];
  heads[slot] = next + 1;
  return next;
}

export interface SimplicesJob {
  readonly crossed: Readonly<Int32Array>;
  readonly corners: Readonly<Int32Array>;
  readonly keys: Readonly<Int32Array>;
  readonly places: Readonly<Int32Array>;
  /** A recipe is its numbers of edges, of points in a simplex and of simplices, each edge's two corners, and the simplices. */
  readonly book: Readonly<Int32Array>;
  readonly heads: Int32Array;
  readonly mask: i32;
  readonly links: Int32Array;
  readonly ends: Int32Array;
  readonly from: i32;
  readonly to: i32;
  readonly nodes: Int32Array;
  /** The next point, and at twice a simplex's size and after it, the next corner and the next source of that size. */
  readonly cursors: Int32Array;
  readonly connectivity: Int32Array;
  readonly sources: Int32Array;
}

export function makeSimplices(job: SimplicesJob, chunk: i32): void {
  const {
    crossed,
    corners,
    keys,
    places,
    book,
    heads,
    mask,
    links,
    ends,
    nodes,
    cursors,
    connectivity,
    sources,
  } = job;
  let points = cursors[0];
  for (let cell = job.from + chunk; cell < job.to; cell++) {
    let at = places[keys[cell]];
    const edges = book[at];
    const size = book[at + 1];
    const simplices = book[at + 2];
    at += 3;
    for (let edge = 0; edge < edges; edge++, at += 2) {
      const a = corners[CORNERS * cell + book[at]];
      const id = pointOnEdge(heads, mask, links, ends, a, corners[CORNERS * cell + book[at + 1]], points);
      points += Number(id === points);
      nodes[edge] = id;
    }
    let corner = cursors[2 * size];
    let simplex = cursors[2 * size + 1];
    for (const last = simplex + simplices; simplex < last; simplex++, at += size, corner += size) {
      connectivity[corner] = nodes[book[at]];
      if (size > 1) connectivity[corner + 1] = nodes[book[at + 1]];
      if (size > 2) connectivity[corner + 2] = nodes[book[at + 2]];
      sources[simplex] = crossed[cell];
    }
    cursors[2 * size] = corner;
    cursors[2 * size + 1] = simplex;
  }
  cursors[0] = points;
}

export interface PiecesJob {
  readonly crossed: Readonly<Int32Array>;
  readonly corners: Readonly<Int32Array>;
  readonly keys: Readonly<Int32Array>;
  readonly places: Readonly<Int32Array>;
  /**
   * A recipe is a `Remainder`: its numbers of points, centroids and pieces, each point's two corners, each centroid's
   * size and points, and each piece's type, size and points.
   */
  readonly book: Readonly<Int32Array>;
  readonly heads: Int32Array;
  readonly mask: i32;
  readonly links: Int32Array;
  readonly ends: Int32Array;
  readonly from: i32;
  readonly to: i32;
  readonly nodes: Int32Array;
  /** The next new point, cell and centroid. */
  readonly cursors: Int32Array;
  /** New points count on from the input's. Those of the input that a piece has get a one in `used`. */
  readonly inputPoints: i32;
  readonly used: Uint8Array;
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
  readonly types: Uint8Array;
  readonly sources: Int32Array;
  readonly centroidOffsets: Int32Array;
  readonly centroidIds: Int32Array;
  readonly centroids: Int32Array;
}

/**
 * Adds a list whose size is at `at` in the book, and gives the place after it.
 * @inline
 */
function addList(
  book: Readonly<Int32Array>,
  at: i32,
  nodes: Int32Array,
  offsets: Int32Array,
  ids: Int32Array,
  list: i32,
): i32 {
  const size = book[at];
  const start = offsets[list];
  for (let node = 0; node < size; node++) ids[start + node] = nodes[book[at + node + 1]];
  offsets[list + 1] = start + size;
  return at + size + 1;
}

export function makePieces(job: PiecesJob, chunk: i32): void {
  const { corners, book, heads, mask, links, ends, nodes, cursors, inputPoints, used } = job;
  let points = cursors[0];
  let cells = cursors[1];
  let centroids = cursors[2];
  for (let cell = job.from + chunk; cell < job.to; cell++) {
    const head = job.places[job.keys[cell]];
    let at = head + 3;
    let node = 0;
    for (; node < book[head]; node++, at += 2) {
      const a = corners[CORNERS * cell + book[at]];
      const b = corners[CORNERS * cell + book[at + 1]];
      if (a === b) {
        used[a] = 1;
        nodes[node] = a;
        continue;
      }
      const id = pointOnEdge(heads, mask, links, ends, a, b, points);
      points += Number(id === points);
      nodes[node] = inputPoints + id;
    }
    for (const last = centroids + book[head + 1]; centroids < last; centroids++) {
      at = addList(book, at, nodes, job.centroidOffsets, job.centroidIds, centroids);
      ends[2 * points] = 0;
      ends[2 * points + 1] = 0;
      job.centroids[centroids] = inputPoints + points;
      nodes[node++] = inputPoints + points++;
    }
    for (const last = cells + book[head + 2]; cells < last; cells++) {
      job.types[cells] = book[at];
      job.sources[cells] = job.crossed[cell];
      at = addList(book, at + 1, nodes, job.offsets, job.connectivity, cells);
    }
  }
  cursors[0] = points;
  cursors[1] = cells;
  cursors[2] = centroids;
}
