// The weights are those of Loop, "Smooth subdivision surfaces based on triangles", 1987, with the rules for creases
// of Hoppe et al., 1994, on rims.
import type { Floats } from "../../data/array.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { blend, isDiscrete } from "../../kernels/arrays/transfer.ts";
import { type HalfEdges, NO_EDGE } from "../../kernels/surface/half-edges.ts";
import { type Neighbours, slidingNeighbours } from "../../kernels/surface/neighbours.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { midpoints, type Scheme, SUBDIVISION, subdivide } from "./subdivision.ts";

/** The weight of each neighbour of an old point inside a sheet. */
function neighbourWeight(valence: number): number {
  if (valence <= 3) return 3 / 16;
  return (5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / valence) / 4) ** 2) / valence;
}

const NEIGHBOUR_WEIGHTS = Float64Array.from({ length: 16 }, (_, valence) => neighbourWeight(valence));

function moveOldPoints(
  source: Floats,
  target: Floats,
  width: number,
  { offsets, ids, rims }: Neighbours,
): void {
  for (let point = 0, to = 0; point < rims.length; point++) {
    const start = offsets[point];
    const valence = offsets[point + 1] - start;
    const inner = valence < NEIGHBOUR_WEIGHTS.length ? NEIGHBOUR_WEIGHTS[valence] : neighbourWeight(valence);
    const weight = rims[point] > 0 ? 1 / 8 : inner;
    for (let component = 0; component < width; component++, to++) {
      let sum = 0;
      for (let at = start; at < start + valence; at++) sum += source[ids[at] * width + component];
      target[to] = (1 - valence * weight) * source[to] + weight * sum;
    }
  }
}

function placeNewPoints(
  source: Floats,
  target: Floats,
  width: number,
  edges: HalfEdges,
  leads: Int32Array,
): void {
  const { connectivity, pointCount } = edges;
  for (let at = 0, to = pointCount * width; at < leads.length; at++) {
    const edge = leads[at];
    const twin = edges.twin(edge);
    const tail = width * connectivity[edge];
    const head = width * edges.head(edge);
    // On a rim the ends stand in for the points across, which leaves the middle.
    const left = twin === NO_EDGE ? tail : width * connectivity[edges.previous(edge)];
    const right = twin === NO_EDGE ? head : width * connectivity[edges.previous(twin)];
    for (let component = 0; component < width; component++) {
      const near = source[tail + component] + source[head + component];
      target[to++] = (3 / 8) * near + (source[left + component] + source[right + component]) / 8;
    }
  }
}

const loop: Scheme = (edges, leads, memory) => {
  const neighbours = slidingNeighbours(edges, NO_CELLS.connectivity, memory);
  let copy: ReturnType<Scheme> | undefined;
  return (array) => {
    if (isDiscrete(array)) {
      copy ??= midpoints(edges, leads, memory);
      return copy(array);
    }
    return blend(array, edges.pointCount + leads.length, memory, (source, target) => {
      moveOldPoints(source, target, array.components, neighbours);
      placeNewPoints(source, target, array.components, edges, leads);
    });
  };
};

/**
 * Splits each triangle into four and moves all points towards a smooth surface, which lies a little inside a convex
 * one. Point data is smoothed alike. Boundaries, and edges where three or more faces meet, become smooth curves.
 * Polygons and strips are triangulated first.
 */
export const LoopSubdivision = defineFilter({
  name: "LoopSubdivision",
  memory: "copy",
  accepts: ["polydata"],
  produces: "polydata",
  ghostLayers: 1,
  properties: SUBDIVISION,
  execute: (input, { numberOfSubdivisions }, context) =>
    subdivide(input, numberOfSubdivisions, loop, context),
});
