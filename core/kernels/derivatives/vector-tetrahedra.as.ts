// The twin of vector-tetrahedra.kernel.ts, in AssemblyScript. It rounds just as corner.kernel.ts does. A name's last two
// letters say which components its lanes hold.
import { loadPair, storePair } from "../arrays/pairs";

/** @inline */
function difference<V>(to: V, from: V, offset: i32): v128 {
  return f64x2.sub(loadPair(to, offset), loadPair(from, offset));
}

/** @inline */
function zxOf(xy: v128, yz: v128): v128 {
  return i64x2.shuffle(yz, xy, 1, 2);
}

/** @inline */
function yzOf(xy: v128, zx: v128): v128 {
  return i64x2.shuffle(xy, zx, 1, 2);
}

/** @inline */
function firstTwice(pair: v128): v128 {
  return i64x2.shuffle(pair, pair, 0, 0);
}

/** @inline */
function secondTwice(pair: v128): v128 {
  return i64x2.shuffle(pair, pair, 1, 1);
}

/** @inline */
function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** @inline */
function dot(axy: v128, azx: v128, bxy: v128, bzx: v128): f64 {
  const products = f64x2.mul(axy, bxy);
  const z = f64x2.extract_lane(azx, 0) * f64x2.extract_lane(bzx, 0);
  return f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1) + z;
}

/** @inline */
function combine(u: v128, a: v128, v: v128, b: v128, w: v128, c: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(u, a), f64x2.mul(v, b)), f64x2.mul(w, c));
}

/** @inline */
function addTensor<G>(sums: G, first: v128, second: v128, third: v128, fourth: v128, last: f64): void {
  storePair(sums, 0, f64x2.add(loadPair(sums, 0), first));
  storePair(sums, 2, f64x2.add(loadPair(sums, 2), second));
  storePair(sums, 4, f64x2.add(loadPair(sums, 4), third));
  storePair(sums, 6, f64x2.add(loadPair(sums, 6), fourth));
  sums[8] += last;
}

export function addVectorTetrahedra<P, V, G>(
  ids: Int32Span,
  start: i32,
  end: i32,
  xyz: P,
  values: V,
  flattest: f64,
  gradients: G,
  uses: Int32Span,
): void {
  for (let at = start; at < end; at += 4) {
    const cell = ids.subarray(at);
    const p = cell[0];
    const a = cell[1];
    const b = cell[2];
    const c = cell[3];
    const origin = xyz.subarray(3 * p);
    const uxy = difference(xyz.subarray(3 * a), origin, 0);
    const uyz = difference(xyz.subarray(3 * a), origin, 1);
    const vxy = difference(xyz.subarray(3 * b), origin, 0);
    const vyz = difference(xyz.subarray(3 * b), origin, 1);
    const wxy = difference(xyz.subarray(3 * c), origin, 0);
    const wyz = difference(xyz.subarray(3 * c), origin, 1);
    const uzx = zxOf(uxy, uyz);
    const vzx = zxOf(vxy, vyz);
    const wzx = zxOf(wxy, wyz);
    const squares = dot(uxy, uzx, uxy, uzx) * dot(vxy, vzx, vxy, vzx) * dot(wxy, wzx, wxy, wzx);
    const vwxy = cross(vyz, wzx, vzx, wyz);
    const vwzx = cross(vxy, wyz, vyz, wxy);
    const volume = dot(uxy, uzx, vwxy, vwzx);
    if (!(volume * volume > flattest * squares)) continue;
    const scale = f64x2.splat(1 / volume);
    const wuxy = cross(wyz, uzx, wzx, uyz);
    const wuzx = cross(wxy, uyz, wyz, uxy);
    const uvxy = cross(uyz, vzx, uzx, vyz);
    const uvzx = cross(uxy, vyz, uyz, vxy);

    // The changes along the three edges, of the components 0 and 1, and then of 2.
    const base = values.subarray(3 * p);
    const u01 = f64x2.mul(difference(values.subarray(3 * a), base, 0), scale);
    const v01 = f64x2.mul(difference(values.subarray(3 * b), base, 0), scale);
    const w01 = f64x2.mul(difference(values.subarray(3 * c), base, 0), scale);
    const first = combine(firstTwice(u01), vwxy, firstTwice(v01), wuxy, firstTwice(w01), uvxy);
    const second = combine(u01, vwzx, v01, wuzx, w01, uvzx);
    const third = combine(
      secondTwice(u01),
      yzOf(vwxy, vwzx),
      secondTwice(v01),
      yzOf(wuxy, wuzx),
      secondTwice(w01),
      yzOf(uvxy, uvzx),
    );
    const u22 = f64x2.mul(f64x2.splat(values.subarray(3 * a)[2] - base[2]), scale);
    const v22 = f64x2.mul(f64x2.splat(values.subarray(3 * b)[2] - base[2]), scale);
    const w22 = f64x2.mul(f64x2.splat(values.subarray(3 * c)[2] - base[2]), scale);
    const fourth = combine(u22, vwxy, v22, wuxy, w22, uvxy);
    const last = f64x2.extract_lane(combine(u22, vwzx, v22, wuzx, w22, uvzx), 0);
    addTensor(gradients.subarray(9 * p), first, second, third, fourth, last);
    addTensor(gradients.subarray(9 * a), first, second, third, fourth, last);
    addTensor(gradients.subarray(9 * b), first, second, third, fourth, last);
    addTensor(gradients.subarray(9 * c), first, second, third, fourth, last);
    uses[p]++;
    uses[a]++;
    uses[b]++;
    uses[c]++;
  }
}
