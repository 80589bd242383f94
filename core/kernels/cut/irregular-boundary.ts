// The boundary of what a clip leaves of an irregular cell. Its caps close whatever its walls leave open.

import type { Floats } from "../../data/array.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { trianglesIn } from "../geometry/faces.ts";
import { convexFaces, RimNodes } from "./irregular.ts";
import { type Boundary, type CellSides, wallsOf } from "./pieces.ts";
import { DROPPED, KEPT } from "./point-sides.kernel.ts";
import { polygonsWithin, ringsOf, type Segment } from "./rims.ts";
import type { Along } from "./signs.ts";

export function irregularBoundary(
  cell: CellSides,
  cursor: CellCursor,
  points: Floats,
  along: Along,
): Boundary {
  const { sides } = cell;
  const { size } = cursor;
  const endsOf = (node: number): [number, number] => [Math.floor(node / size), node % size];
  const isKeptCorner = (node: number): boolean => node % (size + 1) === 0 && sides[node % size] === KEPT;
  const reaches = (face: readonly number[], side: number): boolean =>
    face.some((corner) => sides[corner] === side);
  // A face that is not crossed stays whole, as it does in a neighbour that is not crossed either.
  const walls = convexFaces(cursor, points, (face) => reaches(face, KEPT) && reaches(face, DROPPED))
    .flatMap((face) => wallsOf(cell, face))
    .filter((wall) => wall.length > 2 && wall.some(isKeptCorner));
  if (cell.dimension < 3) return { walls, caps: [] };

  // No two new points may become one, since the walls have them all.
  const rim = new RimNodes(cursor, points, (from, to) =>
    Math.min(Math.max(along(from, to), 1e-12), 1 - 1e-12),
  );
  const [names, fronts]: number[][] = [[], []];
  const segments = walls.flatMap((wall) => {
    const nodes = wall.map((name) => {
      const [a, b] = endsOf(name);
      const node = a === b ? a : rim.on([a, b]);
      names[node] = name;
      fronts[node] = (wall.find(isKeptCorner) as number) % size;
      return node;
    });
    return nodes.map((node, at): Segment => [node, nodes[(at + 1) % nodes.length]]);
  });
  const xyz = rim.positions();
  const caps = polygonsWithin(ringsOf(segments), xyz, (node) => [node, fronts[node]])
    // A face cannot have a hole.
    .flatMap((ring) => (new Set(ring).size < ring.length ? trianglesIn(xyz, ring) : [ring]))
    .filter((cap) => new Set(cap).size === cap.length)
    .map((cap) => cap.map((node) => names[node]).reverse());
  return { walls, caps };
}
