// The twin of central.kernel.ts, in AssemblyScript.
import { loadPair, storePair } from "../arrays/pairs";

/** @inline */
function slopes<V>(after: V, before: V, offset: i32, scales: v128): v128 {
  return f64x2.mul(f64x2.sub(loadPair(after, offset), loadPair(before, offset)), scales);
}

/** @inline */
function storeSix<G>(to: G, offset: i32, x: v128, y: v128, z: v128): void {
  storePair(to, offset, i64x2.shuffle(x, y, 0, 2));
  storePair(to, offset + 2, i64x2.shuffle(z, x, 0, 3));
  storePair(to, offset + 4, i64x2.shuffle(y, z, 1, 3));
}

export function differenceRun<V, G>(
  values: V,
  row: i32,
  start: i32,
  end: i32,
  west: i32,
  east: i32,
  south: i32,
  north: i32,
  below: i32,
  above: i32,
  scalesX: Float64Span,
  scaleY: f64,
  scaleZ: f64,
  gradients: G,
  first: i32,
): void {
  const ys = f64x2.splat(scaleY);
  const zs = f64x2.splat(scaleZ);
  let at = start;
  let to = gradients.subarray(first + 3 * (start - row));
  for (; at + 4 <= end; at += 4, to = to.subarray(12)) {
    const here = values.subarray(at);
    const xs = scalesX.subarray(at - row);
    const e = here.subarray(east);
    const w = here.subarray(-west);
    const n = here.subarray(north);
    const s = here.subarray(-south);
    const a = here.subarray(above);
    const b = here.subarray(-below);
    storeSix(to, 0, slopes(e, w, 0, loadPair(xs, 0)), slopes(n, s, 0, ys), slopes(a, b, 0, zs));
    storeSix(to, 6, slopes(e, w, 2, loadPair(xs, 2)), slopes(n, s, 2, ys), slopes(a, b, 2, zs));
  }
  for (; at < end; at++, to = to.subarray(3)) {
    to[0] = (values[at + east] - values[at - west]) * scalesX[at - row];
    to[1] = (values[at + north] - values[at - south]) * scaleY;
    to[2] = (values[at + above] - values[at - below]) * scaleZ;
  }
}
