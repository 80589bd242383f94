// Cuts a structured grid down to some of its planes, also when the grid is in pieces on many ranks.

import { type DataArray, dataArray } from "../../data/array.ts";
import { cellDimensions, perAxis, pointDimensions } from "../../data/counts.ts";
import type { Extent, Image, RectilinearGrid, StructuredGrid, Vector3 } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import { neighboursWithin } from "../../parallel/neighbours.ts";
import { pack, unpack } from "../../parallel/pack.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { pickArrays, pickRuns } from "../arrays/transfer.ts";
import { appendArrays } from "./append.ts";

/** Points travel with the point arrays, under a name that none of them can have. */
const POINTS = "\0";

/** What is kept along one axis of the whole grid. */
export interface Planes {
  /** The input's index of each plane of points, in rising order. */
  readonly points: readonly number[];
  /** The input's index of each layer of cells: that just after a plane, where there is one. */
  readonly cells: readonly number[];
  /** The output's index of the first plane. */
  readonly first: number;
  /** How far apart the planes are. The last may be nearer. */
  readonly step: number;
}

type Kind = "points" | "cells";

/** Along each axis, the places in `Planes` that a piece puts out. */
type Share = readonly { readonly start: number; readonly cells: number; readonly points: number }[];

/** A piece puts out the cells whose first input cell it holds, whether or not it holds their far points. */
function shareOf(planes: readonly Planes[], extent: Extent): Share {
  const counts = cellDimensions(extent);
  const share = planes.map(({ points, cells }, axis) => {
    const isHeld = (cell: number): boolean =>
      cell >= extent[2 * axis] && cell < extent[2 * axis] + counts[axis];
    const held = cells.filter(isHeld).length;
    return { start: cells.findIndex(isHeld), cells: held, points: held + points.length - cells.length };
  });
  return share.every(({ cells }) => cells > 0) ? share : share.map(() => ({ start: 0, cells: 0, points: 0 }));
}

/** A piece's id of each point or cell of a share, or -1 where the piece lacks it. */
function idsIn(extent: Extent, planes: readonly Planes[], share: Share, kind: Kind, memory: Memory) {
  const counts = kind === "points" ? pointDimensions(extent) : cellDimensions(extent);
  const [is, js, ks] = share.map(({ start, [kind]: count }, axis) =>
    Int32Array.from(planes[axis][kind].slice(start, start + count), (index) =>
      index - extent[2 * axis] < counts[axis] ? index - extent[2 * axis] : -1,
    ),
  );
  const ids = memory.empty(Int32Array, is.length * js.length * ks.length);
  let at = 0;
  for (const k of ks) {
    for (const j of js) {
      const row = counts[0] * (j + counts[1] * k);
      for (let i = 0; i < is.length; i++) ids[at++] = (is[i] | j | k) < 0 ? -1 : row + is[i];
    }
  }
  return ids;
}

/** Arrays on the points or cells of a piece's share. What the piece lacks is zero. */
function pickShare(
  arrays: readonly DataArray[],
  extent: Extent,
  planes: readonly Planes[],
  kind: Kind,
  memory: Memory,
): DataArray[] {
  if (arrays.length === 0) return [];
  const share = shareOf(planes, extent);
  if (planes[0].step === 1) {
    const starts = idsIn(extent, planes, share.with(0, { ...share[0], [kind]: 1 }), kind, memory);
    if (!starts.includes(-1)) return arrays.map((array) => pickRuns(array, starts, share[0][kind], memory));
  }
  return pickArrays(arrays, idsIn(extent, planes, share, kind, memory), memory);
}

interface Delivery {
  /** Where each tuple goes among the receiver's points. */
  readonly places: Int32Array;
  readonly arrays: readonly DataArray[];
}

/** The points of another piece's share that it lacks and this one has. */
function deliveryTo(
  other: Extent,
  own: Extent,
  planes: readonly Planes[],
  arrays: DataArray[],
  memory: Memory,
) {
  const share = shareOf(planes, other);
  const overlaps = share.every(({ start, points }, axis) =>
    planes[axis].points
      .slice(start, start + points)
      .some((at) => at >= own[2 * axis] && at <= own[2 * axis + 1]),
  );
  if (!overlaps) return undefined;
  const [theirs, ours] = [other, own].map((extent) => idsIn(extent, planes, share, "points", memory));
  const places: number[] = [];
  for (let place = 0; place < ours.length; place++)
    if (theirs[place] < 0 && ours[place] >= 0) places.push(place);
  const picked = pickArrays(
    arrays,
    Int32Array.from(places, (place) => ours[place]),
    memory,
  );
  for (const { name, buffers } of picked) {
    if (name === GHOST_ARRAY) for (const at of places.keys()) (buffers[0] as Uint8Array)[at] |= DUPLICATE;
  }
  return places.length > 0 ? { places: Int32Array.from(places), arrays: picked } : undefined;
}

