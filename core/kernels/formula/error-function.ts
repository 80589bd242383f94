// The error function and its complement (Abramowitz and Stegun, 7.1.6 and 7.1.14).

/** Below this the series converges quickly, and above it the continued fraction does. */
const CROSSOVER = 2;

const bell = (x: number): number => Math.exp(-x * x) / Math.sqrt(Math.PI);

export function erf(x: number): number {
  if (!(Math.abs(x) < CROSSOVER)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 0;
  for (let term = x, odd = 3; sum + term !== sum; term *= (2 * x * x) / odd, odd += 2) sum += term;
  return 2 * bell(x) * sum;
}

export function erfc(x: number): number {
  if (x < CROSSOVER) return 1 - erf(x);
  let denominator = x;
  for (let depth = 64; depth > 0; depth--) denominator = x + depth / 2 / denominator;
  return bell(x) / denominator;
}
