// The weights are those of Loop, "Smooth subdivision surfaces based on triangles", 1987, with the rules for creases
// of Hoppe et al., 1994, on rims.
import { NO_CELLS } from "../../data/empty.ts";
import { type HalfEdges, NO_EDGE } from "../../kernels/surface/half-edges.ts";
import { type Neighbours, slidingNeighbours } from "../../kernels/surface/neighbours.ts";
import { type Scheme, SUBDIVISION, subdivide } from "../../kernels/surface/subdivision.ts";
import { interpolateStencils, type Stencils } from "../../kernels/transfer.ts";
import { defineFilter } from "../../pipeline/define.ts";

/** The weight of each neighbour of an old point inside a sheet. */
function neighbourWeight(valence: number): number {
  if (valence <= 3) return 3 / 16;
  return (5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / valence) / 4) ** 2) / valence;
}

function weighOldPoints(neighbours: Neighbours, { offsets, ids, weights }: Required<Stencils>): void {
  let to = 0;
  offsets[0] = 0;
  for (let point = 0; point < neighbours.rims.length; point++) {
    const start = neighbours.offsets[point];
    const valence = neighbours.offsets[point + 1] - start;
    const weight = neighbours.rims[point] > 0 ? 1 / 8 : neighbourWeight(valence);
    ids[to] = point;
    weights[to++] = 1 - valence * weight;
    for (let at = start; at < start + valence; at++) {
      ids[to] = neighbours.ids[at];
      weights[to++] = weight;
    }
    offsets[point + 1] = to;
  }
}

function weighNewPoints(
  edges: HalfEdges,
  leads: Int32Array,
  { offsets, ids, weights }: Required<Stencils>,
): void {
  const { connectivity, pointCount } = edges;
  let to = offsets[pointCount];
  for (let at = 0; at < leads.length; at++) {
    const edge = leads[at];
    const twin = edges.twin(edge);
    const nearWeight = twin === NO_EDGE ? 1 / 2 : 3 / 8;
    ids[to] = connectivity[edge];
    weights[to++] = nearWeight;
    ids[to] = edges.head(edge);
    weights[to++] = nearWeight;
    if (twin !== NO_EDGE) {
      ids[to] = connectivity[edges.previous(edge)];
      weights[to++] = 1 / 8;
      ids[to] = connectivity[edges.previous(twin)];
      weights[to++] = 1 / 8;
    }
    offsets[pointCount + at + 1] = to;
  }
}

const loop: Scheme = (edges, leads, memory) => {
  const neighbours = slidingNeighbours(edges, NO_CELLS.connectivity, memory);
  const most = edges.pointCount + neighbours.ids.length + 4 * leads.length;
  const stencils = {
    offsets: memory.empty(Int32Array, edges.pointCount + leads.length + 1),
    ids: memory.empty(Int32Array, most),
    weights: memory.empty(Float64Array, most),
  };
  weighOldPoints(neighbours, stencils);
  weighNewPoints(edges, leads, stencils);
  return (array) => interpolateStencils(array, stencils, memory);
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
