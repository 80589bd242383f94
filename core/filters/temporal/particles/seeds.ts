// The points at which particles are released, numbered alike however they are spread over blocks and ranks.

import { dataArray } from "../../../data/array.ts";
import { leavesOf } from "../../../data/composite.ts";
import { pointCount } from "../../../data/counts.ts";
import type { DataObject, Dataset } from "../../../data/dataset.ts";
import { ghostsOf, UNOWNED_POINT } from "../../../data/ghosts.ts";
import { floats } from "../../../data/values.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { pickTuples } from "../../../kernels/arrays/transfer.ts";
import { mergePoints } from "../../../kernels/geometry/merge-points.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";
import { concatenate } from "../../../kernels/meshes/append.ts";
import { pickPoints } from "../../../kernels/meshes/pick-points.ts";
import { joinEverywhere } from "../../../parallel/combine.ts";
import type { Context } from "../../../pipeline/context.ts";
import { inputsFirst } from "../../../pipeline/demand.ts";
import { greatestCoordinate, SAME_PLACE, spatialOrder } from "../grids/spatial-order.ts";

/** Every rank gets all seeds. */
const MOST_SEEDS = 5_000_000;

/** The order of points that come from the simulation depends on how it divides its grid. */
function comesFromSimulation({ node }: Context): boolean {
  return [...inputsFirst(node?.inputs.seedSource ?? [])].some((source) => typeof source === "string");
}

/** The x, y and z of each seed, on every rank. Points that coincide are one seed. Collective. */
export function seedsOf(source: DataObject, context: Context): Float64Array {
  const leaves = leavesOf(source) as Dataset[];
  const [count] = context.communicator.allReduce(
    [leaves.reduce((sum, leaf) => sum + pointCount(leaf), 0)],
    "sum",
  );
  if (count > MOST_SEEDS)
    refuse(`"seedSource" has ${count} points, and the limit is ${MOST_SEEDS}`, "Put MaskPoints before it");
  const own = leaves.map((leaf) => {
    const ghosts = ghostsOf(leaf, "POINTS", context);
    const owned = everyId(pointCount(leaf), context).filter(
      (point) => !(ghosts && ghosts[point] & UNOWNED_POINT),
    );
    return pickPoints(leaf, owned, context);
  });
  const none = dataArray("Points", new Float64Array(), 3);
  const all = concatenate(
    [
      none,
      ...joinEverywhere(
        own.filter(({ tuples }) => tuples > 0),
        context,
      ),
    ],
    context,
  );
  const xyz = floats(all, context);
  const { pointIds } = mergePoints(xyz, SAME_PLACE * greatestCoordinate(xyz), context);
  const distinct = pickTuples(all, pointIds, context);
  const ordered = comesFromSimulation(context)
    ? pickTuples(distinct, spatialOrder(floats(distinct, context)), context)
    : distinct;
  return Float64Array.from(floats(ordered, context));
}
