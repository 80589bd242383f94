import { leavesOf } from "../data/composite.ts";
import { cellCount, perAxis, pointDimensions } from "../data/counts.ts";
import { type DataObject, type Dataset, isStructured, type Vector3 } from "../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../data/ghosts.ts";
import type { Memory } from "../data/memory.ts";
import { latticeOf } from "../data/points.ts";
import { CatalyzeError } from "../diagnostics/problem.ts";
import { innerBounds, resample } from "../kernels/locate/resample.ts";
import type { Context } from "../pipeline/context.ts";
import { Medium } from "./raster/medium.ts";
import { rayCaster } from "./raster/ray-caster.ts";
import type { VolumeFeature } from "./raster/volume-feature.ts";
import { fieldOf } from "./scene/field.ts";
import type { Brick } from "./scene/representation.ts";

/** The points along each side of a cube that a mesh is sampled on, unless the user says. */
const SAMPLED_SIDE = { least: 64, most: 128 };

const isLattice = ({ kind }: Dataset): boolean => kind === "image" || kind === "rectilinear";
const isFlat = (data: Dataset): boolean =>
  data.kind === "polydata" || (isStructured(data) && pointDimensions(data.extent).includes(1));

function bricksOf(data: Dataset, memory: Memory): Brick[] {
  const field = fieldOf(data, memory);
  if (!field || "points" in data || cellCount(data) === 0 || isFlat(data)) return [];
  const ghosts = ghostsOf(data, "CELLS", memory);
  const hasHoles = ghosts?.some((flags) => flags & UNOWNED_CELL);
  return [{ ...latticeOf(data, memory), field, ghosts: hasHoles ? ghosts : undefined }];
}

/** About two points for each cell along an axis, at even distances. */
function usualDimensions(bounds: readonly number[], cells: number): Vector3 {
  const sides = perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
  const side = Math.min(SAMPLED_SIDE.most, Math.max(SAMPLED_SIDE.least, 2 * Math.cbrt(cells)));
  const spacing = Math.cbrt(sides[0] * sides[1] * sides[2]) / side;
  return perAxis((axis) => Math.min(1024, Math.max(2, Math.round(sides[axis] / spacing))));
}

function refuseFlat(): never {
  throw new CatalyzeError("This data has no volume.", { remedy: 'Show it as a "Surface".' });
}

function sampled(
  data: DataObject,
  cells: number,
  dimensions: Vector3 | undefined,
  context: Context,
): Dataset {
  const bounds = innerBounds(data, context);
  if ([0, 2, 4].some((low) => bounds[low] === bounds[low + 1])) refuseFlat();
  return resample(data, bounds, dimensions ?? usualDimensions(bounds, cells), context);
}

/** The side of a brick's mean cell. */
function cellSizeOf({ axes }: Brick): number {
  return Math.cbrt(
    axes.reduce((size, axis) => (size * Math.abs(axis[axis.length - 1] - axis[0])) / (axis.length - 1), 1),
  );
}

/** Lets a Show be a "Volume". Images, rectilinear grids and AMR are drawn as they are; other meshes are sampled first. */
export const VolumeRendering: VolumeFeature = {
  feature: "VolumeRendering",

  prepare(data, { samplingDimensions }, context) {
    const { communicator } = context;
    const leaves = (leavesOf(data) as Dataset[]).filter((leaf) => cellCount(leaf) > 0);
    const solids = leaves.filter((leaf) => !isFlat(leaf));
    const cellsHere = solids.reduce((count, leaf) => count + cellCount(leaf), 0);
    const meshesHere = solids.filter((leaf) => !isLattice(leaf)).length;
    const [blocks, cells, meshes] = communicator.allReduce([leaves.length, cellsHere, meshesHere], "sum");
    if (blocks > 0 && cells === 0) refuseFlat();
    const grids = meshes > 0 ? [sampled(data, cells, samplingDimensions, context)] : solids;
    const bricks = grids.flatMap((grid) => bricksOf(grid, context));
    const finest = bricks.reduce((least, brick) => Math.min(least, cellSizeOf(brick)), Infinity);
    return { bricks, cellSize: communicator.allReduce([finest], "min")[0] };
  },

  stage(actor, bands, isAlone) {
    const { volume, table } = actor;
    if (!volume?.bricks.length || !table) return [];
    const medium = new Medium(actor, table, volume.cellSize, isAlone);
    return volume.bricks.map((brick) => rayCaster(brick, medium, bands));
  },
};
