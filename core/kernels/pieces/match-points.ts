// Decides which points of different pieces are one point of the whole.
import { dataArray, type Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { pickTuples } from "../arrays/transfer.ts";
import { mergePoints } from "../geometry/merge-points.ts";
import { PairIds } from "../ids/pair-ids.ts";
import { concatenate } from "../meshes/append.ts";

/** The positions of some points, and their global ids if they have any. */
export interface Points {
  readonly xyz: Floats;
  readonly ids?: Floats;
}

export interface Matching extends Memory {
  /** Hears that pieces which hang together have some points in one place that could not be matched. */
  onDoubt?(): void;
}

/** As parts of the greatest coordinate: the rounding of double precision, and with ids, that of single precision. */
export const ROUNDING = 2 ** -44;
export const TOLERANCE_WITH_IDS = 2 ** -20;

export function somePoints({ xyz, ids }: Points, chosen: Int32Array, memory: Memory): Points {
  const pick = (values: Floats, components: number): Floats =>
    floats(pickTuples(dataArray("", values, components), chosen, memory), memory);
  return { xyz: pick(xyz, 3), ids: ids && pick(ids, 1) };
}

/** A number for each point of all lists in turn, which is the same for those that coincide and have one id. */
function classesOf(lists: readonly Points[], scale: number, memory: Memory): Int32Array {
  const join = (parts: readonly Floats[]): Floats =>
    floats(
      concatenate(
        parts.map((values) => dataArray("", values)),
        memory,
      ),
      memory,
    );
  const xyz = join(lists.map((list) => list.xyz));
  const idLists = lists.flatMap(({ ids }) => (ids ? [ids] : []));
  if (idLists.length < lists.length) return mergePoints(xyz, ROUNDING * scale, memory).newIds;

  const ids = join(idLists);
  const onAxis = memory.zeros(Float64Array, xyz.length);
  for (let point = 0; point < ids.length; point++) onAxis[3 * point] = ids[point];
  const byId = mergePoints(onAxis, 0, memory).newIds;
  const byPlace = mergePoints(xyz, TOLERANCE_WITH_IDS * scale, memory).newIds;
  const pairs = new PairIds(memory, ids.length);
  for (let point = 0; point < ids.length; point++) byId[point] = pairs.idOf(byId[point], ~byPlace[point]);
  return byId;
}

/**
 * Numbers the points of all lists in turn, and gives each the first one that it is the same as, or itself. `scale` is
 * the greatest coordinate of the dataset. Where one list has two points that cannot be told apart, as on the two sides
 * of a crack, none of those there is matched.
 */
export function matchPoints(lists: readonly Points[], scale: number, memory: Matching): Int32Array {
  const classes = classesOf(lists, scale, memory);
  const [firsts, lasts] = [0, 1].map(() => memory.empty(Int32Array, classes.length).fill(-1));
  const isAmbiguous = memory.zeros(Uint8Array, classes.length);
  const isShared = memory.zeros(Uint8Array, classes.length);
  let start = 0;
  for (const { xyz } of lists) {
    for (let point = start; point < start + xyz.length / 3; point++) {
      const same = classes[point];
      if (firsts[same] < 0) firsts[same] = point;
      if (firsts[same] < start) isShared[same] = 1;
      if (lasts[same] >= start) isAmbiguous[same] = 1;
      lasts[same] = point;
    }
    start += xyz.length / 3;
  }
  let [clear, doubtful] = [0, 0];
  for (let same = 0; same < classes.length; same++) {
    clear += isShared[same] & ~isAmbiguous[same];
    doubtful += isShared[same] & isAmbiguous[same];
  }
  // Where most are doubtful, the cells have points of their own, and are no neighbours within a piece either.
  if (doubtful > 0 && doubtful < clear) memory.onDoubt?.();
  for (let point = 0; point < classes.length; point++)
    classes[point] = isAmbiguous[classes[point]] ? point : firsts[classes[point]];
  return classes;
}
