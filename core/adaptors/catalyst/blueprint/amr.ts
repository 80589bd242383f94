// The uniform domains of all ranks as overlapping AMR. Which cells a finer level covers follows from where they lie.
import { blankCovered, overlappingAmr, type RemoteBlock } from "../../../data/amr.ts";
import { multiBlock } from "../../../data/blocks.ts";
import { pointDimensions } from "../../../data/counts.ts";
import type { Amr, DataObject, Image } from "../../../data/dataset.ts";
import { image } from "../../../data/grids.ts";
import { quote, refuse } from "../../../diagnostics/problem.ts";
import type { Listing } from "./assemble.ts";

/** In cells. On a deep level, an origin in single precision is off by a visible part of one. */
const TOLERANCE = 0.05;
const OTHERWISE = 'or give the domains in a channel of type "multimesh"';

const isWhole = (cells: number): boolean => Math.abs(cells - Math.round(cells)) < TOLERANCE;

/** AMR has boxes of whole cells and whole ratios. Rounding to those would mark the wrong cells as covered. */
function checkPlace(
  grid: Image,
  level: number,
  { origin, spacings }: NonNullable<Amr["overlap"]>,
  path: string,
): void {
  for (const [axis, points] of pointDimensions(grid.extent).entries()) {
    if (points === 1) continue;
    const ratio = spacings[Math.max(0, level - 1)][axis] / grid.spacing[axis];
    if (!isWhole(ratio) || Math.round(ratio) < 1)
      refuse(
        `${path} has the spacing ${quote(grid.spacing)} on level ${level}, and ${quote(spacings[level - 1])} on level ${level - 1}`,
        `Divide each level's cells by a whole number, ${OTHERWISE}`,
      );
    if (!isWhole((grid.origin[axis] - origin[axis]) / grid.spacing[axis]))
      refuse(
        `${path} has a domain of level ${level} at ${quote(grid.origin)}, between the planes of that level`,
        `Start it a whole number of its cells from ${quote(origin)}, ${OTHERWISE}`,
      );
  }
}

/** The pieces are images. `path` is that of the channel. */
export function assembleAmr(listed: readonly Listing[], path: string): DataObject {
  const pieces = listed.filter((piece) => !piece.isEmpty).sort((a, b) => a.level - b.level);
  if (pieces.length === 0) return multiBlock([]);
  const levels: RemoteBlock[][] = [];
  for (const { level, frame } of pieces) {
    if (level > levels.length)
      refuse(
        `${path} has domains of level ${level}, but none of level ${levels.length}`,
        "Count state/level from 0, with no gap",
      );
    levels[level] ??= [];
    levels[level].push({
      remote: image({ extent: frame.owned, origin: frame.origin, spacing: frame.spacing }),
    });
  }
  const amr = overlappingAmr(levels);
  for (const [level, blocks] of levels.entries())
    for (const { remote } of blocks) if (amr.overlap) checkPlace(remote, level, amr.overlap, path);
  const blocks = amr.blocks.map((block, at) => ({ ...block, data: (pieces[at].data as Image) ?? null }));
  return blankCovered({ ...amr, blocks });
}
