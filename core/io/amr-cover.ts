// Marks the cells that finer levels cover, in AMR that was read from a file.
import { blankCovered } from "../data/amr.ts";
import { dataArray } from "../data/array.ts";
import { withCellData } from "../data/attributes.ts";
import { cellCount, cellDimensions, pointCount } from "../data/counts.ts";
import type { Amr, AmrBlock, DataObject } from "../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf, ownedExtent, REFINED_CELL } from "../data/ghosts.ts";
import { heap } from "../data/memory.ts";
import { floats } from "../data/values.ts";

type Patch = NonNullable<AmrBlock["data"]>;
/** The least and the greatest coordinate along each axis. */
type Region = readonly (readonly number[])[];

export const PATCH_KINDS = "AMR holds only images and rectilinear grids.";

export function isPatch(data: DataObject): data is Patch {
  return data.kind === "image" || data.kind === "rectilinear";
}

function planesOf(grid: Patch): ArrayLike<number>[] {
  if (grid.kind === "rectilinear") return grid.coordinates.map((planes) => floats(planes, heap));
  const { origin, spacing, extent } = grid;
  return origin.map((start, axis) => {
    const [first, last] = extent.slice(2 * axis);
    return Array.from({ length: last - first + 1 }, (_, at) => start + (first + at) * spacing[axis]);
  });
}

function regionOf(grid: Patch, extent = grid.extent): Region {
  return planesOf(grid).map((planes, axis) =>
    [0, 1].map((end) => planes[extent[2 * axis + end] - grid.extent[2 * axis]]).sort((a, b) => a - b),
  );
}

/** A cell is covered if its centre is. Along a flat axis every cell is. */
function blankWithin(grid: Patch, regions: readonly Region[]): Patch {
  const [planes, own, cells] = [planesOf(grid), regionOf(grid), cellDimensions(grid.extent)];
  const meets = ([low, high]: readonly number[], axis: number): boolean =>
    cells[axis] === planes[axis].length || (low < own[axis][1] && high > own[axis][0]);
  let ghosts: Uint8Array | undefined;
  for (const region of regions) {
    if (!region.every(meets)) continue;
    const [is, js, ks] = region.map(([low, high], axis) =>
      Array.from({ length: cells[axis] }, (_, at) => at).filter((at) => {
        const centre = (planes[axis][at] + planes[axis][at + 1]) / 2;
        return planes[axis].length === 1 || (centre > low && centre < high);
      }),
    );
    ghosts ??= new Uint8Array(ghostsOf(grid, "CELLS", heap) ?? new Uint8Array(cellCount(grid)));
    for (const k of ks) {
      for (const j of js) for (const i of is) ghosts[i + cells[0] * (j + cells[1] * k)] |= REFINED_CELL;
    }
  }
  return ghosts ? withCellData(grid, dataArray(GHOST_ARRAY, ghosts)) : grid;
}

/** Rectilinear blocks have no common spacing in which boxes could be compared, so their coordinates are. */
function blankByPlace(blocks: readonly AmrBlock[]): AmrBlock[] {
  const regions: Region[][] = [];
  for (const { level, data } of blocks) {
    regions[level] ??= [];
    if (data && pointCount(data) > 0) regions[level].push(regionOf(data, ownedExtent(data, heap)));
  }
  return blocks.map((block) => {
    const { level, data } = block;
    return data && pointCount(data) > 0
      ? { ...block, data: blankWithin(data, regions[level + 1] ?? []) }
      : block;
  });
}

/** As in VTK, a block whose data the file leaves out covers nothing. One that `exists` on another rank does. */
export function withCoverMarked(amr: Amr, exists: readonly boolean[] = []): Amr {
  if (!amr.overlap) return amr;
  const hasSpacings = amr.overlap.spacings.every((spacing) => spacing.some((step) => step > 0));
  const hasBoxes = amr.blocks.every(({ data, box }) => !data || (box && data.kind === "image"));
  if (!hasSpacings || !hasBoxes) return { ...amr, blocks: blankByPlace(amr.blocks) };
  const present = amr.blocks.map((block, at) =>
    block.data || exists[at] ? block : { ...block, box: undefined },
  );
  const { blocks } = blankCovered({ ...amr, blocks: present });
  return { ...amr, blocks: amr.blocks.map((block, at) => ({ ...block, data: blocks[at].data })) };
}
