// Follows each point, cell or row of a body from sample to sample. The first rank gathers them all.
import { type DataArray, dataArray, type Floats, valuesFrom } from "../../../data/array.ts";
import { type Association, arraysOf, findArray, mergeArrays } from "../../../data/attributes.ts";
import type { Leaf } from "../../../data/dataset.ts";
import { isEmpty } from "../../../data/empty.ts";
import { DUPLICATE, REFINED_CELL } from "../../../data/ghosts.ts";
import { heap, type Memory } from "../../../data/memory.ts";
import { floats, interleaved } from "../../../data/values.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { pickArrays, pickTuples, withoutGhostMarks } from "../../../kernels/arrays/transfer.ts";
import { cellCenters } from "../../../kernels/elements/centers.ts";
import { mergePoints } from "../../../kernels/geometry/merge-points.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";
import { VALID_MASK } from "../../../kernels/locate/probe.ts";
import { appendArrays } from "../../../kernels/meshes/append.ts";
import { pickPoints } from "../../../kernels/meshes/pick-points.ts";
import type { Context } from "../../../pipeline/context.ts";
import { greatestCoordinate, SAME_PLACE, spatialOrder } from "../grids/spatial-order.ts";
import { blank } from "../ledger/ledger.ts";
import { associationIn, idsWithout } from "./rows.ts";

const COORDINATES = "Point Coordinates";

/** The points, cells or rows that one leaf owns. */
export interface Share {
  readonly count: number;
  readonly arrays: readonly DataArray[];
  /** Where they are. A table has none. */
  readonly xyz?: Floats;
}

/** Which track each gathered row belongs to. The tracks are those of the first sample that had any. */
export interface Roster {
  readonly names: readonly string[];
  /** Where rows have no ids: the row of each track, each track's last position, and the rows that each leaf gave. */
  readonly order?: Int32Array;
  readonly xyz?: Float64Array;
  readonly counts?: readonly number[];
}

export function sharesOf(leaves: readonly Leaf[], wanted: Association, memory: Memory): Share[] {
  return leaves.flatMap((leaf) => {
    const association = associationIn(leaf, wanted);
    const ids = isEmpty(leaf)
      ? new Int32Array()
      : idsWithout(DUPLICATE | REFINED_CELL, leaf, association, memory);
    if (ids.length === 0) return [];
    const arrays = pickArrays(withoutGhostMarks(arraysOf(leaf, association)), ids, memory);
    if (leaf.kind === "table") return { count: ids.length, arrays };
    if (association === "CELLS") return { count: ids.length, arrays, xyz: cellCenters(leaf, ids, memory) };
    const xyz = floats(pickPoints(leaf, ids, memory), memory);
    return { count: ids.length, arrays: mergeArrays(arrays, [dataArray(COORDINATES, xyz, 3)]), xyz };
  });
}

/** The name of each row's track, if an array of ids tells the rows apart. */
function namesOf(arrays: readonly DataArray[], memory: Memory): string[] | undefined {
  for (const [role, prefix] of [
    ["globalIds", "gid="],
    ["pedigreeIds", "id="],
  ] as const) {
    const ids = arrays.find(({ roles, components }) => roles.includes(role) && components === 1);
    if (!ids) continue;
    const names = Array.from(
      interleaved(ids, memory) as ArrayLike<unknown>,
      (id) => `${ids.type === "String" ? "" : prefix}${id}`,
    );
    if (new Set(names).size === names.length) return names;
  }
  return undefined;
}

/** The row at each track's last position, if there is one for each. */
function orderByPlace(last: Float64Array, xyz: Float64Array, memory: Memory): Int32Array | undefined {
  const count = last.length / 3;
  const both = Float64Array.from([...xyz, ...last]);
  const { newIds } = mergePoints(both, SAME_PLACE * greatestCoordinate(both), memory);
  const order = newIds.slice(count);
  const areDistinct = newIds[count - 1] === count - 1;
  return areDistinct && new Set(order).size === count && order.every((row) => row < count)
    ? order
    : undefined;
}

/** Rows without ids keep their order for as long as each leaf gives as many as before. */
function byOrder(
  known: Roster | undefined,
  shares: readonly Share[],
  count: number,
  memory: Memory,
): Roster & { order: Int32Array } {
  const xyz = Float64Array.from(shares.flatMap((share) => [...(share.xyz ?? [])]));
  const counts = shares.map((share) => share.count);
  const hasPlaces = xyz.length === 3 * count;
  let order: Int32Array | undefined;
  if (!known) order = shares.length > 1 && hasPlaces ? spatialOrder(xyz) : everyId(count, heap);
  else if (known.xyz?.length === xyz.length && hasPlaces) order = orderByPlace(known.xyz, xyz, memory);
  if (`${known?.counts}` === `${counts}`) order ??= known?.order;
  if (!order) {
    refuse(
      `The ${count} points, cells or rows of this step cannot be matched with the ${known?.names.length} before`,
      'Give them an array of global ids, sample fixed places with ProbePoints, or turn on "onlyReportSelectionStatistics"',
    );
  }
  const names = known?.names ?? Array.from(order, (_, track) => `id=${track}`);
  const places = hasPlaces
    ? Float64Array.from(floats(pickTuples(dataArray("", xyz, 3), order, memory), memory))
    : undefined;
  return { names, order, xyz: places, counts };
}

function byName(
  known: Roster | undefined,
  names: readonly string[],
  isOfOneLeaf: boolean,
  context: Context,
): Roster & { order: Int32Array } {
  const rows = new Map(names.map((name, row) => [name, row]));
  const tracks =
    known?.names ?? (isOfOneLeaf ? names : names.toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1)));
  const order = Int32Array.from(tracks, (name) => rows.get(name) ?? -1);
  if (order.filter((row) => row >= 0).length < names.length) {
    context.warn(
      "Some points, cells or rows were not there at the first sample, so they get no table.",
      'Begin later with "startStep", or write each step with CSVWriter.',
    );
  }
  return { names: tracks, order };
}

/** One row of a ledger, in which each array holds the tuples of all tracks in turn. A track that is gone is not valid. */
export function rowOfTracks(
  known: Roster | undefined,
  shares: readonly Share[],
  context: Context,
): { roster: Roster; columns: DataArray[] } {
  const count = shares.reduce((sum, share) => sum + share.count, 0);
  const arrays = appendArrays(shares, context);
  const names = count > 0 ? namesOf(arrays, context) : [];
  const { order, ...rest } = names
    ? byName(known, names, shares.length === 1, context)
    : byOrder(known, shares, count, context);
  const mask = findArray(arrays, VALID_MASK);
  const valid = mask && floats(mask, context);
  const isValid = Int8Array.from(order, (row) => Number(row >= 0 && valid?.[row] !== 0));
  const numbers = arrays.filter(({ name, type }) => type !== "String" && name !== VALID_MASK);
  const picked = pickArrays(numbers, order, context);
  for (const array of picked)
    for (const [track, row] of order.entries())
      if (row < 0) blank(array, track * array.components, (track + 1) * array.components);
  const columns = [...picked, dataArray(VALID_MASK, isValid)].map((array) => ({
    ...array,
    ...dataArray(array.name, array.buffers[0], array.buffers[0].length),
  }));
  const roster = count === 0 && known ? known : { ...rest, order: names ? undefined : order };
  return { roster, columns };
}

/** One track's part of such a column, as a view. */
export function trackIn(column: DataArray, track: number, tracks: number): DataArray {
  const components = column.components / tracks;
  return { ...column, components, buffers: [valuesFrom(column.buffers[0], track * components)] };
}
