// `clippedCells` in kernels, for a mesh whose crossed cells have fixed shapes.

import type { Dataset } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { inChunks } from "../../chunks/in-chunks.ts";
import { type HalfSpace, hasPolyhedra, isKeptWhole } from "../clipped-cells.ts";
import { type ClippedCells, unalignedType } from "../clipped-mesh.ts";
import { numberPoints } from "../clipped-points.ts";
import { remainderOf } from "../pieces.ts";
import { cookbook, crossedCells, followRecipes, releaseSorted, sortCells } from "./crossed-cells.ts";
import { MOST_NODES, makePieces } from "./recipes.kernel.ts";
import { distinctTypes } from "./scans.ts";
import { copyWholes } from "./whole-cells.kernel.ts";

/** For keeping the side below and the side above. The amounts are the points, then the centroids and the pieces, each with their points. */
const COOKBOOKS = [false, true].map((keepsAbove) =>
  cookbook((shape) => {
    const { corners, centroids, pieces } = remainderOf({ ...shape, keepsAbove, polyhedra: false });
    const lists = [
      ...centroids.map((nodes) => [nodes.length, ...nodes]),
      ...pieces.map(({ type, nodes }) => [type, nodes.length, ...nodes]),
    ];
    const points = corners.length / 2;
    return {
      words: [points, centroids.length, pieces.length, ...corners, ...lists.flat()],
      amounts: [
        points + centroids.length,
        centroids.length,
        centroids.flat().length,
        pieces.length,
        pieces.flatMap(({ nodes }) => nodes).length,
      ],
    };
  }),
);

export function clipFixedCells(
  memory: Memory,
  grid: Dataset,
  sides: Uint8Array,
  half: HalfSpace,
): ClippedCells | undefined {
  if (grid.kind !== "unstructured" || !memory.engine?.holds(grid.cells.connectivity)) return undefined;
  if (hasPolyhedra(distinctTypes(grid.types, memory))) return undefined;
  const list = (length: number): Int32Array => memory.empty(Int32Array, length, true);
  const inputPoints = sides.length;
  const used = memory.zeros(Uint8Array, inputPoints, true);
  let wholeUnions = 0;
  for (let union = 1; union < 16; union++) if (isKeptWhole(union, half)) wholeUnions |= 1 << union;
  const sorted = sortCells(grid, sides, memory, { wholeUnions, used, among: half.among });
  const { mesh, chunks, unions, starts } = sorted;
  const crossed = crossedCells(
    sorted,
    sides,
    COOKBOOKS[Number(half.keepsAbove)],
    pointsOf(grid, memory),
    memory,
  );
  if (!crossed) {
    releaseSorted(sorted, grid, memory);
    memory.release(used);
    return undefined;
  }

  const [most = 0, centroidCount = 0, centroidCorners = 0, pieces = 0, pieceCorners = 0] = crossed.totals;
  const [wholes, wholeCorners] = starts.subarray(-2);
  const count = wholes + pieces;
  const cells = {
    offsets: list(count + 1),
    connectivity: list(wholeCorners + pieceCorners),
    sources: list(count),
  };
  const types = memory.empty(Uint8Array, count, true);
  const centroids = {
    offsets: list(centroidCount + 1),
    connectivity: list(centroidCorners),
    sources: list(centroidCount),
  };
  cells.offsets[wholes] = wholeCorners;
  centroids.offsets[0] = 0;
  const cursors = Int32Array.of(0, wholes, 0);
  const means = {
    centroidOffsets: centroids.offsets,
    centroidIds: centroids.connectivity,
    centroids: centroids.sources,
  };
  const job = {
    ...crossed,
    ...cells,
    ...means,
    types,
    nodes: new Int32Array(MOST_NODES),
    cursors,
    inputPoints,
    used,
  };
  const ends = followRecipes(crossed, most, memory, (part) => {
    inChunks({ makePieces }, { ...job, ...part }, 1, memory);
    return cursors[0];
  });

  const provisional = [cells.connectivity.subarray(wholeCorners), centroids.connectivity, centroids.sources];
  const { pointIds, numbers } = numberPoints(used, ends.length / 2, provisional, memory);
  const renamed = new Uint8Array(256).map((_, type) => unalignedType(type));
  const made = {
    newOffsets: cells.offsets,
    newConnectivity: cells.connectivity,
    newTypes: types,
    sources: cells.sources,
  };
  inChunks(
    { copyWholes },
    { ...mesh, ...made, unions, wholeUnions, starts, renamed, numbers },
    chunks,
    memory,
  );
  releaseSorted(sorted, grid, memory);
  memory.release(numbers);
  return { cells, types, wholes, pointIds, ends, centroids };
}
