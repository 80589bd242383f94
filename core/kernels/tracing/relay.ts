// Hands particles from rank to rank, in rounds, until each has been where it needs the field.
import { exchangeValues } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { VelocityField } from "./velocity.ts";

/** Plain data that can stop at any stage of a step, so that another rank can go on with it. */
export interface Traveller {
  /** Where it needs the field next. */
  readonly target: Float64Array;
  /** The ranks that do not hold the target. */
  asked: number[];
  /** The first of those that has it within reach, or -1. It answers if no rank holds the target. */
  nearby: number;
}

export function addTo<T>(lists: Map<number, T[]>, rank: number, item: T): void {
  if (!lists.get(rank)?.push(item)) lists.set(rank, [item]);
}

function endSearch(traveller: Traveller): void {
  if (traveller.asked.length > 0) traveller.asked = [];
  traveller.nearby = -1;
}

export class Relay<T extends Traveller> {
  /** By the rank that goes on with them. */
  #leaving = new Map<number, T[]>();
  readonly #ranks: Ranks;

  constructor(ranks: Ranks) {
    this.#ranks = ranks;
  }

  /** Samples the field at a traveller's target, unless that is only within reach here and another rank may hold it. */
  sample(field: VelocityField, traveller: T): boolean {
    if (!field.sample(traveller.target)) return false;
    if (field.isBeside) {
      const { rank } = this.#ranks.communicator;
      if (traveller.nearby < 0) traveller.nearby = rank;
      if (traveller.nearby !== rank || this.#unasked(field, traveller).length > 0) return false;
    }
    endSearch(traveller);
    return true;
  }

  /** Sends a traveller to the next rank that may hold its target. If none is left, the target is outside the field. */
  handOn(field: VelocityField, traveller: T): boolean {
    const others = this.#unasked(field, traveller);
    const next = others.length > 0 ? Math.min(...others) : traveller.nearby;
    traveller.asked.push(this.#ranks.communicator.rank);
    if (next >= 0) addTo(this.#leaving, next, traveller);
    else endSearch(traveller);
    return next >= 0;
  }

  /** Gives `follow` each traveller that comes here, until no rank hands one on. Collective. */
  finish(follow: (traveller: T) => void): void {
    while (this.#ranks.communicator.allReduce([this.#leaving.size], "max")[0] > 0) {
      const arrivals = exchangeValues(this.#leaving, this.#ranks);
      this.#leaving = new Map();
      for (const travellers of arrivals.values()) for (const traveller of travellers) follow(traveller);
    }
  }

  /** The other ranks that may hold a traveller's target, and have not been asked. */
  #unasked({ domain }: VelocityField, { target, asked }: T): number[] {
    const { rank: own } = this.#ranks.communicator;
    return domain.ranksAround(target).filter((rank) => rank !== own && !asked.includes(rank));
  }
}
