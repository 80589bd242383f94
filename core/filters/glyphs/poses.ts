// The position, direction and size of each glyph, from the arrays at its site.
import type { DataArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { floats, magnitudes } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { pickTuples } from "../../kernels/arrays/transfer.ts";
import { positionsOf, type Sites } from "./sites.ts";
import type { Poses } from "./stamp.ts";

export interface Styling {
  readonly orientation?: DataArray;
  readonly scale?: DataArray;
  readonly scaleFactor: number;
  readonly byComponents: boolean;
}

/** Three numbers for each id, times `factor`. `fallback` stands for the components that the array lacks. */
function triples(
  array: DataArray | undefined,
  ids: Int32Array,
  fallback: number,
  factor: number,
  memory: Memory,
) {
  const target = memory.empty(Float64Array, 3 * ids.length).fill(fallback * factor);
  if (!array) return target;
  const { name, components } = array;
  if (components > 3) {
    throw new CatalyzeError(`${quote(name)} has ${components} components, but a glyph has 3 axes.`, {
      remedy: "Choose another array, or derive one with Calculator.",
    });
  }
  const values = floats(pickTuples(array, ids, memory), memory);
  for (let to = 0, from = 0; to < target.length; to += 3) {
    for (let axis = 0; axis < components; axis++) target[to + axis] = factor * values[from++];
  }
  return target;
}

function scalesOf(
  { scale, scaleFactor, byComponents }: Styling,
  ids: Int32Array,
  memory: Memory,
): Float64Array {
  if (!scale || (byComponents && scale.components > 1)) return triples(scale, ids, 1, scaleFactor, memory);
  const sizes = magnitudes(pickTuples(scale, ids, memory), memory);
  const scales = memory.empty(Float64Array, 3 * ids.length);
  for (let at = 0; at < ids.length; at++) {
    scales[3 * at] = scales[3 * at + 1] = scales[3 * at + 2] = scaleFactor * sizes[at];
  }
  return scales;
}

/** The poses at those of `ids` where all of their numbers are finite. */
export function posesAt(
  sites: Sites,
  ids: Int32Array,
  styling: Styling,
  memory: Memory,
): Poses & { ids: Int32Array } {
  const positions = positionsOf(sites, ids, memory);
  const directions = triples(styling.orientation, ids, 0, 1, memory);
  const scales = scalesOf(styling, ids, memory);
  function isUsable(_: number, pose: number): boolean {
    let sum = 0;
    for (let at = 3 * pose; at < 3 * pose + 3; at++) sum += positions[at] + directions[at] + scales[at];
    return Number.isFinite(sum);
  }
  return ids.every(isUsable)
    ? { ids, positions, directions, scales }
    : posesAt(sites, ids.filter(isUsable), styling, memory);
}
