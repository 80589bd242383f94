import { dataArray } from "../data/array.ts";
import { withPointData } from "../data/attributes.ts";
import { lengthOf } from "../data/counts.ts";
import { isStructured, type PolyData } from "../data/dataset.ts";
import type { Memory } from "../data/memory.ts";
import { pointsOf } from "../data/points.ts";
import type { UnmergedPointsFeature } from "../kernels/cut/cut.ts";
import { areaVector } from "../kernels/geometry/polygon.ts";
import { everyId } from "../kernels/ids/id-lists.ts";
import { setUnit } from "../kernels/surface/normals.ts";
import { joinIds, onPoints } from "../kernels/surface/parts.ts";
import type { Feature } from "../pipeline/feature.ts";

function onOwnPoints(surface: PolyData, memory: Memory): PolyData {
  const parts = [surface.verts, surface.lines, surface.polys];
  const corners = parts.map((part) => part.connectivity).reduce((all, more) => joinIds(all, more, memory));
  let first = 0;
  const [verts, lines, polys] = parts.map(({ offsets, connectivity: { length } }) => {
    const connectivity = everyId(length, memory, first);
    first += length;
    return { offsets, connectivity };
  });
  return { ...onPoints(surface, corners, memory), verts, lines, polys };
}

/** For a surface whose cells have points of their own. */
function withFlatNormals(surface: PolyData, memory: Memory): PolyData {
  const { offsets, connectivity } = surface.polys;
  const xyz = pointsOf(surface, memory);
  const normals = memory.zeros(Float32Array, xyz.length);
  const area = new Float64Array(3);
  for (let face = 0; face + 1 < offsets.length; face++) {
    areaVector(xyz, connectivity, offsets[face], offsets[face + 1] - offsets[face], area);
    for (let at = offsets[face]; at < offsets[face + 1]; at++)
      setUnit(normals, 3 * connectivity[at], area[0], area[1], area[2]);
  }
  return withPointData(surface, dataArray("Normals", normals, 3, ["normals"]));
}

/** Lets Contour and Slice give each cell points of its own. */
export const UnmergedPoints = {
  feature: "UnmergedPoints",
  separate(surface, grid, memory, flatNormals) {
    // ParaView cuts a structured volume edge by edge, and so never makes a point twice.
    if (isStructured(grid) && lengthOf(surface.polys) > 0) return surface;
    const apart = onOwnPoints(surface, memory);
    return flatNormals ? withFlatNormals(apart, memory) : apart;
  },
} satisfies UnmergedPointsFeature as Feature;
