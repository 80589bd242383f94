import type { Floats } from "../../data/array.ts";
import { perAxis } from "../../data/counts.ts";
import type { DataObject, Leaf, PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { SelectedArray } from "../../data/select.ts";
import { floats, magnitudes } from "../../data/values.ts";
import { direction } from "../../kernels/math/direction.ts";
import { pointArray, selectPointArray } from "../../kernels/meshes/point-array.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import {
  globalBounds,
  type Ranks,
  type Statistics,
  selectComponent,
  statisticsOf,
} from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, choice, integer, number, optional, optionalArray } from "../../pipeline/property-types.ts";
import { tubesAround } from "./solids/tubes.ts";

const VARIATIONS = ["Off", "By Scalar", "By Vector", "By Absolute Scalar", "By Vector Norm"] as const;

/** The radius at a point, from its scalar or the length of its vector. */
function radiusRule(
  variation: (typeof VARIATIONS)[number],
  radius: number,
  factor: number,
  { min, max }: Statistics,
): (value: number) => number {
  if (variation === "By Absolute Scalar") return (value) => value;
  if (variation === "By Vector")
    return (speed) => radius * (speed === 0 ? factor : Math.min(Math.sqrt(max / speed), factor));
  const least = variation === "By Scalar" ? min : 0;
  return (value) => radius * (1 + ((factor - 1) * (value - least)) / (max - least || 1));
}

function usualRadius(data: DataObject, ranks: Ranks): number {
  const bounds = globalBounds(data, ranks);
  return Math.max(...perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis])) / 100;
}

function activeNormals(data: PolyData, ranks: Ranks): Floats | undefined {
  const array = data.pointData.find(({ roles, components }) => roles.includes("normals") && components === 3);
  return array && floats(array, ranks);
}

/**
 * Wraps each line in a tube of triangle strips, with the point array "TubeNormals". Other cells are dropped. A tube
 * twists with the input's normals if it has any, and otherwise as little as it can. A block may get up to 200 million
 * points.
 */
export const Tube = defineGlobalFilter({
  name: "Tube",
  memory: "copy",
  produces: "polydata",
  ports: { input: { accepts: ["polydata"] } },
  properties: {
    /** The array for "By Scalar" and "By Absolute Scalar". Its first component counts. */
    scalars: optionalArray(pointArray()),
    /** The array for "By Vector" and "By Vector Norm". */
    vectors: optionalArray(pointArray({ components: 3 })),
    /** The number of faces around a tube. */
    numberOfSides: integer(6, { min: 3, max: 10_000 }),
    /** Closes both ends of each tube. */
    capping: boolean(true),
    /** The radius, or the least one if it varies. By default, a hundredth of the input's longest side. */
    radius: optional(number(undefined, { min: 0 })),
    /**
     * "By Scalar" and "By Vector Norm" widen the tube as the value rises, over its range on all blocks and ranks.
     * "By Vector" narrows it as the speed rises, so that it carries the same flow everywhere. "By Absolute Scalar"
     * takes the value as the radius. A radius that comes out negative or `NaN` is zero.
     */
    varyRadius: choice(VARIATIONS),
    /** The greatest radius over the least. */
    radiusFactor: number(10),
    /** Turns every ring by `defaultNormal`, in place of the input's normals. */
    useDefaultNormal: boolean(false),
    /** With `useDefaultNormal`, the direction from which the tube is kept from twisting. */
    defaultNormal: direction([0, 0, 1]),
  },
  // The normals may have any name, and so may the active array that stands in for one left out.
  reads: ({ useDefaultNormal, varyRadius, scalars, vectors }) =>
    useDefaultNormal && (varyRadius === "Off" || (varyRadius.endsWith("Scalar") ? scalars : vectors))
      ? []
      : "all",
  execute(input, properties, context) {
    const {
      scalars = {},
      vectors = { components: 3 },
      varyRadius,
      numberOfSides: sides,
      capping,
    } = properties;
    const radius = properties.radius ?? usualRadius(input, context);
    const select = (leaf: Leaf): SelectedArray =>
      varyRadius.endsWith("Scalar")
        ? selectComponent(selectPointArray(leaf, scalars, context), 0)
        : selectPointArray(leaf, vectors, context);
    const rule =
      varyRadius !== "Off" &&
      radiusRule(varyRadius, radius, properties.radiusFactor, statisticsOf(input, select, context));

    function radiiOf(leaf: Leaf): (point: number) => number {
      if (!rule) return () => radius;
      const values = magnitudes(select(leaf), context);
      return (point) => Math.max(0, rule(values[point])) || 0;
    }
    function wrap(leaf: Leaf): PolyData {
      const lines = leaf as PolyData;
      const normals = properties.useDefaultNormal
        ? Float64Array.from(properties.defaultNormal)
        : activeNormals(lines, context);
      return tubesAround(lines, { sides, capping, normals, radiusAt: radiiOf(leaf) }, context);
    }
    return eachLeaf(input, context.communicator, wrap, { fallback: EMPTY_POLYDATA });
  },
});
