// Carries particles through the ranks' parts of a field, in rounds, until every line has ended.
import type { Floats } from "../../../data/array.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { exchangeValues } from "../../../parallel/gather.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { advance, OUT_OF_DOMAIN, type Particle, type Rules, release } from "./particle.ts";
import type { VelocityField } from "./velocity.ts";

const MOST_POINTS = 10_000_000;

/** Where each number of a point stands in its record. */
export const POSITION = 0;
export const TIME = 3;
export const VELOCITY = 4;
export const CURL = 7;
export const RECORD = 10;

/** The points of one line that a rank computed in one go. */
export interface Stretch {
  readonly line: number;
  /** How many points of the line come before these. */
  readonly first: number;
  readonly records: Float64Array;
  /** Why the line ends here, or 0. */
  readonly reason: number;
}

export interface Tracing extends Rules {
  readonly computeVorticity: boolean;
}

function addTo<T>(lists: Map<number, T[]>, rank: number, item: T): void {
  if (!lists.get(rank)?.push(item)) lists.set(rank, [item]);
}

class Tracer {
  /** By the rank that goes on with them. */
  leaving = new Map<number, Particle[]>();
  /** By the rank that gets the whole line. */
  readonly stretches = new Map<number, Stretch[]>();
  #points = 0;
  readonly #field: VelocityField;
  readonly #rules: Tracing;
  readonly #ranks: Ranks;

  constructor(field: VelocityField, rules: Tracing, ranks: Ranks) {
    this.#field = field;
    this.#rules = rules;
    this.#ranks = ranks;
  }

  follow(particle: Particle): void {
    const field = this.#field;
    const { line, target } = particle;
    const first = particle.steps + (particle.stage === 0 ? 0 : 1);
    const records: number[] = [];
    let reason = 0;
    while (!reason && this.#sample(particle)) {
      if (particle.stage === 0) this.#record(target, records);
      reason = advance(particle, field.velocity, field.cellLength, this.#rules);
    }
    if (!reason && !this.#handOn(particle)) reason = OUT_OF_DOMAIN;
    if (!reason && records.length === 0) return;
    const home = line % this.#ranks.communicator.size;
    addTo(this.stretches, home, { line, first, records: new Float64Array(records), reason });
  }

  #record(target: Float64Array, records: number[]): void {
    if (++this.#points > MOST_POINTS) {
      throw new CatalyzeError(`The streamlines have more than ${MOST_POINTS} points.`, {
        remedy: 'Use fewer seeds, or lower "maximumSteps" or "maximumStreamlineLength".',
      });
    }
    const { velocity, vorticity } = this.#field;
    this.#field.examine(target, this.#rules.computeVorticity);
    records.push(target[0], target[1], target[2], target[3]);
    records.push(velocity[0], velocity[1], velocity[2], vorticity[0], vorticity[1], vorticity[2]);
  }

  /** The other ranks that may hold a particle's target, and have not been asked. */
  #unasked({ target, asked }: Particle): number[] {
    const { rank: own } = this.#ranks.communicator;
    return this.#field.domain.ranksAround(target).filter((rank) => rank !== own && !asked.includes(rank));
  }

  /** Samples the field at a particle's target, unless that is only within reach here and another rank may hold it. */
  #sample(particle: Particle): boolean {
    if (!this.#field.sample(particle.target)) return false;
    if (this.#field.isBeside) {
      const { rank } = this.#ranks.communicator;
      if (particle.nearby < 0) particle.nearby = rank;
      if (particle.nearby !== rank || this.#unasked(particle).length > 0) return false;
    }
    if (particle.asked.length > 0) particle.asked = [];
    particle.nearby = -1;
    return true;
  }

  /** Sends a particle to the next rank that may hold its target, if one is left. */
  #handOn(particle: Particle): boolean {
    const others = this.#unasked(particle);
    const next = others.length > 0 ? Math.min(...others) : particle.nearby;
    particle.asked.push(this.#ranks.communicator.rank);
    if (next >= 0) addTo(this.leaving, next, particle);
    return next >= 0;
  }
}

/**
 * Traces a line from each seed for each sign, numbered by sign and then by seed. Every rank gives all seeds, and gets
 * all stretches of its share of the lines. Collective.
 */
export function trace(
  field: VelocityField,
  seeds: Floats,
  signs: readonly number[],
  rules: Tracing,
  ranks: Ranks,
): Stretch[] {
  const { communicator } = ranks;
  const tracer = new Tracer(field, rules, ranks);
  const count = seeds.length / 3;
  for (let line = communicator.rank; line < count * signs.length; line += communicator.size) {
    const seed = seeds.subarray(3 * (line % count), 3 * (line % count) + 3);
    tracer.follow(release(line, signs[Math.floor(line / count)], seed, rules.method));
  }
  while (communicator.allReduce([tracer.leaving.size], "max")[0] > 0) {
    const arrivals = exchangeValues(tracer.leaving, ranks);
    tracer.leaving = new Map();
    for (const particles of arrivals.values()) for (const particle of particles) tracer.follow(particle);
  }
  return [...exchangeValues(tracer.stretches, ranks).values()].flat();
}
