// `cutUnstructured` in kernels, for a mesh whose crossed cells have fixed shapes.
import type { PolyData, UnstructuredGrid } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { inChunks } from "../../chunks/in-chunks.ts";
import { inRanges } from "../../chunks/in-ranges.ts";
import type { CutTopology } from "../cut.ts";
import { simplicesOf } from "../loops.ts";
import { KEPT } from "../point-sides.kernel.ts";
import type { Level } from "../signs.ts";
import { cookbook, crossedCells, followRecipes, releaseSorted, sortCells } from "./crossed-cells.ts";
import { MOST_NODES, makeSimplices } from "./recipes.kernel.ts";
import { CORNERS, sidesFromSigns } from "./sorted-cells.kernel.ts";

/** Its amounts are the edges, and then the simplices by their number of points. */
const recipeOf = cookbook(({ faces, dimension, sides, mirrored }) => {
  const named = simplicesOf(faces, dimension, (corner) => sides[corner] === KEPT).map(
    ([a, b]) => CORNERS * a + b,
  );
  const edges = [...new Set(named)];
  const nodes = named.map((edge) => edges.indexOf(edge));
  for (let at = 0; mirrored && at < nodes.length; at += 3)
    [nodes[at + 1], nodes[at + 2]] = [nodes[at + 2], nodes[at + 1]];
  const simplices = nodes.length / dimension;
  const pairs = edges.flatMap((edge) => [Math.floor(edge / CORNERS), edge % CORNERS]);
  return {
    words: [edges.length, dimension, simplices, ...pairs, ...nodes],
    amounts: [edges.length, 0, 0, 0].with(dimension, simplices),
  };
});

export function cutFixedCells(
  memory: Memory,
  grid: PolyData | UnstructuredGrid,
  { signs }: Level,
): CutTopology | undefined {
  if (grid.kind !== "unstructured" || !memory.engine?.holds(grid.cells.connectivity)) return undefined;
  const words = memory.empty(Int32Array, Math.ceil(grid.points.tuples / 4), true);
  inRanges({ sidesFromSigns }, words.length, memory, signs, words);
  const sides = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const sorted = sortCells(grid, sides, memory);
  const cells = crossedCells(sorted, sides, recipeOf, pointsOf(grid, memory), memory);
  releaseSorted(sorted, grid, memory);
  memory.release(words);
  if (!cells) return undefined;

  const [most = 0, vertices = 0, segments = 0, triangles = 0] = cells.totals;
  const firstCorners = [0, vertices, vertices + 2 * segments, vertices + 2 * segments + 3 * triangles];
  const firstSources = [0, vertices, vertices + segments, vertices + segments + triangles];
  const connectivity = memory.empty(Int32Array, firstCorners[3], true);
  const sources = memory.empty(Int32Array, firstSources[3], true);
  const cursors = Int32Array.of(0, 0, ...[0, 1, 2].flatMap((at) => [firstCorners[at], firstSources[at]]));
  const job = { ...cells, nodes: new Int32Array(MOST_NODES), cursors, connectivity, sources };
  const ends = followRecipes(cells, most, memory, (part) => {
    inChunks({ makeSimplices }, { ...job, ...part }, 1, memory);
    return cursors[0];
  });
  // Later steps release a list that they have joined to another, so two may not share a block.
  const partOf = (list: Int32Array, firsts: number[], at: number): Int32Array =>
    firsts[at + 1] - firsts[at] === list.length && list.length > 0
      ? list
      : list.slice(firsts[at], firsts[at + 1]);
  const simplices = [0, 1, 2].map((at) => ({
    connectivity: partOf(connectivity, firstCorners, at),
    sources: partOf(sources, firstSources, at),
  }));
  if (simplices.every((part) => part.sources !== sources))
    for (const list of [connectivity, sources]) memory.release(list);
  return { ends, simplices };
}
