import { describeValue } from "../../diagnostics/problem.ts";

const DEEPEST = 64;

/** The first thing in a value that would not come back from a checkpoint as it went in, such as "a Map". */
export function strangerIn(value: unknown, depth = 0): string | undefined {
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return undefined;
  if (ArrayBuffer.isView(value) && "length" in value) return undefined;
  if (depth > DEEPEST) return `objects that are more than ${DEEPEST} deep, or form a circle`;
  const prototype = Object.getPrototypeOf(value);
  const isPlain = Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
  if (!isPlain) return describeValue(value);
  for (const member of Object.values(value)) {
    const stranger = strangerIn(member, depth + 1);
    if (stranger) return stranger;
  }
  return undefined;
}

export const PLAIN_DATA = "Keep to objects, lists, numbers, texts, typed arrays and datasets";
