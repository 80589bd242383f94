// Chooses about a given number of sites from all blocks and ranks together. Each function is collective.

import { perAxis } from "../../data/counts.ts";
import type { Bounds, Dataset } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { outerFaces } from "../../kernels/boundary/outer-faces.ts";
import { cornerCells } from "../../kernels/boundary/quadratic-faces.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { dimensionOf } from "../../kernels/elements/element.ts";
import { cellSizes } from "../../kernels/elements/sizes.ts";
import type { Random } from "../../kernels/math/random.ts";
import { pickPoints } from "../../kernels/meshes/pick-points.ts";
import { sumsOver } from "../../parallel/combine.ts";
import type { Context } from "../../pipeline/context.ts";
import { searchSites } from "./nearest-site.ts";
import type { Sites } from "./sites.ts";

export interface Sampling {
  readonly count: number;
  readonly random: Random;
}

const inOrder = (ids: ReadonlySet<number>): Int32Array => Int32Array.from(ids).sort();

/**
 * Scatters positions through `bounds`, and takes the site nearest to each if it is within half their mean spacing.
 * The positions are ParaView's, and the sites do not depend on how the data is divided.
 */
export function sampleBounds(
  parts: readonly Sites[],
  bounds: Bounds,
  { count, random }: Sampling,
  context: Context,
): Int32Array[] {
  const lengths = perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
  const radius = Math.hypot(...lengths) / count ** (lengths.includes(0) ? 1 / 2 : 1 / 3) / 2;
  const positions = Array.from({ length: count }, () =>
    perAxis((axis) => bounds[2 * axis] + lengths[axis] * random()),
  );
  const distances = new Float64Array(count).fill(Infinity);
  const [owners, sites] = [new Int32Array(count), new Int32Array(count)];
  for (const [part, candidates] of parts.entries()) {
    const search = searchSites(candidates, radius, context);
    for (let sample = 0; sample < count; sample++) {
      const found = search(positions[sample]);
      if (!found || found.squaredDistance >= distances[sample]) continue;
      [distances[sample], owners[sample], sites[sample]] = [found.squaredDistance, part, found.site];
    }
  }
  const { communicator, rank } = context;
  const least = communicator.allReduce(distances, "min");
  const claims = distances.map((distance, sample) =>
    distance < Infinity && distance === least[sample] ? rank : Infinity,
  );
  const chosen = parts.map(() => new Set<number>());
  for (const [sample, winner] of communicator.allReduce(claims, "min").entries()) {
    if (winner === rank) chosen[owners[sample]].add(sites[sample]);
  }
  return chosen.map(inOrder);
}

/** Cells to choose from. They may be the faces of the dataset that the sites belong to. */
interface Region {
  readonly cursor: CellCursor;
  /** For each cell, its size and that of all before it. */
  readonly sums: Float64Array;
  readonly pointIds?: Int32Array;
  readonly cellIds?: Int32Array;
}

function measured(mesh: Dataset, dimension: number, memory: Memory): Region {
  const cursor = new CellCursor(mesh);
  const ghosts = ghostsOf(mesh, "CELLS", memory);
  const sums = cellSizes(mesh, memory);
  for (let cell = 0, sum = 0; cell < sums.length; cell++) {
    const counts =
      dimensionOf(cursor.moveTo(cell).type) === dimension && !(ghosts && ghosts[cell] & UNOWNED_CELL);
    if (counts) sum += sums[cell] || 0;
    sums[cell] = sum;
  }
  return { cursor, sums };
}

function regionOf(data: Dataset, dimension: number, memory: Memory): Region {
  if (dimension === 3 || data.kind === "polydata") return measured(data, dimension, memory);
  // A quadratic face lists its corners first and then its other points, which is no polygon.
  const corners = data.kind === "unstructured" ? cornerCells(data, memory) : data;
  const { pointIds, cellIds, ...cells } = outerFaces(corners, memory, UNOWNED_CELL);
  const surface = { ...EMPTY_POLYDATA, ...cells, points: pickPoints(data, pointIds, memory) };
  return { ...measured(surface, dimension, memory), pointIds, cellIds };
}

/**
 * Takes cells with chances in proportion to their volumes, or outer faces to their areas, and a site of each. One
 * sample falls in each of `count` equal shares of the whole, which spreads them more evenly than chance would.
 */
export function sampleCells(
  parts: readonly Sites[],
  dimension: 2 | 3,
  { count, random }: Sampling,
  context: Context,
): Int32Array[] {
  const regions = parts.map(({ data }) => regionOf(data, dimension, context));
  const sizes = sumsOver(
    regions.reduce((size, { sums }) => size + (sums.at(-1) ?? 0), 0),
    context,
  );
  const share = sizes.total / count;
  if (share === 0) {
    context.warn(
      `There is no ${dimension === 3 ? "volume" : "surface"} to sample.`,
      'Choose another "glyphMode".',
    );
  }
  const targets = Array.from({ length: count }, (_, sample) => (sample + random()) * share);
  let { before } = sizes;
  let sample = targets.filter((target) => target < before).length;
  return regions.map(({ cursor, sums, pointIds, cellIds }, part) => {
    const { onCells, isOwned } = parts[part];
    const chosen = new Set<number>();
    for (let cell = 0; cell < sums.length; cell++) {
      for (; sample < count && targets[sample] < before + sums[cell]; sample++) {
        const point = cursor.moveTo(cell).point(Math.floor(random() * cursor.size));
        const site = onCells ? (cellIds?.[cell] ?? cell) : (pointIds?.[point] ?? point);
        if (isOwned(site)) chosen.add(site);
      }
    }
    before += sums.at(-1) ?? 0;
    return inOrder(chosen);
  });
}
