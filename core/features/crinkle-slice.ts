import { cellCount } from "../data/counts.ts";
import type { CrinkleSliceFeature } from "../kernels/cut/cut.ts";
import { extractCells, maskedCells } from "../kernels/meshes/extract-cells.ts";
import type { Feature } from "../pipeline/feature.ts";

/** Lets Slice give whole cells, with `"crinkleSlice": true`. */
export const CrinkleSlice = {
  feature: "CrinkleSlice",
  crossedCells(data, cut, sources, memory) {
    const mask = memory.zeros(Uint8Array, cellCount(data));
    for (const simplices of cut.simplices) {
      for (const cell of simplices.sources) mask[sources ? sources[cell] : cell] = 1;
    }
    return extractCells(data, maskedCells(data, mask, memory), memory);
  },
} satisfies CrinkleSliceFeature as Feature;
