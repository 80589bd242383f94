import type { Numbers } from "../../data/array.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { type Property, wrongValue } from "../../pipeline/property.ts";
import { vector3 } from "../../pipeline/property-types.ts";

/** A property for a vector that says which way, and so cannot be zero. */
export function direction(fallback: Vector3): Property<readonly number[] | Numbers | undefined, Vector3> {
  const vector = vector3(fallback);
  function parse(given: unknown): Vector3 {
    const parsed = vector.parse(given);
    if (parsed.some(Boolean)) return parsed;
    throw wrongValue(given, "a direction, which is not all zeros");
  }
  return { ...vector, parse };
}
