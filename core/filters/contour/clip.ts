import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { selectArray } from "../../data/select.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { linearCells } from "../../kernels/cells/linear-cells.ts";
import { cellsWhere, clip, clipAgain, crinkleClip, type HalfSpace } from "../../kernels/cut/clip.ts";
import { roundingOf } from "../../kernels/cut/shape-level.ts";
import {
  boxFaces,
  IMPLICIT_SHAPES,
  type ImplicitShape,
  implicitValues,
} from "../../kernels/geometry/implicit.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";
import { arrayName, boolean, number, variant } from "../../pipeline/property-types.ts";

function sideOf(
  shape: ImplicitShape,
  grid: Dataset,
  level: number,
  inside: boolean,
  memory: Memory,
): HalfSpace {
  return {
    values: implicitValues(shape, grid, memory),
    level,
    keepsAbove: !inside,
    tolerance: roundingOf(shape, grid),
  };
}

function clipByAll([first, ...others]: ImplicitShape[], grid: Dataset, memory: Memory): UnstructuredGrid {
  const inside = (shape: ImplicitShape, data: Dataset): HalfSpace => ({
    ...sideOf(shape, data, 0, true, memory),
    keepsLevel: true,
  });
  return others.reduce(
    (rest, shape) => clipAgain(rest, inside(shape, rest), memory),
    clip(grid, inside(first, grid), memory),
  );
}

/**
 * Keeps the part of the data on one side of a plane, a sphere, a box, a cylinder or a scalar's value.
 * The result is an unstructured grid, which is far larger than an image of the same cells: slice first where you can.
 * What is left of a concave solid is one or more polyhedra. Cells that touch a `NaN` are dropped.
 *
 * @lacks HyperTreeGridClipper
 */
export const Clip = defineFilter({
  name: "Clip",
  memory: "subset",
  produces: "unstructured",
  innerKinds: () => ["unstructured"],
  properties: {
    /** The shape to clip with, or "Scalar". */
    clipType: variant({ ...IMPLICIT_SHAPES, Scalar: {} }, "Plane"),
    /** The array for a "Scalar" clip. With a cell array, whole cells are kept or dropped. */
    scalars: arrayName({ components: 1 }),
    /** The scalar's value to clip at. */
    value: number(0),
    /** Clips at `value` of a shape's function too, in place of zero. */
    useValueAsOffset: boolean(false),
    /** Keeps the inside of the shape, the back of the plane, or the lower values. Otherwise the rest. */
    invert: boolean(true),
    /** Keeps whole the cells that the clip passes through. */
    crinkleClip: boolean(false),
    /** Clips by each side of a box in turn, which keeps its edges sharp. */
    exact: boolean(false),
    ...SUBDIVISION,
  },
  needs: needsOfLevel,
  reads: ({ clipType, scalars: { name } }) => (clipType.type !== "Scalar" ? [] : name ? [name] : "all"),
  validate({ clipType, exact, invert, crinkleClip, useValueAsOffset }) {
    if (!exact || (clipType.type === "Box" && invert && !crinkleClip && !useValueAsOffset)) return;
    throw new CatalyzeError('"exact" only cuts out the inside of a box.', {
      path: ["exact"],
      remedy: 'Use it with a "Box" and "invert", and without "crinkleClip" or "useValueAsOffset".',
    });
  },
  execute(input, { clipType, scalars, value, useValueAsOffset, invert, exact, ...options }, context) {
    const array = clipType.type === "Scalar" ? selectArray(input, scalars) : undefined;
    if (array?.association === "CELLS") {
      return cellsWhere(
        input,
        floats(array, context),
        (own) => (invert ? own < value : own >= value),
        context,
      );
    }
    const grid = options.crinkleClip ? input : linearCells(input, context, context.divisions).grid;
    if (clipType.type === "Box" && exact) return clipByAll(boxFaces(clipType), grid, context);
    const half: HalfSpace =
      clipType.type === "Scalar"
        ? {
            values: floats(selectArray(grid, { ...scalars, name: array?.name }), context),
            level: value,
            keepsAbove: !invert,
          }
        : sideOf(clipType, grid, useValueAsOffset ? value : 0, invert, context);
    return (options.crinkleClip ? crinkleClip : clip)(grid, half, context);
  },
});
