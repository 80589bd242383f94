import { dataArray } from "../data/array.ts";
import { leavesOf } from "../data/composite.ts";
import { pointCount } from "../data/counts.ts";
import type { Dataset, MultiBlock, PolyData } from "../data/dataset.ts";
import { EMPTY_POLYDATA } from "../data/empty.ts";
import type { Memory } from "../data/memory.ts";
import { pointsOf } from "../data/points.ts";
import { floats } from "../data/values.ts";
import { placeTuples } from "../kernels/arrays/transfer.ts";
import { outerSurface } from "../kernels/boundary/outer-faces.ts";
import { IntList } from "../kernels/ids/int-list.ts";
import { Domain } from "../kernels/locate/domain.ts";
import type { Reach } from "../kernels/locate/locator.ts";
import { NearestPlace } from "../kernels/locate/nearest-place.ts";
import { inTypeOf, probe, type SnappingFeature } from "../kernels/locate/probe.ts";
import { scratchVector, vectorAt } from "../kernels/math/vectors.ts";
import { triangulate } from "../kernels/surface/triangles.ts";
import { findColumn } from "../parallel/columns.ts";
import { gatherEverywhere } from "../parallel/gather.ts";
import type { Ranks } from "../parallel/statistics.ts";
import type { Feature } from "../pipeline/feature.ts";

/** A place on the triangles of a warped face lies off the face itself, by less than this. */
const WARP: Reach = { relative: 0.25, absolute: 0 };

/** Nine coordinates for each triangle, segment and vertex of a surface. */
function cornersOf(surface: PolyData, memory: Memory): Float64Array {
  const { verts, lines, polys } = triangulate({ ...surface, pointData: [], cellData: [] }, memory);
  const xyz = pointsOf(surface, memory);
  const parts = [verts, lines, polys].map(({ connectivity }) => connectivity);
  const count = parts.reduce((sum, ids, dimension) => sum + ids.length / (dimension + 1), 0);
  const corners = memory.empty(Float64Array, 9 * count);
  let to = 0;
  for (const [dimension, ids] of parts.entries()) {
    for (let first = 0; first < ids.length; first += dimension + 1) {
      let sum = 0;
      for (let entry = 0; entry < 9; entry++) {
        corners[to + entry] = xyz[3 * ids[first + Math.min(dimension, Math.floor(entry / 3))] + (entry % 3)];
        sum += corners[to + entry];
      }
      if (Number.isFinite(sum)) to += 9;
    }
  }
  return corners.subarray(0, to);
}

/** A search among the surfaces of all ranks. Collective. */
function searchAmong(surfaces: readonly PolyData[], ranks: Ranks): NearestPlace {
  const own = surfaces.map((surface) => cornersOf(surface, ranks));
  const lists = gatherEverywhere(own, ranks).flat();
  const corners = ranks.empty(
    Float64Array,
    lists.reduce((sum, { length }) => sum + length, 0),
  );
  let to = 0;
  for (const list of lists) {
    corners.set(list, to);
    to += list.length;
  }
  return new NearestPlace(corners, ranks);
}

/** The points of a target that have no value but a place within `radius`, and those places. */
function moved(
  target: Dataset,
  valid: ArrayLike<number>,
  search: NearestPlace,
  radius: number,
  memory: Memory,
) {
  const xyz = pointsOf(target, memory);
  const ids = new IntList(memory);
  const places = memory.empty(Float64Array, xyz.length);
  const position = scratchVector();
  for (let point = 0; point < pointCount(target); point++) {
    if (valid[point] || !search.find(vectorAt(xyz, point, position), radius)) continue;
    places.set(search.place, 3 * ids.length);
    ids.push(point);
  }
  const points = dataArray("Points", places.subarray(0, 3 * ids.length), 3);
  return { ids: ids.finish(), cloud: { ...EMPTY_POLYDATA, points } };
}

/** Lets ResampleWithDataset give a point outside its source the values at the nearest place. */
export const SnapToCell = {
  feature: "SnapToCell",
  snap(source, targets, samples, radius, probing, context) {
    // As in ParaView, images and rectilinear grids take no part.
    const meshes = leavesOf(source).filter((leaf) => "points" in leaf);
    // A surface gets an identity of its own, or it would be searched with the tree that is kept for its source.
    const surfaces = meshes.map((mesh) => ({ ...outerSurface(mesh, context) }));
    const search = searchAmong(surfaces, context);
    const strays = targets.map((target, at) =>
      moved(target, floats(samples[at][samples[at].length - 1], context), search, radius, context),
    );
    const skin: MultiBlock = {
      kind: "multiblock",
      blocks: surfaces.map((data) => ({ data })),
      fieldData: [],
    };
    const clouds = strays.map(({ cloud }) => cloud);
    const found = probe(new Domain(skin, WARP, context), clouds, probing, context);
    for (const [at, { ids }] of strays.entries()) {
      for (const output of samples[at]) {
        const array = findColumn(found[at], output);
        if (array) placeTuples(inTypeOf(output, array, context), ids, output.buffers[0], context);
      }
    }
  },
} satisfies SnappingFeature as Feature;
