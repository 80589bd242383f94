// The twin of hexahedron-form.kernel.ts, in AssemblyScript. One lane has a corner of the bottom, and the other that above it.

/** @inline */
function upright<V>(xyz: V, ids: Int32Span, corner: i32, axis: i32): v128 {
  return f64x2(f64(xyz[3 * ids[corner] + axis]), f64(xyz[3 * ids[corner + 4] + axis]));
}

/**
 * From each lane to the other.
 * @inline
 */
function across(pair: v128): v128 {
  return f64x2.sub(i64x2.shuffle(pair, pair, 1, 0), pair);
}

/** @inline */
function minor(a: v128, b: v128, c: v128, d: v128, factor: v128): v128 {
  return f64x2.mul(f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d)), across(factor));
}

/**
 * At the corners `x`, `y`, `z`, which the edges `u` lead to and the edges `v` from.
 * @inline
 */
function volumes(
  ux: v128,
  uy: v128,
  uz: v128,
  vx: v128,
  vy: v128,
  vz: v128,
  x: v128,
  y: v128,
  z: v128,
): v128 {
  return f64x2.add(f64x2.add(minor(uy, vz, uz, vy, x), minor(uz, vx, ux, vz, y)), minor(ux, vy, uy, vx, z));
}

/** @inline */
export function handOf<V>(xyz: V, all: Int32Span, start: i32): i32 {
  const ids = all.subarray(start);
  const x0 = upright(xyz, ids, 0, 0);
  const y0 = upright(xyz, ids, 0, 1);
  const z0 = upright(xyz, ids, 0, 2);
  const x1 = upright(xyz, ids, 1, 0);
  const y1 = upright(xyz, ids, 1, 1);
  const z1 = upright(xyz, ids, 1, 2);
  const x2 = upright(xyz, ids, 2, 0);
  const y2 = upright(xyz, ids, 2, 1);
  const z2 = upright(xyz, ids, 2, 2);
  const x3 = upright(xyz, ids, 3, 0);
  const y3 = upright(xyz, ids, 3, 1);
  const z3 = upright(xyz, ids, 3, 2);
  const ax = f64x2.sub(x1, x0);
  const ay = f64x2.sub(y1, y0);
  const az = f64x2.sub(z1, z0);
  const bx = f64x2.sub(x2, x1);
  const by = f64x2.sub(y2, y1);
  const bz = f64x2.sub(z2, z1);
  const cx = f64x2.sub(x3, x2);
  const cy = f64x2.sub(y3, y2);
  const cz = f64x2.sub(z3, z2);
  const dx = f64x2.sub(x0, x3);
  const dy = f64x2.sub(y0, y3);
  const dz = f64x2.sub(z0, z3);
  const at0 = volumes(dx, dy, dz, ax, ay, az, x0, y0, z0);
  const at1 = volumes(ax, ay, az, bx, by, bz, x1, y1, z1);
  const at2 = volumes(bx, by, bz, cx, cy, cz, x2, y2, z2);
  const at3 = volumes(cx, cy, cz, dx, dy, dz, x3, y3, z3);
  const zero = f64x2.splat(0);
  const positive = i64x2.bitmask(
    v128.and(
      v128.and(f64x2.gt(at0, zero), f64x2.gt(at1, zero)),
      v128.and(f64x2.gt(at2, zero), f64x2.gt(at3, zero)),
    ),
  );
  const negative = i64x2.bitmask(
    v128.and(
      v128.and(f64x2.lt(at0, zero), f64x2.lt(at1, zero)),
      v128.and(f64x2.lt(at2, zero), f64x2.lt(at3, zero)),
    ),
  );
  return i32(positive === 1 && negative === 2) - i32(positive === 2 && negative === 1);
}
