// At a corner of a linear solid where three edges meet, the gradient follows from those edges alone.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** @inline */
function addTo<G extends Floats>(gradients: G, to: i32, x: f64, y: f64, z: f64): void {
  gradients[to] += x;
  gradients[to + 1] += y;
  gradients[to + 2] += z;
}

/**
 * Adds the gradient at `p` to that point, and in a tetrahedron to `a`, `b` and `c` too. False if the edges to those lie
 * in a plane.
 * @inline
 */
export function addCorner<P extends Floats, V extends Floats, G extends Floats>(
  xyz: Readonly<P>,
  values: Readonly<V>,
  components: i32,
  gradients: G,
  flattest: f64,
  isTetrahedron: boolean,
  p: i32,
  a: i32,
  b: i32,
  c: i32,
): boolean {
  const px = xyz[3 * p];
  const py = xyz[3 * p + 1];
  const pz = xyz[3 * p + 2];
  const ux = xyz[3 * a] - px;
  const uy = xyz[3 * a + 1] - py;
  const uz = xyz[3 * a + 2] - pz;
  const vx = xyz[3 * b] - px;
  const vy = xyz[3 * b + 1] - py;
  const vz = xyz[3 * b + 2] - pz;
  const wx = xyz[3 * c] - px;
  const wy = xyz[3 * c + 1] - py;
  const wz = xyz[3 * c + 2] - pz;
  const squares =
    (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz) * (wx * wx + wy * wy + wz * wz);
  const vwx = vy * wz - vz * wy;
  const vwy = vz * wx - vx * wz;
  const vwz = vx * wy - vy * wx;
  const volume = ux * vwx + uy * vwy + uz * vwz;
  if (!(volume * volume > flattest * squares)) return false;
  const scale = 1 / volume;
  const wux = wy * uz - wz * uy;
  const wuy = wz * ux - wx * uz;
  const wuz = wx * uy - wy * ux;
  const uvx = uy * vz - uz * vy;
  const uvy = uz * vx - ux * vz;
  const uvz = ux * vy - uy * vx;
  for (let component = 0; component < components; component++) {
    const atP = p * components + component;
    const atA = a * components + component;
    const atB = b * components + component;
    const atC = c * components + component;
    const base = values[atP];
    const u = (values[atA] - base) * scale;
    const v = (values[atB] - base) * scale;
    const w = (values[atC] - base) * scale;
    const x = u * vwx + v * wux + w * uvx;
    const y = u * vwy + v * wuy + w * uvy;
    const z = u * vwz + v * wuz + w * uvz;
    addTo(gradients, 3 * atP, x, y, z);
    if (!isTetrahedron) continue;
    addTo(gradients, 3 * atA, x, y, z);
    addTo(gradients, 3 * atB, x, y, z);
    addTo(gradients, 3 * atC, x, y, z);
  }
  return true;
}
