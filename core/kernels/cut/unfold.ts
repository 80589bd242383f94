// What a clip leaves of a cell is filled with cones from its centroid. Under a warped cap the centroid may lie outside,
// so that some cones fold over the others, and their sizes would count twice. Such a centroid is moved inside.
import type { Floats } from "../../data/array.ts";
import { PYRAMID, TETRA } from "../../data/cell-types.ts";
import type { Memory } from "../../data/memory.ts";
import type { Stencils } from "../arrays/transfer.ts";
import { CellList } from "../cells/cell-list.ts";
import { MIRRORED } from "../cells/form.kernel.ts";
import { FRAMES } from "../cells/form.ts";
import { findForms } from "../cells/listed-forms.kernel.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { deepestPoint } from "../geometry/deepest-point.ts";
import { everyId } from "../ids/id-lists.ts";
import type { ClippedCells } from "./clipped-mesh.ts";

/** Other types are not looked at. */
const CONES = /* @__PURE__ */ new Uint8Array(256).map((_, type) =>
  type === TETRA || type === PYRAMID ? type : 0,
);

/** The centroids to move, as `targets`, and their new places. In `xyz` they still are means. */
export function unfolded(
  { cells: { offsets, connectivity }, types, wholes, centroids }: ClippedCells,
  xyz: Floats,
  memory: Memory,
): Stencils & { targets: Int32Array } {
  const pieces = everyId(centroids.sources.length > 0 ? types.length - wholes : 0, memory, wholes);
  const forms = memory.empty(Uint8Array, pieces.length, true);
  inRanges(
    { findForms },
    forms.length,
    memory,
    xyz,
    offsets,
    connectivity,
    types,
    CONES,
    FRAMES,
    pieces,
    forms,
  );
  const apexOf = (cell: number): number => connectivity[offsets[cell + 1] - 1];
  const moved = new CellList(memory);
  const weights: number[] = [];
  let centroid = 0;
  for (let at = forms.indexOf(MIRRORED); at >= 0; at = forms.indexOf(MIRRORED, at + 1)) {
    const apex = apexOf(wholes + at);
    // Centroids rise with the cells, and the cones from each follow one another.
    const own = centroids.sources.indexOf(apex, centroid);
    if (own < 0) continue;
    centroid = own + 1;
    while (at > 0 && apexOf(wholes + at - 1) === apex) at--;
    const bases: number[][] = [];
    for (let cell = wholes + at; apexOf(cell) === apex; cell++)
      bases.push([...connectivity.subarray(offsets[cell], offsets[cell + 1] - 1)].reverse());
    at += bases.length - 1;
    const points = [...new Set(bases.flat())];
    weights.push(...deepestPoint(xyz, bases, points));
    for (const point of points) moved.add(point);
    moved.end(apex);
  }
  memory.release(pieces);
  memory.release(forms);
  const { offsets: starts, connectivity: ids, sources: targets } = moved.finish();
  return { offsets: starts, ids, weights: Float64Array.from(weights), targets };
}
