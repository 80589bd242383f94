// Settles the form of nearly all hexahedra. hexahedron-form.as.ts does it by SIMD, several times as fast as `formOf`.
import type { Floats } from "../../../data/array.ts";
import { boxVolume } from "../../cells/form.kernel.ts";
import type { i32 } from "../../chunks/numbers.ts";

/** 1 if all its corners are right-handed, -1 if all are left-handed, and otherwise 0. */
export function handOf<V extends Floats>(xyz: Readonly<V>, ids: Readonly<Int32Array>, start: i32): i32 {
  let right = 0;
  let left = 0;
  for (let corner = 0; corner < 8; corner++) {
    const ring = start + (corner & 4);
    const next = ids[ring + ((corner + 1) & 3)];
    const before = ids[ring + ((corner + 3) & 3)];
    const volume = boxVolume(xyz, ids[start + corner], next, before, ids[start + (corner ^ 4)]);
    right += Number(corner < 4 ? volume > 0 : volume < 0);
    left += Number(corner < 4 ? volume < 0 : volume > 0);
  }
  return Number(right === 8) - Number(left === 8);
}
