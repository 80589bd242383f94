import { type Color, packColor } from "./color.ts";

export type Range = readonly [low: number, high: number];

/** The least and greatest finite value, and the least one above zero. With none, they are infinite. */
export interface Spread {
  readonly least: number;
  readonly greatest: number;
  readonly leastPositive: number;
}

export const NO_SPREAD: Spread = { least: Infinity, greatest: -Infinity, leastPositive: Infinity };

/** Leaves out the values that have one of the ghost bits `leftOut`. */
export function spreadOf(values: ArrayLike<number>, ghosts?: Uint8Array, leftOut = 0): Spread {
  let { least, greatest, leastPositive } = NO_SPREAD;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (!Number.isFinite(value) || (ghosts && ghosts[at] & leftOut)) continue;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (value < leastPositive && value > 0) leastPositive = value;
  }
  return { least, greatest, leastPositive };
}

export function joinSpreads(a: Spread, b: Spread): Spread {
  return {
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    leastPositive: Math.min(a.leastPositive, b.leastPositive),
  };
}

/** A range that holds the values, has some width, and on a logarithmic scale lies above zero. */
export function rangeOf({ least, greatest, leastPositive }: Spread, isLog: boolean): Range {
  const low = isLog ? leastPositive : least;
  if (low === Infinity) return isLog ? [1, 10] : [0, 1];
  if (greatest - low > 1e-12 * Math.abs(low)) return [low, greatest];
  const margin = Math.abs(low) / 10 || 1;
  return [low - margin, greatest + margin];
}

/** Where values lie in a range: 0 at its low end and 1 at its high end. */
export class Scale {
  readonly #start: number;
  readonly #factor: number;

  constructor(
    readonly range: Range,
    readonly isLog: boolean,
  ) {
    const [start, end] = isLog ? range.map(Math.log) : range;
    this.#start = start;
    this.#factor = 1 / (end - start);
  }

  position(value: number): number {
    return ((this.isLog ? Math.log(Math.max(value, 0)) : value) - this.#start) * this.#factor;
  }
}

/** Turns values into colours. */
export class ColorTable {
  /** Packed colours from the low end to the high end, and then the one for `NaN`. */
  readonly packed: Int32Array;

  constructor(
    readonly scale: Scale,
    readonly colors: readonly Color[],
    nanColor: Color,
  ) {
    this.packed = Int32Array.from([...colors, nanColor], packColor);
  }

  /** Values beyond the range get the colour of its end. */
  indexOf(value: number): number {
    const count = this.packed.length - 1;
    const index = this.scale.position(value) * count;
    if (index >= 0) return index < count ? index | 0 : count - 1;
    return index < 0 ? 0 : count;
  }
}
