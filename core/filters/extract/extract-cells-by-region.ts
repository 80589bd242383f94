import type { Floats } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import { BLANKED_CELL, ghostsOf, HIDDEN_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { extractCells, maskedCells, maskedPoints } from "../../kernels/extract-cells.ts";
import { IMPLICIT_SHAPES, implicitValues } from "../../kernels/implicit.ts";
import { acceptBits, cellsByPointBits } from "../../kernels/point-bits.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, choice, variant } from "../../pipeline/property-types.ts";

const WITHIN = 1;
const ON_SURFACE = 2;
const BEYOND = 4;

function sidesOf(values: Floats, sign: number, memory: Memory): Uint8Array {
  const bits = memory.empty(Uint8Array, values.length);
  for (let point = 0; point < bits.length; point++) {
    const value = sign * values[point];
    bits[point] = value < 0 ? WITHIN : value === 0 ? ON_SURFACE : BEYOND;
  }
  return bits;
}

/** Where cells are blanked, a point that no kept cell uses may not be part of the domain at all. */
function hasBlanks(input: Dataset, memory: Memory): boolean {
  return ghostsOf(input, "CELLS", memory)?.some((flags) => flags & BLANKED_CELL) ?? false;
}

/**
 * Keeps the whole cells inside or outside a shape. Without `extractIntersected` it also keeps the points there that
 * none of these cells uses, so it works on particles that have no cells.
 */
export const ExtractCellsByRegion = defineFilter({
  name: "ExtractCellsByRegion",
  memory: "subset",
  produces: "unstructured",
  properties: {
    /** The shape. A plane's inside is behind its normal. */
    intersectWith: variant(IMPLICIT_SHAPES),
    /** Which side to keep. */
    extractionSide: choice(["inside", "outside"]),
    /** Also keeps the cells that have some points on that side or on the shape itself. */
    extractIntersected: boolean(false),
    /** Keeps only those cells that also have points on the other side. It implies `extractIntersected`. */
    extractOnlyIntersected: boolean(false),
  },
  execute(input, { intersectWith, extractionSide, extractIntersected, extractOnlyIntersected }, context) {
    const values = implicitValues(intersectWith, input, context);
    const sign = extractionSide === "inside" ? 1 : -1;
    const wholly = !extractIntersected && !extractOnlyIntersected;
    const accepts = (union: number): boolean =>
      wholly ? union === WITHIN : union !== BEYOND && (!extractOnlyIntersected || (union & BEYOND) > 0);
    const cells = cellsByPointBits(input, sidesOf(values, sign, context), accepts, context);
    const cellIds = maskedCells(input, cells, context);
    if (!wholly || hasBlanks(input, context)) return extractCells(input, cellIds, context);
    const within = acceptBits(sidesOf(values, sign, context), accepts);
    return extractCells(input, cellIds, context, maskedPoints(input, within, context, HIDDEN_POINT));
  },
});
