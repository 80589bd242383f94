// The twin of arithmetic.kernel.ts, in AssemblyScript. A loop takes 8 numbers at a turn, so a block's size must be a
// multiple of that.

export function add(length: i32, out: Float64Span, a: Float64Span, b: Float64Span): void {
  for (let at = 0; at < length; at += 8) {
    v128.store(out.addressOf(at), f64x2.add(v128.load(a.addressOf(at)), v128.load(b.addressOf(at))));
    v128.store(
      out.addressOf(at),
      f64x2.add(v128.load(a.addressOf(at), 16), v128.load(b.addressOf(at), 16)),
      16,
    );
    v128.store(
      out.addressOf(at),
      f64x2.add(v128.load(a.addressOf(at), 32), v128.load(b.addressOf(at), 32)),
      32,
    );
    v128.store(
      out.addressOf(at),
      f64x2.add(v128.load(a.addressOf(at), 48), v128.load(b.addressOf(at), 48)),
      48,
    );
  }
}

export function subtract(length: i32, out: Float64Span, a: Float64Span, b: Float64Span): void {
  for (let at = 0; at < length; at += 8) {
    v128.store(out.addressOf(at), f64x2.sub(v128.load(a.addressOf(at)), v128.load(b.addressOf(at))));
    v128.store(
      out.addressOf(at),
      f64x2.sub(v128.load(a.addressOf(at), 16), v128.load(b.addressOf(at), 16)),
      16,
    );
    v128.store(
      out.addressOf(at),
      f64x2.sub(v128.load(a.addressOf(at), 32), v128.load(b.addressOf(at), 32)),
      32,
    );
    v128.store(
      out.addressOf(at),
      f64x2.sub(v128.load(a.addressOf(at), 48), v128.load(b.addressOf(at), 48)),
      48,
    );
  }
}

export function multiply(length: i32, out: Float64Span, a: Float64Span, b: Float64Span): void {
  for (let at = 0; at < length; at += 8) {
    v128.store(out.addressOf(at), f64x2.mul(v128.load(a.addressOf(at)), v128.load(b.addressOf(at))));
    v128.store(
      out.addressOf(at),
      f64x2.mul(v128.load(a.addressOf(at), 16), v128.load(b.addressOf(at), 16)),
      16,
    );
    v128.store(
      out.addressOf(at),
      f64x2.mul(v128.load(a.addressOf(at), 32), v128.load(b.addressOf(at), 32)),
      32,
    );
    v128.store(
      out.addressOf(at),
      f64x2.mul(v128.load(a.addressOf(at), 48), v128.load(b.addressOf(at), 48)),
      48,
    );
  }
}

export function divide(length: i32, out: Float64Span, a: Float64Span, b: Float64Span): void {
  for (let at = 0; at < length; at += 8) {
    v128.store(out.addressOf(at), f64x2.div(v128.load(a.addressOf(at)), v128.load(b.addressOf(at))));
    v128.store(
      out.addressOf(at),
      f64x2.div(v128.load(a.addressOf(at), 16), v128.load(b.addressOf(at), 16)),
      16,
    );
    v128.store(
      out.addressOf(at),
      f64x2.div(v128.load(a.addressOf(at), 32), v128.load(b.addressOf(at), 32)),
      32,
    );
    v128.store(
      out.addressOf(at),
      f64x2.div(v128.load(a.addressOf(at), 48), v128.load(b.addressOf(at), 48)),
      48,
    );
  }
}

export function squareRoot(length: i32, out: Float64Span, a: Float64Span): void {
  for (let at = 0; at < length; at += 8) {
    v128.store(out.addressOf(at), f64x2.sqrt(v128.load(a.addressOf(at))));
    v128.store(out.addressOf(at), f64x2.sqrt(v128.load(a.addressOf(at), 16)), 16);
    v128.store(out.addressOf(at), f64x2.sqrt(v128.load(a.addressOf(at), 32)), 32);
    v128.store(out.addressOf(at), f64x2.sqrt(v128.load(a.addressOf(at), 48)), 48);
  }
}
