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
