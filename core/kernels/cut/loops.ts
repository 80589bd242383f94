// Where a level cuts one cell, found by walking its faces. The case tables of marching cubes (Lorensen and Cline,
// 1987) and their kin for the other cells all come from here. Corners above the level are kept apart on an ambiguous
// face. That rule depends on the face alone, so neighbours agree and surfaces have no holes.
import type { Faces } from "../cells/cell-shapes.ts";

/** Two corners of a cell: one below the level, then one above it. */
export type CrossedEdge = readonly [below: number, above: number];

export type Side = (corner: number) => boolean;

/** A stretch of a face's corners above the level, between the edge that leads in and the one that leads out. */
export interface Run {
  readonly enter: CrossedEdge;
  readonly corners: readonly number[];
  readonly leave: CrossedEdge;
}

export function runsOf(face: readonly number[], isAbove: Side): Run[] {
  const cornerAt = (at: number): number => face[at % face.length];
  return face.flatMap((before, start) => {
    if (isAbove(before)) return [];
    const corners: number[] = [];
    let at = start + 1;
    for (; isAbove(cornerAt(at)); at++) corners.push(cornerAt(at));
    if (corners.length === 0) return [];
    return { enter: [before, corners[0]], corners, leave: [cornerAt(at), cornerAt(at - 1)] } as const;
  });
}

/** Turns a loop so that a fan from its first point has the fewest diagonals in a face, where a neighbour's could meet them. */
export function bestFan(loop: CrossedEdge[], faces: Faces): CrossedEdge[] {
  const inFace = (corners: number[]): boolean =>
    faces.some((face) => corners.every((corner) => face.includes(corner)));
  let [best, fewest] = [loop, Infinity];
  for (let start = 0; start < loop.length && fewest > 0; start++) {
    const turn = [...loop.slice(start), ...loop.slice(0, start)];
    const faults = turn.slice(2, -1).filter((edge) => inFace([...turn[0], ...edge])).length;
    if (faults < fewest) [best, fewest] = [turn, faults];
  }
  return best;
}

/** The polygons in which a level cuts a solid, each counter-clockwise when seen from below. */
export function loopsOf(faces: Faces, isAbove: Side): CrossedEdge[][] {
  // Each face leads from one crossed edge to another. An edge is looked up by its text.
  const runs = faces.flatMap((face) => runsOf(face, isAbove));
  const next = new Map(runs.map(({ enter, leave }) => [String(enter), leave]));
  const loops: CrossedEdge[][] = [];
  for (const start of next.keys()) {
    const loop: CrossedEdge[] = [];
    let from = start;
    for (let edge = next.get(from); edge; edge = next.get(from)) {
      next.delete(from);
      loop.push(edge);
      from = String(edge);
    }
    loops.push(bestFan(loop, faces));
  }
  return loops;
}

export function fanOf([hub, ...rim]: readonly CrossedEdge[]): CrossedEdge[] {
  return rim.slice(1).flatMap((edge, at) => [hub, rim[at], edge]);
}

/** What a level leaves of a cell, as crossed edges: three for each triangle, two for each segment, or one. */
export function simplicesOf(faces: Faces, dimension: number, isAbove: Side): CrossedEdge[] {
  if (dimension === 3) return loopsOf(faces, isAbove).flatMap(fanOf);
  const runs = runsOf(faces[0], isAbove);
  // A line is walked as a face of two corners, so the way out is the same edge again.
  return runs.flatMap(({ enter, leave }) => [enter, leave].slice(0, dimension));
}
