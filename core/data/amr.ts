// Builds AMR hierarchies, and marks the cells that finer levels cover.
import { describeValue, quote, refuse } from "../diagnostics/problem.ts";
import { dataArray } from "./array.ts";
import { withCellData } from "./attributes.ts";
import { type ArraysInput, borrowArrays } from "./borrow.ts";
import { cellCount, cellDimensions, perAxis } from "./counts.ts";
import type { Amr, AmrBlock, Extent, Image, Vector3 } from "./dataset.ts";
import { GHOST_ARRAY, ghostsOf, ownedExtent, REFINED_CELL } from "./ghosts.ts";
import { heap } from "./memory.ts";

const AXES = [0, 1, 2];

/** A block that another rank holds: an image with no arrays, which says what that block covers. */
export interface RemoteBlock {
  readonly remote: Image;
}

function corner({ origin, extent, spacing }: Image, axis: number): number {
  return origin[axis] + extent[2 * axis] * spacing[axis];
}

/** The index of an image's first cell, counted in its own cells from `origin`. */
function firstCell(grid: Image, origin: Vector3): Vector3 {
  return perAxis((axis) => Math.round((corner(grid, axis) - origin[axis]) / grid.spacing[axis]) || 0);
}

/** The box of an image's cells, without its ghost layers. A flat axis has an empty range, as in VTK. */
function boxOf(grid: Image, origin: Vector3): Extent {
  const first = firstCell(grid, origin);
  const owned = ownedExtent(grid, heap);
  const ranges = AXES.map((axis) => {
    const shift = first[axis] - grid.extent[2 * axis];
    return [owned[2 * axis] + shift, owned[2 * axis + 1] + shift - 1];
  });
  return ranges.flat() as unknown as Extent;
}

/** `covering` is sorted by its first x, and none of its boxes is wider than `width`. */
function blankImage(grid: Image, first: Vector3, covering: readonly number[][], width: number): Image {
  const cells = cellDimensions(grid.extent);
  let [start, end] = [0, covering.length];
  while (start < end) {
    const middle = (start + end) >> 1;
    if (covering[middle][0] + width < first[0]) start = middle + 1;
    else end = middle;
  }
  let ghosts: Uint8Array | undefined;
  for (let at = start; at < covering.length && covering[at][0] < first[0] + cells[0]; at++) {
    const box = covering[at];
    const [i0, j0, k0] = perAxis((axis) => Math.max(0, box[2 * axis] - first[axis]));
    const [i1, j1, k1] = perAxis((axis) => Math.min(cells[axis] - 1, box[2 * axis + 1] - first[axis]));
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        ghosts ??= new Uint8Array(ghostsOf(grid, "CELLS", heap) ?? new Uint8Array(cellCount(grid)));
        for (let i = i0; i <= i1; i++) ghosts[i + cells[0] * (j + cells[1] * k)] |= REFINED_CELL;
      }
    }
  }
  return ghosts ? withCellData(grid, dataArray(GHOST_ARRAY, ghosts)) : grid;
}

/** Marks each cell that a box of the next level covers as refined. The blocks must be images. */
export function blankCovered(amr: Amr): Amr {
  if (!amr.overlap) return amr;
  const { origin, spacings } = amr.overlap;
  const blocks = spacings.flatMap((spacing, level) => {
    const coarsen = (box: Extent): number[] =>
      AXES.flatMap((axis) => {
        const ratio = Math.round(spacing[axis] / spacings[level + 1][axis]) || 1;
        const [low, high] = box.slice(2 * axis);
        return high < low ? [-(2 ** 31), 2 ** 31] : [Math.floor(low / ratio), Math.floor(high / ratio)];
      });
    const covering = amr.blocks
      .flatMap((block) => (block.level === level + 1 && block.box ? [coarsen(block.box)] : []))
      .sort((a, b) => a[0] - b[0]);
    const width = covering.reduce((widest, box) => Math.max(widest, box[1] - box[0]), 0);
    const blank = (grid: Image): Image => blankImage(grid, firstCell(grid, origin), covering, width);
    return amr.blocks
      .filter((block) => block.level === level)
      .map((block) => ({ ...block, data: block.data && blank(block.data as Image) }));
  });
  return { ...amr, blocks };
}

function checkLevel(level: number, images: readonly Image[]): void {
  const remedy = "Give an image for each block, and one that another rank holds as { remote: image(...) }";
  if (images.length === 0) refuse(`AMR level ${level} has no blocks`, remedy);
  for (const [index, grid] of images.entries()) {
    const block = `Block ${index} of AMR level ${level}`;
    if (grid?.kind !== "image")
      refuse(`${block} is ${grid?.kind ?? describeValue(grid)}, not an image`, remedy);
    const { spacing } = images[0];
    if (AXES.every((axis) => Math.abs(grid.spacing[axis] / spacing[axis] - 1) < 1e-6)) continue;
    refuse(
      `${block} has the spacing ${quote(grid.spacing)}, but block 0 has ${quote(spacing)}`,
      "Give all blocks of a level one spacing, with no zero in it",
    );
  }
}

/** Levels of images, the coarsest first, where finer ones lie over coarser ones. Covered cells are blanked. */
export function overlappingAmr(
  levels: readonly (readonly (Image | RemoteBlock)[])[],
  fieldData?: ArraysInput,
): Amr {
  const grids = levels.map((level, index) => {
    const images = level.map((block) => (block && "remote" in block ? block.remote : block));
    checkLevel(index, images);
    return images;
  });
  const origin = perAxis((axis) =>
    (grids[0] ?? []).reduce((low, grid) => Math.min(low, corner(grid, axis)), grids[0] ? Infinity : 0),
  );
  const blocks = grids.flatMap((images, level) =>
    images.map(
      (grid, at): AmrBlock => ({
        level,
        box: boxOf(grid, origin),
        data: grid === levels[level][at] ? grid : null,
      }),
    ),
  );
  const overlap = { origin, spacings: grids.map(([first]) => first.spacing) };
  return blankCovered({ kind: "amr", blocks, overlap, fieldData: borrowArrays(fieldData) });
}

/** Levels of images that do not overlap, with `null` for those that other ranks hold. */
export function nonOverlappingAmr(
  levels: readonly (readonly (Image | null)[])[],
  fieldData?: ArraysInput,
): Amr {
  const blocks = levels.flatMap((images, level) => images.map((data) => ({ level, data })));
  return { kind: "amr", blocks, fieldData: borrowArrays(fieldData) };
}
