import { dataArray } from "../../data/array.ts";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { pointCount } from "../../data/counts.ts";
import {
  type DataObject,
  type Extent,
  type Image,
  isStructured,
  type StructuredGrid,
} from "../../data/dataset.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { IDENTITY, latticeOf, pointsOf, withPoints } from "../../data/points.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { cropGrid, type Planes, subgrid } from "../../kernels/meshes/subgrid.ts";
import { withGhostLayers } from "../../kernels/pieces/ghost-layers.ts";
import { hasBits, unmarked } from "../../kernels/pieces/marks.ts";
import { extentOfOwnCells } from "../../kernels/pieces/own-cells.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, integer, list, optional } from "../../pipeline/property-types.ts";

const PROPERTIES = {
  /** The first and last point index to keep along i, then j, then k. Left out, it is the whole extent. */
  voi: optional(list(integer(), undefined, 6)),
  /** Keeps every so many planes along i. */
  sampleRateI: integer(1, { min: 1 }),
  /** Keeps every so many planes along j. */
  sampleRateJ: integer(1, { min: 1 }),
  /** Keeps every so many planes along k. */
  sampleRateK: integer(1, { min: 1 }),
  /** Keeps the last plane even if the rate skips it. An image then becomes a grid that can be unevenly spaced. */
  includeBoundary: boolean(false),
};

type Settings = ValuesOf<typeof PROPERTIES>;

/** The extent around the pieces of all ranks. */
function wholeExtentOf(grid: StructuredGrid, { communicator }: Ranks): Extent {
  const negateLast = (index: number, at: number): number => (at % 2 ? 0 - index : index);
  const own = grid.extent.map((index, at) => (pointCount(grid) > 0 ? negateLast(index, at) : Infinity));
  const least = communicator.allReduce(own, "min");
  return least[0] === Infinity ? grid.extent : (Array.from(least, negateLast) as unknown as Extent);
}

function planesOf(whole: Extent, settings: Settings): Planes[] {
  const { voi = whole, sampleRateI, sampleRateJ, sampleRateK, includeBoundary } = settings;
  return [sampleRateI, sampleRateJ, sampleRateK].map((step, axis) => {
    const [least, greatest] = whole.slice(2 * axis);
    const [low, high] = [Math.max(voi[2 * axis], least), Math.min(voi[2 * axis + 1], greatest)];
    const points = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, at) => low + at * step);
    if (includeBoundary && points[points.length - 1] < high) points.push(high);
    const cells = points.length === 1 ? [Math.min(low, Math.max(least, greatest - 1))] : points.slice(0, -1);
    return { points, cells, step, first: step === 1 ? low : 0 };
  });
}

/** The same grid in a form whose planes need not be evenly spaced. */
function loosen(image: Image, memory: Memory): StructuredGrid {
  const { origin, direction, spacing: _, ...grid } = image;
  if (direction.some((value, at) => value !== IDENTITY[at])) {
    return withPoints(image, pointsOf(image, memory)) as StructuredGrid;
  }
  const [x, y, z] = latticeOf(image, memory).axes.map((values, axis) =>
    dataArray(
      "xyz"[axis],
      values.map((value) => origin[axis] + value),
    ),
  );
  return { ...grid, kind: "rectilinear", coordinates: [x, y, z] };
}

function subset(grid: StructuredGrid, whole: Extent, settings: Settings, ranks: Ranks): StructuredGrid {
  const planes = planesOf(whole, settings);
  const isUneven = planes.some(({ points, step }) => (points[points.length - 1] - points[0]) % step > 0);
  return subgrid(isUneven && grid.kind === "image" ? loosen(grid, ranks) : grid, planes, ranks);
}

/** A sampled cell that starts in one piece may end in another, so each piece first gets that many layers. Collective. */
function subsetOfPieces(input: DataObject, settings: Settings, context: Context): DataObject {
  const layers = Math.max(settings.sampleRateI, settings.sampleRateJ, settings.sampleRateK) - 1;
  const { data, wholeExtents } = withGhostLayers(input, layers, context);
  const given = leavesOf(input) as StructuredGrid[];
  const alone = { ...context, communicator: singleProcess };
  let next = 0;
  return mapLeaves(data, (widened, { index }) => {
    const [own, whole] = [given[next++], wholeExtents.get(index)];
    if (!whole) return subset(own, own.extent, settings, alone);
    const sampled = subset(widened as StructuredGrid, whole, settings, alone);
    const owned = cropGrid(sampled, extentOfOwnCells(sampled, context), context);
    return unmarked(owned, own, context);
  });
}

/**
 * A box of a structured grid, with every plane or every few. A cell takes the data of the first input cell in it.
 * Each block of a multiblock or of AMR is sampled by itself.
 */
export const ExtractSubset = defineGlobalFilter({
  name: "ExtractSubset",
  memory: "subset",
  leafKinds: (_, input) => (input === "image" ? [input, "rectilinear", "curvilinear"] : [input]),
  ports: { input: { accepts: ["image", "rectilinear", "curvilinear"] } },
  properties: PROPERTIES,
  validate({ voi }) {
    if (!voi?.some((index, at) => at % 2 === 1 && index < voi[at - 1])) return;
    throw new CatalyzeError(`"voi" is ${quote(voi)}, which ends before it begins.`, {
      remedy: "Give the first and the last index along i, then along j, then along k.",
    });
  },
  execute(input, settings, context) {
    if (!isStructured(input)) return subsetOfPieces(input, settings, context);
    // The values of given ghost cells may be stale.
    const hasGhosts = hasBits(input, "CELLS", DUPLICATE, context);
    return context.communicator.allReduce([Number(hasGhosts)], "max")[0]
      ? subsetOfPieces(input, settings, context)
      : subset(input, wholeExtentOf(input, context), settings, context);
  },
});
