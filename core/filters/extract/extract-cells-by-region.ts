import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { cellsByPointBits } from "../../kernels/cells/point-bits.ts";
import { IMPLICIT_SHAPES, implicitValues } from "../../kernels/geometry/implicit.ts";
import { extractCells, maskedCells } from "../../kernels/meshes/extract-cells.ts";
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

/** Keeps the whole cells inside or outside a shape. */
export const ExtractCellsByRegion = defineFilter({
  name: "ExtractCellsByRegion",
  memory: "subset",
  produces: "unstructured",
  properties: {
    /** The shape. A plane's inside is behind its normal. */
    intersectWith: variant(IMPLICIT_SHAPES, "Plane"),
    /** Which side to keep. */
    extractionSide: choice(["inside", "outside"]),
    /** Also keeps the cells that have some points on that side or on the shape itself. */
    extractIntersected: boolean(false),
    /** With `extractIntersected`, keeps only those cells that also have points on the other side. */
    extractOnlyIntersected: boolean(false),
  },
  validate({ extractIntersected, extractOnlyIntersected }) {
    if (extractIntersected || !extractOnlyIntersected) return;
    throw new CatalyzeError('"extractOnlyIntersected" does nothing without "extractIntersected".', {
      remedy: "Set both.",
    });
  },
  execute(input, { intersectWith, extractionSide, extractIntersected, extractOnlyIntersected }, context) {
    const values = implicitValues(intersectWith, input, context);
    const sign = extractionSide === "inside" ? 1 : -1;
    const accepts = (union: number): boolean =>
      extractIntersected
        ? union !== BEYOND && (!extractOnlyIntersected || (union & BEYOND) > 0)
        : union === WITHIN;
    const cells = cellsByPointBits(input, sidesOf(values, sign, context), accepts, context);
    return extractCells(input, maskedCells(input, cells, context), context);
  },
});
