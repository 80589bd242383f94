// Checks the declaration of a steerable value, and what is given for it.
import type { Steerable, SteeredValue } from "../coprocessing/steering-types.ts";
import { describeValue, quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import { isRecord } from "../text/json.ts";

const MOST_NUMBERS = 64;
const LONGEST_NAME = 200;
const LONGEST_DESCRIPTION = 1000;

function asList(given: unknown): unknown[] | undefined {
  if (ArrayBuffer.isView(given)) return Array.from(given as Float64Array);
  return Array.isArray(given) ? [...given] : undefined;
}

function describeRange({ min, max }: Steerable): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  if (min !== undefined) return ` of at least ${min}`;
  return max === undefined ? "" : ` of at most ${max}`;
}

/** What a value takes, as in "a whole number from 1 to 5". */
export function describeSteerable(steerable: Steerable): string {
  if (typeof steerable.default === "boolean") return "true or false";
  const noun = steerable.integer ? "whole number" : "number";
  const count = asList(steerable.default)?.length;
  return (count === undefined ? `a ${noun}` : `a list of ${count} ${noun}s`) + describeRange(steerable);
}

/** The value as it is kept. Nothing is clamped or rounded, since the solver would run with what nobody chose. */
export function checkValue(name: string, steerable: Steerable, given: unknown): SteeredValue {
  const { min = -Infinity, max = Infinity, integer } = steerable;
  const isOfKind = integer ? Number.isSafeInteger : Number.isFinite;
  const fits = (number: unknown): number is number =>
    isOfKind(number) && (number as number) >= min && (number as number) <= max;
  const length = asList(steerable.default)?.length;
  const list = asList(given);
  if (typeof steerable.default === "boolean") {
    if (typeof given === "boolean") return given;
  } else if (length === undefined) {
    if (fits(given)) return given;
  } else if (list?.length === length && list.every(fits)) {
    return Object.freeze(list);
  }
  refuse(`${quote(name)} cannot be ${quote(list ?? given)}`, `Give ${describeSteerable(steerable)}`);
}

function checkLimits(name: string, { default: fallback, min, max, integer }: Steerable): void {
  if (typeof fallback === "boolean" && (min ?? max ?? integer) !== undefined)
    refuse(`${quote(name)} is a switch, and so has no range`, 'Remove "min", "max" and "integer"');
  for (const [key, limit] of Object.entries({ min, max })) {
    if (limit !== undefined && (typeof limit !== "number" || Number.isNaN(limit)))
      refuse(`The ${key} of ${quote(name)} is ${quote(limit)}`, "Give a number, or leave it out");
  }
  if ((min ?? -Infinity) > (max ?? Infinity))
    refuse(`The min of ${quote(name)} is ${min}, above its max of ${max}`, "Swap them");
}

/** A copy that JSON can hold: a limit that is infinite is left out. */
export function checkSteerable(name: string, given: Steerable): Steerable {
  if (typeof name !== "string" || !name.trim() || name.length > LONGEST_NAME)
    refuse(`${quote(name)} cannot name a steerable value`, `Give a text of 1 to ${LONGEST_NAME} characters`);
  if (!isRecord(given) || given.default === undefined)
    refuse(`${quote(name)} is declared with no default`, "Write { default: 0.1, min: 0, max: 1 }");
  checkNames(`${quote(name)} has no setting`, Object.keys(given), [
    "default",
    "min",
    "max",
    "integer",
    "description",
  ]);
  checkLimits(name, given);
  const { min, max, integer, description } = given;
  const length = asList(given.default)?.length ?? 1;
  if (length < 1 || length > MOST_NUMBERS)
    refuse(`${quote(name)} has ${length} numbers`, `Give it from 1 to ${MOST_NUMBERS}`);
  if (
    description !== undefined &&
    (typeof description !== "string" || description.length > LONGEST_DESCRIPTION)
  ) {
    refuse(
      `The description of ${quote(name)} is ${describeValue(description)}`,
      `Give a text of at most ${LONGEST_DESCRIPTION} characters`,
    );
  }
  const limits = { min: min === -Infinity ? undefined : min, max: max === Infinity ? undefined : max };
  const steerable = { default: given.default, ...limits, integer: integer ? true : undefined, description };
  return { ...steerable, default: checkValue(name, steerable, given.default) };
}
