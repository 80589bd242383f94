// Builds the structured kinds of dataset, and tables, around a simulation's memory.

import { refuse } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import {
  type ArrayInput,
  type ArraysInput,
  type AttributesInput,
  borrowArray,
  borrowArrays,
  borrowAttributes,
  borrowPoints,
} from "./borrow.ts";
import { perAxis } from "./counts.ts";
import type { CurvilinearGrid, Extent, Image, RectilinearGrid, Table } from "./dataset.ts";
import { IDENTITY } from "./points.ts";

interface GridOptions extends AttributesInput {
  /** The number of points along x, y and z. Leave out the axes that the grid lacks. */
  readonly dimensions?: readonly number[];
  /** In place of `dimensions`: the first and last point index along each axis. */
  readonly extent?: readonly number[];
  /** The extent of all ranks' pieces together. */
  readonly wholeExtent?: readonly number[];
}

export interface ImageOptions extends GridOptions {
  /** Where the point of index (0, 0, 0) lies. */
  readonly origin?: readonly number[];
  readonly spacing?: readonly number[];
  /** A 3 x 3 matrix, row after row, whose columns are the directions of the axes. */
  readonly direction?: readonly number[];
}

export interface RectilinearOptions extends GridOptions {
  /** The positions of the grid's planes along each axis. */
  readonly x: ArrayInput;
  readonly y?: ArrayInput;
  readonly z?: ArrayInput;
}

export interface CurvilinearOptions extends GridOptions {
  readonly points: ArrayInput;
}

/** Fills in the axes that a grid of one or two dimensions leaves out. */
export function fullExtent(extent: readonly number[]): Extent {
  return [...extent, 0, 0, 0, 0].slice(0, Math.max(6, extent.length)) as unknown as Extent;
}

function structure(
  builder: string,
  options: GridOptions,
  ownKeys: readonly string[],
  dimensions = options.dimensions,
) {
  const attributes = borrowAttributes(builder, options, ["dimensions", "extent", "wholeExtent", ...ownKeys]);
  const extent = options.extent ?? (dimensions && [...dimensions].flatMap((points) => [0, points - 1]));
  if (!extent) refuse(`${builder}() is given no size`, 'Give "dimensions" or "extent"');
  const piece = { extent: fullExtent(extent), ...attributes };
  return options.wholeExtent ? { ...piece, wholeExtent: fullExtent(options.wholeExtent) } : piece;
}

/** A grid of evenly spaced points. To blank some of it, add a `vtkGhostType` array. */
export function image(options: ImageOptions): Image {
  return {
    kind: "image",
    ...structure("image", options, ["origin", "spacing", "direction"]),
    origin: perAxis((axis) => options.origin?.[axis] ?? 0),
    spacing: perAxis((axis) => options.spacing?.[axis] ?? 1),
    direction: [...(options.direction ?? IDENTITY)],
  };
}

/** A grid along the axes, with uneven spacing. */
export function rectilinearGrid(options: RectilinearOptions): RectilinearGrid {
  onlyFor("rectilinear");
  const { x, y = [0], z = [0] } = options;
  const coordinates = [borrowArray("x", x), borrowArray("y", y), borrowArray("z", z)] as const;
  const dimensions = options.dimensions ?? coordinates.map((axis) => axis.tuples);
  return {
    kind: "rectilinear",
    ...structure("rectilinearGrid", options, ["x", "y", "z"], dimensions),
    coordinates,
  };
}

/** A grid with an image's cells and a position for every point. */
export function curvilinearGrid(options: CurvilinearOptions): CurvilinearGrid {
  onlyFor("curvilinear");
  return {
    kind: "curvilinear",
    ...structure("curvilinearGrid", options, ["points"]),
    points: borrowPoints(options.points),
  };
}

/** Columns of equal length. */
export function table(columns: ArraysInput, fieldData?: ArraysInput): Table {
  onlyFor("table");
  return { kind: "table", rowData: borrowArrays(columns), fieldData: borrowArrays(fieldData) };
}
