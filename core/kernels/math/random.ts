// Seeded random numbers: the same pipeline gives the same output on every run and every rank.
import type { Vector3 } from "../../data/dataset.ts";

export { scramble } from "./scramble.kernel.ts";

const MODULUS = 2 ** 31 - 1;

/** Gives the next number of a sequence, between 0 and 1 and never either. */
export type Random = () => number;

/**
 * The "minimal standard" generator (Park and Miller, 1988). VTK samples with it too, so a seed picks the points
 * that it picks in ParaView.
 */
export function seededRandom(seed: number): Random {
  let state = seed % (MODULUS - 1);
  if (state <= 0) state += MODULUS - 1;
  const next = (): number => {
    // The engine takes a remainder this large in floats, which is several times slower.
    const product = state * 16807;
    state = (product - Math.floor(product / MODULUS) * MODULUS) | 0;
    return state / MODULUS;
  };
  // The first numbers of a small seed are small too.
  for (let skipped = 0; skipped < 3; skipped++) next();
  return next;
}

/** A unit vector, with no direction more likely than another. */
export function randomDirection(random: Random): Vector3 {
  const z = 1 - 2 * random();
  const turn = random();
  const sine = Math.sin(2 * Math.PI * turn);
  // A root is quicker than a cosine.
  const cosine = (Math.abs(turn - 0.5) < 0.25 ? -1 : 1) * Math.sqrt((1 - sine) * (1 + sine));
  const radius = Math.sqrt(1 - z * z);
  return [radius * cosine, radius * sine, z];
}
