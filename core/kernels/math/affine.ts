// Affine maps of space, and how points, vectors and normals follow them.
import type { Floats } from "../../data/array.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { classOf, type Memory } from "../../data/memory.ts";

/** The first three rows of a 4 x 4 matrix, row after row. Its last row is (0, 0, 0, 1). */
export type Affine = readonly number[];

function affine(entry: (row: number, column: number) => number): Affine {
  return Array.from({ length: 12 }, (_, at) => entry(at >> 2, at & 3));
}

export function translation(offset: Vector3): Affine {
  return affine((row, column) => (column === 3 ? offset[row] : Number(row === column)));
}

export function scaling(factors: Vector3): Affine {
  return affine((row, column) => (row === column ? factors[row] : 0));
}

/** Exact at right angles, so that a quarter turn leaves a flat mesh flat. */
export function cosineAndSine(degrees: number): [number, number] {
  const radians = ((degrees % 360) * Math.PI) / 180;
  // Adding zero turns -0 into 0.
  const settle = (value: number): number => (degrees % 90 === 0 ? Math.round(value) + 0 : value);
  return [settle(Math.cos(radians)), settle(Math.sin(radians))];
}

/** A right-handed turn about an axis through the origin, by Rodrigues' formula. */
export function rotation(axis: Vector3, degrees: number): Affine {
  const unit = axis.map((part) => part / Math.hypot(...axis));
  const [cosine, sine] = cosineAndSine(degrees);
  return affine((row, column) => {
    if (column === 3) return 0;
    const along = (1 - cosine) * unit[row] * unit[column];
    if (row === column) return along + cosine;
    const thirdAxis = 3 - row - column;
    const across = column === (row + 1) % 3 ? -sine : sine;
    return along + across * unit[thirdAxis];
  });
}

/** The map that applies each of `maps` in turn, the first one first. */
export function inTurn(...maps: readonly Affine[]): Affine {
  return maps.reduce((before, after) =>
    affine((row, column) => {
      const [a, b, c, offset] = after.slice(4 * row);
      return (
        a * before[column] + b * before[4 + column] + c * before[8 + column] + (column === 3 ? offset : 0)
      );
    }),
  );
}

/** Turns about y, then x, then z, as ParaView's panels do. */
export function eulerRotation([x, y, z]: Vector3): Affine {
  return inTurn(rotation([0, 1, 0], y), rotation([1, 0, 0], x), rotation([0, 0, 1], z));
}

function cofactors(map: Affine): Affine {
  const entry = (row: number, column: number): number => map[4 * (row % 3) + (column % 3)];
  return affine((row, column) =>
    column === 3
      ? 0
      : entry(row + 1, column + 1) * entry(row + 2, column + 2) -
        entry(row + 1, column + 2) * entry(row + 2, column + 1),
  );
}

/** How many times larger volumes become. It is negative for a map that mirrors. */
export function determinant(map: Affine): number {
  const [a, b, c] = cofactors(map);
  return map[0] * a + map[1] * b + map[2] * c;
}

/** Writes the image of each point to `target`, which may be `xyz` itself. */
export function mapPoints<T extends Floats>(map: Affine, xyz: Floats, target: T): T {
  const [xx, xy, xz, x0, yx, yy, yz, y0, zx, zy, zz, z0] = map;
  for (let at = 0; at < xyz.length; at += 3) {
    const x = xyz[at];
    const y = xyz[at + 1];
    const z = xyz[at + 2];
    target[at] = xx * x + xy * y + xz * z + x0;
    target[at + 1] = yx * x + yy * y + yz * z + y0;
    target[at + 2] = zx * x + zy * y + zz * z + z0;
  }
  return target;
}

/** Vectors turn and stretch with space, but do not move. */
export function mapVectors(map: Affine, vectors: Floats, memory: Memory): Floats {
  const linear = affine((row, column) => (column === 3 ? 0 : map[4 * row + column]));
  return mapPoints(linear, vectors, memory.empty(classOf(vectors), vectors.length));
}

/**
 * Normals stay at right angles to their surface and on their side of it, and get length 1. They follow the cofactor
 * matrix, which unlike the inverse transpose exists even when the map flattens space.
 */
export function mapNormals(map: Affine, normals: Floats, memory: Memory): Floats {
  const side = determinant(map) < 0 ? -1 : 1;
  const mapped = mapVectors(cofactors(map), normals, memory);
  for (let at = 0; at < mapped.length; at += 3) {
    const factor = side / (Math.sqrt(mapped[at] ** 2 + mapped[at + 1] ** 2 + mapped[at + 2] ** 2) || 1);
    for (let axis = 0; axis < 3; axis++) mapped[at + axis] *= factor;
  }
  return mapped;
}
