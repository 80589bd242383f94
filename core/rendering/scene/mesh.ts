// Breaks a dataset's surface into the triangles, lines and points that a representation shows.

import { cellCount, perAxis, pointCount } from "../../data/counts.ts";
import type { Dataset, PolyData, UnstructuredGrid, Vector3 } from "../../data/dataset.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import { isSubdivided } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { arrayInRole } from "../../io/whole-surface.ts";
import { type HighOrderSurface, highOrderSurface } from "../../kernels/boundary/high-order-boundary.ts";
import { meshEdges } from "../../kernels/boundary/mesh-edges.ts";
import { CORNER_TYPES } from "../../kernels/boundary/quadratic-faces.ts";
import { surfaceOrCloud } from "../../kernels/boundary/surface-or-cloud.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { areaVector } from "../../kernels/geometry/polygon.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { IntList } from "../../kernels/ids/int-list.ts";
import { NO_PART, partsOf } from "../../kernels/surface/parts.ts";
import { runsOf, trianglesOf } from "../../kernels/surface/triangles.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import { fieldOf } from "./field.ts";
import type { Mesh, Primitives } from "./representation.ts";
import type { Style } from "./style.ts";

/** This many triangles of a mesh tell whether it is flat. */
const SAMPLED_TRIANGLES = 256;

function edgesOf(surface: PolyData, memory: Memory): Primitives {
  const { ends, cellIds } = meshEdges(surface, memory);
  return { connectivity: ends, sources: cellIds };
}

/** Each point that a cell has, or every point if there are no cells. */
function cornersOf(surface: PolyData, memory: Memory): Primitives {
  if (cellCount(surface) === 0) {
    const ids = everyId(pointCount(surface), memory);
    return { connectivity: ids, sources: ids };
  }
  const seen = memory.zeros(Uint8Array, pointCount(surface));
  const [points, cells] = [new IntList(memory), new IntList(memory)];
  const cursor = new CellCursor(surface);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) {
      if (seen[ids[at]]) continue;
      seen[ids[at]] = 1;
      points.push(ids[at]);
      cells.push(cell);
    }
  }
  return { connectivity: points.finish(), sources: cells.finish() };
}

/** A subdivided face is outlined as a whole, so that the edges in a picture are those of the cells. */
function surfacesOf(data: Dataset, style: Style, context: Context): HighOrderSurface {
  const { divisions } = context;
  if (cellCount(data) > 0 && isSubdivided(data, divisions)) {
    onlyFor({ feature: "HighOrderCells" });
    const withOutlines = /Edges|Wireframe/.test(style.representation);
    return highOrderSurface(
      data as UnstructuredGrid,
      { without: UNOWNED_CELL, divisions, withOutlines },
      context,
    );
  }
  if (
    style.nonlinearSubdivisionLevel !== 1 &&
    "types" in data &&
    data.types.some((type) => CORNER_TYPES[type] !== type)
  )
    context.warn(
      "Its quadratic cells are drawn at the subdivision level 1.",
      'For other levels, include "HighOrderCells" in the edition.',
    );
  const surface = surfaceOrCloud(data, context);
  return { surface, outlines: surface };
}

export function meshOf(data: Dataset, style: Style, memory: Context): Mesh {
  const { representation, interpolation } = style;
  const { surface: filled, outlines } = surfacesOf(data, style, memory);
  const surface = representation === "Wireframe" ? outlines : filled;
  const xyz = pointsOf(surface, memory);
  const field = fieldOf(surface, memory);
  const bare = { xyz, field, triangles: NO_PART, lines: NO_PART, points: NO_PART, edges: NO_PART };
  if (representation === "Points") return { ...bare, points: cornersOf(surface, memory) };

  const parts = partsOf(surface, memory);
  const points = runsOf(parts.verts, 1, memory);
  if (representation === "Wireframe") return { ...bare, points, lines: edgesOf(surface, memory) };

  const normals = interpolation === "Flat" ? undefined : arrayInRole(surface.pointData, "normals");
  const faces = { ...outlines, verts: NO_PART, lines: NO_PART, cellData: [] };
  return {
    ...bare,
    normals: normals && floats(normals, memory),
    triangles: trianglesOf(xyz, parts, memory),
    lines: runsOf(parts.lines, 2, memory),
    points,
    edges: representation === "Surface With Edges" ? edgesOf(faces, memory) : NO_PART,
  };
}

/** The normal that the triangles of all ranks share, if they do. Collective. */
export function facingOf(meshes: readonly Mesh[], { communicator }: Ranks): Vector3 | undefined {
  const sums = [0, 0, 0, 0];
  const vector = new Float64Array(3);
  for (const { xyz, triangles } of meshes) {
    const count = triangles.sources.length;
    for (let triangle = 0; triangle < count; triangle += Math.ceil(count / SAMPLED_TRIANGLES)) {
      areaVector(xyz, triangles.connectivity, 3 * triangle, 3, vector);
      const area = Math.hypot(...vector);
      if (!Number.isFinite(area)) continue;
      for (const [at, term] of [...vector, area].entries()) sums[at] += term;
    }
  }
  const total = communicator.allReduce(sums, "sum");
  const mean = perAxis((axis) => total[axis] / total[3]);
  return Math.hypot(...mean) > 1 - 1e-6 ? mean : undefined;
}
