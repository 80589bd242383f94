// What is left of one cell on one side of a level. The two sides share their caps, so together they fill the cell.
import {
  HEXAHEDRON,
  LINE,
  POLYGON,
  POLYHEDRON,
  PYRAMID,
  QUAD,
  TETRA,
  TRIANGLE,
  WEDGE,
} from "../../data/cell-types.ts";
import type { Faces } from "../cells/cell-shapes.ts";
import { type CrossedEdge, loopsOf, runsOf, type Side } from "./loops.ts";
import { KEPT, ON } from "./point-sides.kernel.ts";

/**
 * A node of a cell of `size` corners is `size * a + b`: the point on the edge from corner `a` to corner `b`, or the
 * corner itself if the two are one. `~c` is the cell's centroid number `c`.
 */
interface Piece {
  readonly type: number;
  readonly nodes: readonly number[];
  /** For a polyhedron. */
  readonly faces?: Faces;
}

/** Its pieces and centroids name points by their place: first those of `corners`, then the centroids. */
export interface Remainder {
  /** For each point, the two corners that it lies between. A corner that is kept names itself twice. */
  readonly corners: Int32Array;
  /** The points that each centroid is the mean of. */
  readonly centroids: Faces;
  readonly pieces: readonly Required<Piece>[];
}

export interface CellSides {
  readonly faces: Faces;
  readonly dimension: number;
  /** `ON`, `KEPT` or `DROPPED`, for each corner. */
  readonly sides: readonly number[];
  readonly keepsAbove: boolean;
  /** Leaves a solid of no standard shape as a polyhedron, to match neighbours that are polyhedra. */
  readonly polyhedra: boolean;
  /** The faces are wound towards the inside. The pieces are not mirrored, but for wedges: both of their orders are in use. */
  readonly mirrored: boolean;
}

export const distinct = (nodes: readonly number[]): number[] => [...new Set(nodes)];

export interface Boundary {
  /** The kept parts of the cell's own faces. */
  readonly walls: Faces;
  readonly caps: Faces;
}

export const sideOf =
  ({ sides, keepsAbove }: CellSides): Side =>
  (corner) =>
    sides[corner] === ON || (sides[corner] === KEPT) === keepsAbove;

function edgeNode({ sides }: CellSides, [below, above]: CrossedEdge): number {
  return sides.length * (sides[above] === ON ? above : below) + above;
}

/** What is kept of a convex face. */
export function wallsOf(cell: CellSides, face: readonly number[]): number[][] {
  const { sides, keepsAbove } = cell;
  const isAbove = sideOf(cell);
  const cornerNode = (corner: number): number => (sides.length + 1) * corner;
  const runs = runsOf(face, isAbove);
  if (keepsAbove && runs.length > 1) {
    return runs.map(({ enter, corners, leave }) =>
      distinct([edgeNode(cell, enter), ...corners.map(cornerNode), edgeNode(cell, leave)]),
    );
  }
  const wall = face.flatMap((corner, at) => {
    const next = face[(at + 1) % face.length];
    const own = isAbove(corner) === keepsAbove ? [cornerNode(corner)] : [];
    if (isAbove(corner) === isAbove(next)) return own;
    return [...own, edgeNode(cell, isAbove(next) ? [corner, next] : [next, corner])];
  });
  return [distinct(wall)];
}

function convexBoundary(cell: CellSides): Boundary {
  const { keepsAbove, dimension, mirrored } = cell;
  const faces = mirrored ? cell.faces.map((face) => face.toReversed()) : cell.faces;
  const loops =
    dimension === 3
      ? loopsOf(faces, sideOf(cell)).map((loop) => distinct(loop.map((edge) => edgeNode(cell, edge))))
      : [];
  const caps = keepsAbove ? loops : loops.map(([hub, ...rim]) => [hub, ...rim.reverse()]);
  const isWhole = (nodes: readonly number[]): boolean => nodes.length > Math.min(dimension, 2);
  return { walls: faces.flatMap((face) => wallsOf(cell, face)).filter(isWhole), caps: caps.filter(isWhole) };
}

/** Groups faces that hang together. */
function solidsOf(faces: Faces): Faces[] {
  let solids: Faces[] = [];
  for (const face of faces) {
    const touching = solids.filter((solid) =>
      solid.some((other) => other.some((node) => face.includes(node))),
    );
    solids = [...solids.filter((solid) => !touching.includes(solid)), [...touching.flat(), face]];
  }
  return solids;
}

