import { ticks } from "d3-array";
import type { Scale } from "../color/scale.ts";

export interface Tick {
  /** From 0 at the scale's low end to 1 at its high end. */
  readonly position: number;
  readonly text: string;
}

const exponentOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-9);
const isPlain = (exponent: number): boolean => exponent >= -3 && exponent <= 5;
const typeset = (text: string): string => text.replace("e+", "e").replaceAll("-", "−");

/** All get as many digits as their distance needs, and all have an exponent or none has. */
function evenTexts(values: readonly number[]): string[] {
  const largest = exponentOf(Math.max(...values.map(Math.abs)));
  const finest = exponentOf(values[1] - values[0]);
  return values.map((value) => {
    if (isPlain(largest)) return value.toFixed(Math.max(0, -finest));
    return value === 0 ? "0" : value.toExponential(Math.max(0, exponentOf(value) - finest));
  });
}

/** Powers of ten, with 2 and 5 between them if there is room. */
function logValues({ range: [low, high] }: Scale, count: number): number[] {
  const decades = Math.log10(high) - Math.log10(low);
  const stride = Math.ceil(decades / count);
  const digits = 3 * decades <= count + 1 ? [1, 2, 5] : [1];
  const values = [];
  for (let power = stride * Math.floor(exponentOf(low) / stride); power <= exponentOf(high); power += stride)
    values.push(...digits.map((digit) => Number(`${digit}e${power}`)));
  return values.filter((value) => value >= low * (1 - 1e-6) && value <= high * (1 + 1e-6));
}

function logTexts(values: readonly number[]): string[] {
  const allPlain = values.map(exponentOf).every(isPlain);
  return values.map((value) => (allPlain ? String(value) : value.toExponential()));
}

/** Round values within a scale: about `room` of them, and at least two. */
export function ticksOf(scale: Scale, room: number): Tick[] {
  const [low, high] = scale.range;
  const count = Math.min(10, Math.max(2, room));
  const logarithmic = scale.isLog ? logValues(scale, count) : [];
  const isLog = logarithmic.length >= 2;
  let values = isLog ? logarithmic : [];
  for (let asked = count; values.length < 2 && asked < 20; asked++) values = ticks(low, high, asked);
  const texts = isLog ? logTexts(values) : evenTexts(values);
  return values.map((value, at) => ({ position: scale.position(value), text: typeset(texts[at]) }));
}
