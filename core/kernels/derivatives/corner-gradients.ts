// The share of tetrahedra, hexahedra, voxels, wedges and pyramids in the gradients at their points.
import { CELL_SIZES, HEXAHEDRON, PYRAMID, TETRA, VOXEL, WEDGE } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { floats } from "../../data/values.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { cellJob, refuseFault } from "../cells/cell-job.ts";
import { edgesOf, SOLID_FACES } from "../cells/cell-shapes.ts";
import { roundsOf } from "../cells/rounds.ts";
import { inChunks, sharedMemory } from "../chunks/in-chunks.ts";
import { FLATTEST } from "../math/frame.ts";
import { addCorners, CORNER_ROW } from "./corner-gradients.kernel.ts";
import type { Differencing } from "./differences.ts";

/** A pyramid's apex has four edges, and is its last point. */
function cornerTable(types: readonly number[]): Uint8Array {
  const table = new Uint8Array(CELL_SIZES.length * CORNER_ROW);
  for (const type of types) {
    const edges = edgesOf(SOLID_FACES[type] ?? []);
    const farEnds = Array.from({ length: CELL_SIZES[type] }, (_, corner) =>
      edges.filter((edge) => edge.includes(corner)).map(([a, b]) => a + b - corner),
    );
    const ofThree = farEnds.filter((ends) => ends.length === 3);
    table.set([farEnds.length, ofThree.length, ...ofThree.flat()], type * CORNER_ROW);
  }
  return table;
}

export interface Sums extends Differencing {
  /** How many cells have added to each point. */
  readonly uses: Int32Array;
  /** See `CornerJob`. */
  readonly pending: Uint8Array;
}

/** Says whether any cell may still be pending. With `fromCenters` it takes only tetrahedra, whose gradient is the same all over. */
export function addCornerGradients(
  grid: UnstructuredGrid,
  sums: Sums,
  fromCenters: boolean,
  context: LeafContext,
): boolean {
  const cells = cellJob(grid, context);
  const { chunkCells, rounds } = context.derive(grid, "rounds", () => roundsOf(cells, context));
  const job = {
    ...cells,
    ...sums,
    chunkCells,
    isLeft: new Uint8Array(1),
    corners: cornerTable(fromCenters ? [TETRA] : [TETRA, HEXAHEDRON, VOXEL, WEDGE, PYRAMID]),
    flattest: FLATTEST * FLATTEST,
    xyz: floats(grid.points, sharedMemory(context)),
  };
  for (const round of rounds) inChunks({ addCorners }, { ...job, round }, round.length, context);
  refuseFault(cells, grid);
  return job.isLeft[0] === 1;
}
