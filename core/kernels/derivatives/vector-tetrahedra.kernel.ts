import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";
import { addCorner } from "./corner.kernel.ts";

/**
 * Adds the gradient of a vector in each tetrahedron, whose ids lie from `start` to before `end`, to its points.
 * vector-tetrahedra.as.ts does the same by SIMD.
 */
export function addVectorTetrahedra<P extends Floats, V extends Floats, G extends Floats>(
  ids: Readonly<Int32Array>,
  start: i32,
  end: i32,
  xyz: Readonly<P>,
  values: Readonly<V>,
  flattest: f64,
  gradients: G,
  uses: Int32Array,
): void {
  for (let at = start; at < end; at += 4) {
    const p = ids[at];
    const a = ids[at + 1];
    const b = ids[at + 2];
    const c = ids[at + 3];
    if (!addCorner(xyz, values, 3, gradients, flattest, true, p, a, b, c)) continue;
    uses[p]++;
    uses[a]++;
    uses[b]++;
    uses[c]++;
  }
}
