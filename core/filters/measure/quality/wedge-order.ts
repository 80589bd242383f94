// VTK 9.7 winds a wedge's triangles the other way than earlier versions do, and no file says which it follows.
import { WEDGE } from "../../../data/cell-types.ts";
import type { Dataset } from "../../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../../data/ghosts.ts";
import { pointsOf } from "../../../data/points.ts";
import { CORNER_TYPES } from "../../../kernels/boundary/quadratic-faces.ts";
import { formOf, MIRRORED, PLAIN } from "../../../kernels/cells/form.kernel.ts";
import { FRAMES } from "../../../kernels/cells/form.ts";
import type { Element } from "../../../kernels/elements/element.ts";
import type { Ranks } from "../../../parallel/statistics.ts";

/** Whether most wedges of all blocks and ranks have the later order. Collective. */
export function hasLaterWedges(leaves: readonly Dataset[], ranks: Ranks): boolean {
  let lead = 0;
  for (const grid of leaves) {
    if (grid.kind !== "unstructured") continue;
    const { cells, types } = grid;
    const ghosts = ghostsOf(grid, "CELLS", ranks);
    const xyz = pointsOf(grid, ranks);
    for (let cell = 0; cell < types.length; cell++) {
      if (CORNER_TYPES[types[cell]] !== WEDGE || (ghosts && ghosts[cell] & UNOWNED_CELL)) continue;
      const form = formOf(xyz, cells.connectivity, cells.offsets[cell], FRAMES, WEDGE);
      lead += Number(form === MIRRORED) - Number(form === PLAIN);
    }
  }
  return ranks.communicator.allReduce([lead], "sum")[0] > 0;
}

/** Gives the loaded wedge the other order. Its mirror image has that, and every measure but the signs in common with it. */
export function turnWedge({ xyz, mapping, size }: Element): void {
  for (let at = 0; at < 3 * size; at += 3) {
    xyz[at] = -xyz[at];
    mapping.xyz[at] = -mapping.xyz[at];
  }
}
