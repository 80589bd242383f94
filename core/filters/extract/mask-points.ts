import { pointCount } from "../../data/counts.ts";
import { DATASET_KINDS, type Dataset, type PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, NO_CELLS } from "../../data/empty.ts";
import { ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pickArrays, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { everyId, renumber } from "../../kernels/ids/id-lists.ts";
import { type Random, scramble, seededRandom } from "../../kernels/math/random.ts";
import { maskedPoints } from "../../kernels/meshes/extract-cells.ts";
import { pickPoints } from "../../kernels/meshes/pick-points.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { warnOfDependence } from "../../kernels/pieces/dependence.ts";
import { sumsOver } from "../../parallel/combine.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, choice, integer } from "../../pipeline/property-types.ts";
import { sampleByStrata, sampleByWeight, sampleEvenly, sizeWeights, spaceWeights } from "./sample-points.ts";

const PROPERTIES = {
  /** Keeps every so many points. */
  onRatio: integer(2, { min: 1 }),
  /** How many points to skip first. */
  offset: integer(0, { min: 0 }),
  /** The most points to keep of each dataset, on each rank. */
  maximumNumberOfPoints: integer(5000, { min: 0 }),
  /** The maximum holds for all ranks together, shared by their numbers of points. */
  proportionallyDistributeMaximumNumberOfPoints: boolean(false),
  /** Chooses at random, the same way at every step. */
  randomSampling: boolean(false),
  /**
   * Random strides average `onRatio`. The other modes go by the maximum alone: they choose any points alike, one from
   * each of as many equally full boxes, or evenly over the bounds, the area or the volume.
   */
  randomSamplingMode: choice([
    "Randomized Id Strides",
    "Random Sampling",
    "Spatially Stratified Random Sampling",
    "Uniform Spatial Distribution (Bounds Based)",
    "Uniform Spatial Distribution (Surface Sampling)",
    "Uniform Spatial Distribution (Volume Sampling)",
  ]),
  /** Puts the points in a cell, so that they can be drawn. */
  generateVertices: boolean(false),
  /** With `generateVertices`, gives each point a cell of its own. */
  singleVertexPerCell: boolean(false),
};

type Settings = ValuesOf<typeof PROPERTIES>;

/** This rank's part of a maximum for all. The parts add up to it exactly. */
function shareOf(maximum: number, points: number, ranks: Ranks): number {
  const { before, total } = sumsOver(points, ranks);
  const upTo = (count: number): number => Math.round(maximum * (count / (total || 1)));
  return upTo(before + points) - upTo(before);
}

/** Places in a list of `length`, which are `stride` apart. */
function strideEvenly(
  length: number,
  offset: number,
  most: number,
  stride: number,
  memory: Memory,
): Int32Array {
  const places = memory.empty(
    Int32Array,
    Math.max(0, Math.min(most, Math.ceil((length - offset) / stride))),
    true,
  );
  for (let at = 0; at < places.length; at++) places[at] = offset + at * stride;
  return places;
}

/** The same, with strides from 1 to `longest`. */
function strideRandomly(
  length: number,
  offset: number,
  most: number,
  longest: number,
  random: Random,
  memory: Memory,
): Int32Array {
  const places = memory.empty(Int32Array, most, true);
  let count = 0;
  for (let at = offset; at < length && count < most; at += 1 + Math.floor(random() * longest))
    places[count++] = at;
  return places.subarray(0, count);
}

/** `owned` lists the points to choose from, unless all may be. */
function choose(
  data: Dataset,
  owned: Int32Array | undefined,
  most: number,
  settings: Settings,
  random: Random,
  memory: Memory,
): Int32Array {
  const { onRatio, offset, randomSampling, randomSamplingMode } = settings;
  const length = owned?.length ?? pointCount(data);
  const count = Math.min(most, length);
  if (!randomSampling || randomSamplingMode === "Randomized Id Strides") {
    const longest = 2 * Math.max(onRatio, length / count) - 1;
    const places = randomSampling
      ? strideRandomly(length, offset, count, longest, random, memory)
      : strideEvenly(length, offset, count, onRatio, memory);
    return owned ? renumber(places, owned, places) : places;
  }
  const candidates = owned ?? everyId(length, memory);
  switch (randomSamplingMode) {
    case "Random Sampling":
      return sampleEvenly(candidates, count, random);
    case "Spatially Stratified Random Sampling":
      return sampleByStrata(data, candidates, count, random, memory);
    case "Uniform Spatial Distribution (Bounds Based)":
      return sampleByWeight(spaceWeights(data, count, memory), candidates, count, random);
    case "Uniform Spatial Distribution (Surface Sampling)":
      return sampleByWeight(sizeWeights(data, 2, memory), candidates, count, random);
    default:
      return sampleByWeight(sizeWeights(data, 3, memory), candidates, count, random);
  }
}

function pointsAt(data: Dataset, ids: Int32Array, settings: Settings, memory: Memory): PolyData {
  const hasCells = settings.generateVertices && ids.length > 0;
  const size = settings.singleVertexPerCell ? 1 : ids.length;
  return {
    ...EMPTY_POLYDATA,
    points: pickPoints(data, ids, memory),
    verts: hasCells ? uniformCells(everyId(ids.length, memory), size, memory) : NO_CELLS,
    pointData: pickArrays(withoutGhostMarks(data.pointData), ids, memory),
    fieldData: data.fieldData,
  };
}

/**
 * Keeps some of the points, with their arrays and without the cells. Ghost points are not counted.
 * Each rank chooses among its own, so which points are kept depends on the pieces, and a warning says so.
 */
export const MaskPoints = defineGlobalFilter({
  name: "MaskPoints",
  memory: "lower-dimension",
  ghostLayers: 0,
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: PROPERTIES,
  execute(input, settings, context) {
    const { maximumNumberOfPoints: maximum, proportionallyDistributeMaximumNumberOfPoints: shares } =
      settings;
    const random = seededRandom(scramble(1 + context.rank));
    let leavesOut = false;
    const result = mapWholeDatasets(input, context, (data, ranks) => {
      const points = pointCount(data);
      const isMarked = ghostsOf(data, "POINTS", context) ?? ghostsOf(data, "CELLS", context);
      const owned = isMarked && maskedPoints(data, context.empty(Uint8Array, points).fill(1), context);
      const most = shares ? shareOf(maximum, owned?.length ?? points, ranks) : maximum;
      const chosen = choose(data, owned, most, settings, random, context);
      leavesOut ||= chosen.length < (owned?.length ?? points);
      return pointsAt(data, chosen, settings, context);
    });
    if (context.communicator.allReduce([Number(leavesOut)], "max")[0])
      warnOfDependence(
        context,
        "Which points are kept",
        "For the same points however it is divided, use ExtractSelection with a query.",
      );
    return result;
  },
});
