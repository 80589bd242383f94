import type { TypedArray } from "./array.ts";

/** Plain data with each typed array replaced. Whatever holds none that changes stays the same object. */
export function mapArrays<T>(data: T, replace: (array: TypedArray) => TypedArray): T {
  const done = new Map<object, unknown>();
  function members(value: object): object {
    const before = Object.entries(value);
    const after = before.map(([key, member]) => [key, visit(member)] as const);
    if (after.every(([, member], at) => Object.is(member, before[at][1]))) return value;
    return Array.isArray(value) ? after.map(([, member]) => member) : Object.fromEntries(after);
  }
  function visit(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value) && value.every((member) => typeof member !== "object")) return value;
    if (!done.has(value))
      done.set(value, ArrayBuffer.isView(value) ? replace(value as TypedArray) : members(value));
    return done.get(value);
  }
  return visit(data) as T;
}
