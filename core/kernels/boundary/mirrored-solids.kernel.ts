import type { Floats } from "../../data/array.ts";
import { triple } from "../cells/form.kernel.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** The answer for a cell whose corners in `cubes` are all zero. */
export const NO_CUBE = 2;

/**
 * Along one axis, the difference of two diagonals: from `a` to `b`, less that from `c` to `d`.
 * @inline
 */
function spread<V extends Floats>(xyz: Readonly<V>, axis: i32, a: i32, b: i32, c: i32, d: i32): f64 {
  return xyz[b + axis] - xyz[a + axis] - (xyz[d + axis] - xyz[c + axis]);
}

/**
 * Sets a one for each listed cell whose Jacobian is negative in its middle, which holds also for a concave or a collapsed
 * one. `cubes` has eight corners for each type, which make it a hexahedron. The cells must have been checked.
 * @range
 */
export function findMirrored<V extends Floats>(
  xyz: Readonly<V>,
  offsets: Readonly<Int32Array>,
  ids: Readonly<Int32Array>,
  types: Readonly<Uint8Array>,
  cubes: Readonly<Uint8Array>,
  cellIds: Readonly<Int32Array>,
  mirrored: Uint8Array,
  start: i32,
  end: i32,
): void {
  // In a loop this short, the processor fetches many cells at once. The sum is stored so that the reads stay.
  let fetched: f64 = 0;
  for (let listed = start; listed < end; listed++) {
    const cell = cellIds[listed];
    fetched += xyz[3 * ids[offsets[cell]]] + xyz[3 * ids[offsets[cell + 1] - 1]] + types[cell];
  }
  mirrored[start] = Number(fetched > 0);
  for (let listed = start; listed < end; listed++) {
    const first = offsets[cellIds[listed]];
    const cube = 8 * types[cellIds[listed]];
    const p0 = 3 * ids[first + cubes[cube]];
    const p1 = 3 * ids[first + cubes[cube + 1]];
    const p2 = 3 * ids[first + cubes[cube + 2]];
    const p3 = 3 * ids[first + cubes[cube + 3]];
    const p4 = 3 * ids[first + cubes[cube + 4]];
    const p5 = 3 * ids[first + cubes[cube + 5]];
    const p6 = 3 * ids[first + cubes[cube + 6]];
    const p7 = 3 * ids[first + cubes[cube + 7]];
    // The tangents in the middle are sums of the four diagonals through it. These are their sums in pairs.
    const volume = triple(
      spread(xyz, 0, p0, p6, p7, p1),
      spread(xyz, 1, p0, p6, p7, p1),
      spread(xyz, 2, p0, p6, p7, p1),
      spread(xyz, 0, p0, p6, p5, p3),
      spread(xyz, 1, p0, p6, p5, p3),
      spread(xyz, 2, p0, p6, p5, p3),
      spread(xyz, 0, p0, p6, p2, p4),
      spread(xyz, 1, p0, p6, p2, p4),
      spread(xyz, 2, p0, p6, p2, p4),
    );
    mirrored[listed] = cubes[cube + 1] === 0 ? NO_CUBE : Number(volume < 0);
  }
}
