// Breaks a dataset's surface into the triangles, lines and points that a representation shows.
import { cellCount, perAxis, pointCount } from "../../data/counts.ts";
import type { Dataset, PolyData, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { arrayInRole } from "../../io/whole-surface.ts";
import { meshEdges } from "../../kernels/boundary/mesh-edges.ts";
import { surfaceOrCloud } from "../../kernels/boundary/surface-or-cloud.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { areaVector } from "../../kernels/geometry/polygon.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { IntList } from "../../kernels/ids/int-list.ts";
import { NO_PART, partsOf } from "../../kernels/surface/parts.ts";
import { runsOf, trianglesOf } from "../../kernels/surface/triangles.ts";
import type { Ranks } from "../../parallel/statistics.ts";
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

export function meshOf(data: Dataset, { representation, interpolation }: Style, memory: Memory): Mesh {
  const surface = surfaceOrCloud(data, memory);
  const xyz = pointsOf(surface, memory);
  const field = fieldOf(surface, memory);
  const bare = { xyz, field, triangles: NO_PART, lines: NO_PART, points: NO_PART, edges: NO_PART };
  if (representation === "Points") return { ...bare, points: cornersOf(surface, memory) };

  const parts = partsOf(surface, memory);
  const points = runsOf(parts.verts, 1, memory);
  if (representation === "Wireframe") return { ...bare, points, lines: edgesOf(surface, memory) };

  const normals = interpolation === "Flat" ? undefined : arrayInRole(surface.pointData, "normals");
  const faces = { ...surface, verts: NO_PART, lines: NO_PART, cellData: [] };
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
