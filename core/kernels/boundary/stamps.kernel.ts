// Stamps all faces of the commonest solids at once. stamps.as.ts does the same by SIMD.
import type { i32 } from "../chunks/numbers.ts";
import { keyOf, mix } from "./prints.kernel.ts";

export function stampTetrahedron(sums: Int32Array, ids: Readonly<Int32Array>, at: i32): void {
  const p0 = ids[at];
  const p1 = ids[at + 1];
  const p2 = ids[at + 2];
  const p3 = ids[at + 3];
  const k0 = keyOf(p0);
  const k1 = keyOf(p1);
  const k2 = keyOf(p2);
  const k3 = keyOf(p3);
  const opposite0 = mix((k1 + k2 + k3) | 0);
  const opposite1 = mix((k0 + k2 + k3) | 0);
  const opposite2 = mix((k0 + k1 + k3) | 0);
  const opposite3 = mix((k0 + k1 + k2) | 0);
  const prints = opposite0 ^ opposite1 ^ opposite2 ^ opposite3;
  sums[p0] ^= prints ^ opposite0;
  sums[p1] ^= prints ^ opposite1;
  sums[p2] ^= prints ^ opposite2;
  sums[p3] ^= prints ^ opposite3;
}

/** `swap` is 1 for a voxel, whose third and fourth corners come the other way round on both ends. */
export function stampHexahedron(sums: Int32Array, ids: Readonly<Int32Array>, at: i32, swap: i32): void {
  const p0 = ids[at];
  const p1 = ids[at + 1];
  const p2 = ids[at + 2 + swap];
  const p3 = ids[at + 3 - swap];
  const p4 = ids[at + 4];
  const p5 = ids[at + 5];
  const p6 = ids[at + 6 + swap];
  const p7 = ids[at + 7 - swap];
  const k0 = keyOf(p0);
  const k1 = keyOf(p1);
  const k2 = keyOf(p2);
  const k3 = keyOf(p3);
  const k4 = keyOf(p4);
  const k5 = keyOf(p5);
  const k6 = keyOf(p6);
  const k7 = keyOf(p7);
  const bottom = mix((k0 + k1 + k2 + k3) | 0);
  const top = mix((k4 + k5 + k6 + k7) | 0);
  const front = mix((k0 + k1 + k4 + k5) | 0);
  const back = mix((k2 + k3 + k6 + k7) | 0);
  const left = mix((k0 + k3 + k4 + k7) | 0);
  const right = mix((k1 + k2 + k5 + k6) | 0);
  sums[p0] ^= front ^ left ^ bottom;
  sums[p1] ^= front ^ right ^ bottom;
  sums[p2] ^= back ^ right ^ bottom;
  sums[p3] ^= back ^ left ^ bottom;
  sums[p4] ^= front ^ left ^ top;
  sums[p5] ^= front ^ right ^ top;
  sums[p6] ^= back ^ right ^ top;
  sums[p7] ^= back ^ left ^ top;
}