/** The tetrahedron, pyramid, wedge or hexahedron that some faces bound, if they do. */
function standardPiece(faces: Faces, turnsWedges: boolean): Piece | undefined {
  const nodes = distinct(faces.flat());
  const shape = `${nodes.length}:${faces
    .map((face) => face.length)
    .sort()
    .join("")}`;
  const baseOf = (size: number): readonly number[] => faces.find((face) => face.length === size) ?? [];
  const cone = (base: readonly number[]): number[] => distinct([...base.toReversed(), ...nodes]);
  const prism = (base: readonly number[]): number[] => {
    const neighbours = (node: number): number[] =>
      faces.flatMap((face) => (face.includes(node) ? face[(face.indexOf(node) + 1) % face.length] : []));
    return [...base, ...base.flatMap((node) => neighbours(node).filter((other) => !base.includes(other)))];
  };
  if (shape === "4:3333") return { type: TETRA, nodes: cone(baseOf(3)) };
  if (shape === "5:33334") return { type: PYRAMID, nodes: cone(baseOf(4)) };
  if (shape !== "6:33444" && shape !== "8:444444") return undefined;
  const piece =
    nodes.length === 6
      ? { type: WEDGE, nodes: prism(turnsWedges ? baseOf(3).toReversed() : baseOf(3)) }
      : { type: HEXAHEDRON, nodes: prism(baseOf(4).toReversed()) };
  return piece.nodes.length === nodes.length && distinct(piece.nodes).length === nodes.length
    ? piece
    : undefined;
}

function fan([hub, ...rim]: readonly number[]): Faces {
  return rim.length <= 3 ? [[hub, ...rim]] : rim.slice(1).map((node, at) => [hub, rim[at], node]);
}

/** Splits what is left of a quad along the diagonal between its two corners, as the neighbour across it does too. */
function splitWall(wall: readonly number[], isCorner: (node: number) => boolean): Faces {
  for (let from = 0; wall.length > 4 && from < wall.length; from++) {
    for (let to = from + 2; to < Math.min(wall.length, from + wall.length - 1); to++) {
      if (!isCorner(wall[from]) || !isCorner(wall[to])) continue;
      return [wall.slice(from, to + 1), [...wall.slice(to), ...wall.slice(0, from + 1)]].flatMap(fan);
    }
  }
  return fan(wall);
}

/** Numbers the nodes, so that a mesh looks each one up once however many pieces share it. */
function numbered(size: number, pieces: readonly Piece[], centroids: Faces): Remainder {
  const all = distinct(pieces.flatMap(({ nodes }) => nodes)).filter((node) => node >= 0);
  const places = (nodes: readonly number[]): number[] =>
    nodes.map((node) => (node < 0 ? all.length + ~node : all.indexOf(node)));
  return {
    corners: Int32Array.from(all.flatMap((node) => [Math.floor(node / size), node % size])),
    centroids: centroids.map(places),
    pieces: pieces.map(({ type, nodes, faces = [] }) => ({
      type,
      nodes: places(nodes),
      faces: faces.map(places),
    })),
  };
}

/** A cell that may be concave comes with its boundary. No centroid is sure to lie inside what is left of it. */
export function remainderOf(cell: CellSides, boundary?: Boundary): Remainder {
  const { sides, dimension } = cell;
  const { walls, caps } = boundary ?? convexBoundary(cell);
  const isCorner = (node: number): boolean => node % (sides.length + 1) === 0;
  const hasVolume = (nodes: readonly number[]): boolean =>
    nodes.some((node) => isCorner(node) && sides[node % sides.length] === KEPT);
  const centroids: number[][] = [];
  if (dimension < 3) {
    const flat = walls
      .filter(hasVolume)
      .map((nodes) => ({ type: [LINE, TRIANGLE, QUAD][nodes.length - 2] ?? POLYGON, nodes }));
    return numbered(sides.length, flat, centroids);
  }
  const pieces = solidsOf([...walls, ...caps]).flatMap((faces): Piece[] => {
    const nodes = distinct(faces.flat());
    if (!hasVolume(nodes)) return [];
    const standard = standardPiece(faces, cell.mirrored && sides.length === 6);
    if (standard) return [standard];
    if (cell.polyhedra) return [{ type: POLYHEDRON, nodes, faces }];
    const bases = faces.flatMap((face) =>
      !caps.includes(face) ? splitWall(face, isCorner) : boundary ? [face] : fan(face),
    );
    if (boundary) return [{ type: POLYHEDRON, nodes, faces: bases }];
    const apex = ~(centroids.push(nodes) - 1);
    return bases.map((base) => ({
      type: base.length === 3 ? TETRA : PYRAMID,
      nodes: [...base.toReversed(), apex],
    }));
  });
  return numbered(sides.length, pieces, centroids);
}
