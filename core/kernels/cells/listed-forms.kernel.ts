import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";
import { formOf } from "./form.kernel.ts";

/**
 * The form of each listed cell, as the type that `readAs` gives for its own. The cells must have been checked.
 * @range
 */
export function findForms<V extends Floats>(
  points: Readonly<V>,
  offsets: Readonly<Int32Array>,
  connectivity: Readonly<Int32Array>,
  types: Readonly<Uint8Array>,
  readAs: Readonly<Uint8Array>,
  frames: Readonly<Uint8Array>,
  cellIds: Readonly<Int32Array>,
  forms: Uint8Array,
  start: i32,
  end: i32,
): void {
  for (let at = start; at < end; at++) {
    const cell = cellIds[at];
    forms[at] = formOf(points, connectivity, offsets[cell], frames, readAs[types[cell]]);
  }
}