/** Arrays on a share's points. A cell that reaches past its piece gets its far points from other ranks. */
function sharedPointArrays(arrays: DataArray[], extent: Extent, planes: readonly Planes[], ranks: Ranks) {
  const own = pickShare(arrays, extent, planes, "points", ranks);
  if (ranks.communicator.size === 1 || planes.every(({ step }) => step === 1)) return own;
  const ids = idsIn(extent, planes, shareOf(planes, extent), "points", ranks);
  const outgoing = new Map<number, Uint8Array>();
  // A sampled cell reaches no further past its piece than a step.
  const reach = Math.max(...planes.map(({ step }) => step));
  for (const { rank, box } of neighboursWithin([{ group: 0, box: extent }], reach, ranks)[0]) {
    const delivery = deliveryTo(box, extent, planes, arrays, ranks);
    if (delivery) outgoing.set(rank, pack(delivery, ranks));
  }
  const received = Array.from(ranks.communicator.exchange(outgoing).values(), (bytes) =>
    unpack<Delivery>(bytes),
  );
  if (!ids.includes(-1)) return own;
  for (let place = 0; place < ids.length; place++) if (ids[place] >= 0) ids[place] = place;
  let next = ids.length;
  for (const { places } of received) for (const place of places) ids[place] = next++;
  if (ids.includes(-1)) {
    throw new CatalyzeError("A sampled cell ends at a point that no rank holds.", {
      remedy: "Give pieces that fill the whole extent, or keep the sample rates at 1.",
    });
  }
  const rows = received.map(({ arrays, places }) => ({ arrays, count: places.length }));
  return pickArrays(appendArrays([{ arrays: own, count: ids.length }, ...rows], ranks), ids, ranks);
}

/** The coordinates of a share's planes. Each rank tells those that it knows. */
function sharedCoordinates(grid: RectilinearGrid, planes: readonly Planes[], share: Share, ranks: Ranks) {
  const [x, y, z] = share.map(({ start, points }, axis) => {
    const values = floats(grid.coordinates[axis], ranks);
    const known = planes[axis].points.map((index) => values[index - grid.extent[2 * axis]] ?? -Infinity);
    return dataArray(
      grid.coordinates[axis].name,
      ranks.communicator.allReduce(known, "max").slice(start, start + points),
    );
  });
  return [x, y, z] as const;
}

function sampledPlacement(image: Image, planes: readonly Planes[]): Pick<Image, "origin" | "spacing"> {
  const spacing = perAxis((axis) => image.spacing[axis] * planes[axis].step);
  const shift = planes.map(
    ({ points, first }, axis) => (points[0] ?? 0) * image.spacing[axis] - first * spacing[axis],
  );
  const origin = perAxis((row) =>
    shift.reduce((sum, along, axis) => sum + image.direction[3 * row + axis] * along, image.origin[row]),
  );
  return { origin, spacing };
}

/** Collective. `planes` must be the same on every rank, and for an image evenly spaced. */
export function subgrid(grid: StructuredGrid, planes: readonly Planes[], ranks: Ranks): StructuredGrid {
  const share = shareOf(planes, grid.extent);
  const extentOf = (range: (axis: number) => [start: number, count: number]): Extent =>
    planes.flatMap(({ first }, axis) => {
      const [start, count] = range(axis);
      return [first + start, first + start + count - 1];
    }) as unknown as Extent;
  const onPoints =
    grid.kind === "curvilinear" ? [{ ...grid.points, name: POINTS }, ...grid.pointData] : [...grid.pointData];
  const pointData = sharedPointArrays(onPoints, grid.extent, planes, ranks);
  const sampled = {
    extent: extentOf((axis) => [share[axis].start, share[axis].points]),
    wholeExtent: extentOf((axis) => [0, planes[axis].points.length]),
    pointData,
    cellData: pickShare(grid.cellData, grid.extent, planes, "cells", ranks),
  };
  if (grid.kind === "image") return { ...grid, ...sampled, ...sampledPlacement(grid, planes) };
  if (grid.kind === "rectilinear") {
    return { ...grid, ...sampled, coordinates: sharedCoordinates(grid, planes, share, ranks) };
  }
  return {
    ...grid,
    ...sampled,
    points: { ...pointData[0], name: grid.points.name },
    pointData: pointData.slice(1),
  };
}

/** The part of a piece within `extent`, which has as many dimensions as the piece or no points. */
export function cropGrid(grid: StructuredGrid, extent: Extent, memory: Memory): StructuredGrid {
  if (`${extent}` === `${grid.extent}`) return grid;
  const [points, cells] = [pointDimensions(extent), cellDimensions(extent)];
  const planes = [0, 1, 2].map((axis): Planes => {
    const first = extent[2 * axis];
    const indices = (counts: Vector3): number[] =>
      Array.from({ length: counts[axis] }, (_, at) => first + at);
    return { points: indices(points), cells: indices(cells), first, step: 1 };
  });
  const part = subgrid(grid, planes, { ...memory, communicator: singleProcess });
  return { ...part, wholeExtent: grid.wholeExtent };
}
