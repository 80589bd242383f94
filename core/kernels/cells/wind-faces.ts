import type { Floats } from "../../data/array.ts";
import { areaVector, squaredDistance } from "../geometry/polygon.ts";
import type { CellCursor } from "./cell-cursor.ts";
import type { Faces } from "./cell-shapes.ts";

/** On a closed surface that is wound one way, each edge is walked once in each direction, so these marks cancel. */
export function isWoundAlike(faces: Faces): boolean {
  let sum = 0;
  for (const face of faces) {
    for (let at = 0, a = face[face.length - 1]; at < face.length; a = face[at++]) {
      const b = face[at];
      const mixed = Math.imul(Math.min(a, b) * 65_537 + Math.max(a, b), 0x9e3779b1);
      sum = (sum + Math.sign(b - a) * Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
  }
  return sum === 0;
}

function walks(face: readonly number[], from: number, to: number): boolean {
  return face.some((corner, at) => corner === from && face[(at + 1) % face.length] === to);
}

/**
 * A polyhedron's faces, all wound as its first one is. Many codes list a face the same way round for the cells on
 * both of its sides.
 */
export function windAlike(faces: Faces): Faces {
  if (isWoundAlike(faces)) return faces;
  const wound = faces.slice(0, 1);
  const waiting = new Set(faces.slice(1));
  for (const done of wound) {
    for (const [at, a] of done.entries()) {
      const b = done[(at + 1) % done.length];
      for (const face of waiting) {
        const isTurned = walks(face, a, b);
        if (!isTurned && !walks(face, b, a)) continue;
        wound.push(isTurned ? face.toReversed() : face);
        waiting.delete(face);
      }
    }
  }
  return [...wound, ...waiting];
}

/** A point that lies off an edge by less than this share of its length is on it. */
const ON_EDGE = 1e-4;

/**
 * A solid's faces as one closed shell, wound alike. Some codes list a hanging node only in the faces that it splits, so
 * it is added to the others. `idOf` gives a corner's place in `points`.
 */
export function closedFaces(faces: Faces, points: Floats, idOf = (corner: number): number => corner): Faces {
  const wound = windAlike(faces);
  if (isWoundAlike(wound)) return wound;
  const corners = [...new Set(faces.flat())];
  const gap = (a: number, b: number): number => Math.sqrt(squaredDistance(points, idOf(a), idOf(b)));
  const along = (a: number, b: number): number[] =>
    corners
      .filter((c) => gap(a, c) * gap(c, b) > 0 && gap(a, c) + gap(c, b) < gap(a, b) * (1 + ON_EDGE ** 2))
      .sort((c, d) => gap(a, c) - gap(a, d));
  return windAlike(
    faces.map((face) => face.flatMap((a, at) => [a, ...along(a, face[(at + 1) % face.length])])),
  );
}

/** The volume within faces that are wound alike, each taken as a fan around its mean. Negative if they face inwards. */
export function volumeWithin(faces: Faces, cursor: CellCursor, points: Floats): number {
  const area = new Float64Array(3);
  const origin = 3 * cursor.point(0);
  let volume = 0;
  for (const face of faces) {
    const ids = face.map((corner) => cursor.point(corner));
    areaVector(points, ids, 0, ids.length, area);
    for (const id of ids) {
      for (let axis = 0; axis < 3; axis++)
        volume += (area[axis] * (points[3 * id + axis] - points[origin + axis])) / ids.length;
    }
  }
  return volume / 3;
}

/** The faces of the linear solid at a cursor, each counter-clockwise from outside, whatever its shape and its numbering. */
export function outwardFaces(cursor: CellCursor, points: Floats): Faces {
  const faces = closedFaces(cursor.faces(), points, (corner) => cursor.point(corner));
  return volumeWithin(faces, cursor, points) < 0 ? faces.map((face) => face.toReversed()) : faces;
}
