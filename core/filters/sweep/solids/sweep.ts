// Drags polydata through space: vertices trace lines, lines trace sheets, and sheets trace the skins of solids.
import { type DataArray, type Floats, withValues } from "../../../data/array.ts";
import { lengthOf, pointCount } from "../../../data/counts.ts";
import type { PolyData } from "../../../data/dataset.ts";
import { DUPLICATE } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { checkOutputSize } from "../../../kernels/arrays/output-limit.ts";
import { type BuiltCells, CellList } from "../../../kernels/cells/cell-list.ts";
import { areaVector } from "../../../kernels/geometry/polygon.ts";
import { type Affine, mapPoints } from "../../../kernels/math/affine.ts";
import { scratchVector } from "../../../kernels/math/vectors.ts";
import { HalfEdges } from "../../../kernels/surface/half-edges.ts";
import {
  asOwned,
  joinParts,
  NO_PART,
  onPoints,
  partsOf,
  withoutGhosts,
  withoutNormals,
  withParts,
} from "../../../kernels/surface/parts.ts";
import { facesOf, runsOf } from "../../../kernels/surface/triangles.ts";
import { reverseFaces, turnPatches, windingOf } from "../../../kernels/surface/winding.ts";
import { Layers } from "./layers.ts";

export interface Sweep {
  /** Where space has gone after a part of the way, from 0 to 1. */
  motion(fraction: number): Affine;
  readonly steps: number;
  /** It ends where it began, so the last step joins the first layer and nothing needs a cap. */
  readonly closed: boolean;
  readonly capping: boolean;
  /** Turns over the sheets that lines trace. Otherwise their normal is the line's direction times the motion. */
  readonly reversesLines?: boolean;
}

/** Marks the faces to reverse, so that each patch faces the way that it sets off. */
function turnsToFaceForward(xyz: Floats, edges: HalfEdges, start: Affine, memory: Memory): Uint8Array {
  const { offsets, connectivity } = edges;
  const winding = windingOf(edges, memory);
  const moved = mapPoints(start, xyz, memory.empty(Float64Array, xyz.length));
  const volumes = memory.zeros(Float64Array, winding.patchCount);
  const area = scratchVector();
  for (let face = 0; face < winding.turns.length; face++) {
    const size = offsets[face + 1] - offsets[face];
    areaVector(xyz, connectivity, offsets[face], size, area);
    let volume = 0;
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
      const at = 3 * connectivity[corner];
      for (let axis = 0; axis < 3; axis++) volume += area[axis] * (moved[at + axis] - xyz[at + axis]);
    }
    if (volume) volumes[winding.patches[face]] += (winding.turns[face] ? -volume : volume) / size;
  }
  memory.release(moved);
  turnPatches(
    winding,
    Uint8Array.from(volumes, (volume) => Number(volume < 0)),
  );
  memory.release(winding.patches);
  return winding.turns;
}

function boundaryOf(edges: HalfEdges, sources: Int32Array, turns: Uint8Array, memory: Memory): BuiltCells {
  const boundary = new CellList(memory);
  for (let edge = 0; edge < edges.mates.length; edge++) {
    if (edges.mates[edge] !== edge) continue;
    const face = edges.faceOf(edge);
    boundary.add(turns[face] ? edges.head(edge) : edges.connectivity[edge]);
    boundary.add(turns[face] ? edges.connectivity[edge] : edges.head(edge));
    boundary.end(sources[face]);
  }
  return boundary.finish();
}

function movePoints(points: DataArray, { starts }: Layers, { motion, steps }: Sweep): void {
  const xyz = points.buffers[0] as Floats;
  for (let layer = 1; layer + 1 < starts.length; layer++) {
    const part = xyz.subarray(3 * starts[layer], 3 * starts[layer + 1]);
    mapPoints(motion(layer / steps), part, part);
  }
}

/** A solid's faces all point outwards. Arrays are copied along the way as they are, but normals are dropped. */
export function sweep(data: PolyData, path: Sweep, memory: Memory): PolyData {
  const { steps, closed } = path;
  const owned = (cells: BuiltCells): BuiltCells => withoutGhosts(cells, data, DUPLICATE, memory);
  const xyz = pointsOf(data, memory);
  const parts = partsOf(data, memory);
  const faces = facesOf(parts, memory);
  const edges = new HalfEdges(faces, pointCount(data), memory);
  const turns = turnsToFaceForward(xyz, edges, path.motion(1e-3 / steps), memory);

  const vertices = owned(runsOf(parts.verts, 1, memory));
  const segments = runsOf(parts.lines, 2, memory);
  const lines = path.reversesLines ? reverseFaces(segments, "all", memory) : segments;
  const walls = owned(joinParts(lines, boundaryOf(edges, faces.sources, turns, memory), memory));
  edges.release(memory);
  const caps = path.capping && !closed ? owned(reverseFaces(faces, turns, memory)) : NO_PART;
  checkOutputSize(steps * (2 * lengthOf(walls) + lengthOf(vertices)), "triangles", "Lower the resolution.");

  const tracing = [vertices.connectivity, walls.connectivity];
  const layers = new Layers(tracing, caps.connectivity, pointCount(data), closed ? steps : steps + 1, memory);
  const copies = onPoints(
    asOwned(withoutNormals({ ...data, points: withValues(data.points, xyz) })),
    layers.sources(memory),
    memory,
  );
  movePoints(copies.points, layers, path);
  const cells = {
    lines: layers.trace(vertices, 1, steps, memory),
    polys: layers.cap(caps, memory),
    strips: layers.trace(walls, 2, steps, memory),
  };
  return withParts(copies, cells, memory);
}
