import type { Floats } from "../../../data/array.ts";
import { cellCount } from "../../../data/counts.ts";
import type { Leaf } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { type SelectedArray, selectArray } from "../../../data/select.ts";
import { floats } from "../../../data/values.ts";
import { CatalyzeError, quote } from "../../../diagnostics/problem.ts";
import { eachLeaf } from "../../../parallel/leaves.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import type { Tiling } from "./tiling.ts";

/** A cell array of each patch, where it has one. It is an error if no rank has it at all. Collective. */
export function cellArrays(
  { patches }: Tiling,
  name: string,
  components: number | undefined,
  ranks: Ranks,
): (SelectedArray | undefined)[] {
  const found = new Map<Leaf, SelectedArray>();
  const blocks = patches.map(({ grid }) => ({ data: grid }));
  eachLeaf({ kind: "multiblock", blocks, fieldData: [] }, ranks.communicator, (leaf) => {
    found.set(leaf, selectArray(leaf, { name, association: "CELLS", components }));
    return undefined;
  });
  return patches.map(({ grid }) => found.get(grid));
}

function hasNaN(values: Floats): boolean {
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) return true;
  return false;
}

function asFractions(array: SelectedArray, memory: Memory): Floats {
  const values = floats(array, memory);
  const full = array.type === "UInt8" ? 255 : 1;
  if (full === 1 && !hasNaN(values)) return values;
  const fractions = memory.empty(Float64Array, values.length);
  for (let cell = 0; cell < values.length; cell++) fractions[cell] = values[cell] / full || 0;
  return fractions;
}

/** How much of each cell a material fills, from 0 to 1. Bytes count to 255. `NaN`, or no array, means none. Collective. */
export function volumeFractions(tiling: Tiling, name: string, ranks: Ranks): Floats[] {
  return cellArrays(tiling, name, 1, ranks).map((array, at) =>
    array ? asFractions(array, ranks) : ranks.zeros(Float32Array, cellCount(tiling.patches[at].grid)),
  );
}

export function checkMaterials(names: readonly string[], property: string): void {
  if (names.length > 0) return;
  throw new CatalyzeError(`${quote(property)} is empty.`, {
    path: [property],
    remedy: "Name one cell array of volume fractions for each material.",
  });
}
