// Carries particles through the ranks' parts of a field, in rounds, until every line has ended.
import type { Floats } from "../../../data/array.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { addTo, Relay } from "../../../kernels/tracing/relay.ts";
import type { VelocityField } from "../../../kernels/tracing/velocity.ts";
import { exchangeValues } from "../../../parallel/gather.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { advance, OUT_OF_DOMAIN, type Particle, type Rules, release } from "./particle.ts";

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

class Tracer {
  readonly relay: Relay<Particle>;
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
    this.relay = new Relay(ranks);
  }

  follow(particle: Particle): void {
    const field = this.#field;
    const { line, target } = particle;
    const first = particle.steps + (particle.stage === 0 ? 0 : 1);
    const records: number[] = [];
    let reason = 0;
    while (!reason && this.relay.sample(field, particle)) {
      if (particle.stage === 0) this.#record(target, records);
      reason = advance(particle, field.velocity, field.cellLength, this.#rules);
    }
    if (!reason && !this.relay.handOn(field, particle)) reason = OUT_OF_DOMAIN;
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
  tracer.relay.finish((particle) => tracer.follow(particle));
  return [...exchangeValues(tracer.stretches, ranks).values()].flat();
}
