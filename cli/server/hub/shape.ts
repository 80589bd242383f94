// Tests of the shape of plain data, which combine.
import { isRecord } from "../../../core/text/json.ts";

export type Shape = (value: unknown) => boolean;

export const text: Shape = (value) => typeof value === "string";
export const flag: Shape = (value) => typeof value === "boolean";
export const whole: Shape = Number.isSafeInteger;
export const finite: Shape = Number.isFinite;

export function optional(shape: Shape): Shape {
  return (value) => value === undefined || shape(value);
}

export function either(...shapes: Shape[]): Shape {
  return (value) => shapes.some((shape) => shape(value));
}

export function oneOf(...choices: unknown[]): Shape {
  return (value) => choices.includes(value);
}

export function list(item: Shape): Shape {
  return (value) => Array.isArray(value) && value.every(item);
}

/** Other members may be there too. */
export function record(members: Readonly<Record<string, Shape>> = {}): Shape {
  return (value) => isRecord(value) && Object.entries(members).every(([key, shape]) => shape(value[key]));
}

/** A record whose `type` says which members it has. */
export function tagged(variants: Readonly<Record<string, Readonly<Record<string, Shape>>>>): Shape {
  return either(
    ...Object.entries(variants).map(([type, members]) => record({ type: oneOf(type), ...members })),
  );
}
