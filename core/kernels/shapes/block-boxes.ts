// The bounding box of each block.

import { widen } from "../../data/bounds.ts";
import { perAxis } from "../../data/counts.ts";
import type { Bounds, DataObject, PolyData, Vector3 } from "../../data/dataset.ts";
import { ghostsOf } from "../../data/ghosts.ts";
import { ownedBounds } from "../../data/owned-bounds.ts";
import type { Context } from "../../pipeline/context.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { Sketch } from "./sketch.ts";

/** The pieces of a multipiece are one block. */
function blocksOf(data: DataObject | null): (DataObject | null)[] {
  const isTree = data?.kind === "multiblock" || data?.kind === "amr";
  return isTree ? data.blocks.flatMap((block) => blocksOf(block.data)) : [data];
}

/** Stored points that stay as they are get scanned once. Ghost marks may change all the same. */
function boundsOfBlock(block: DataObject, context: Context): Bounds {
  const scan = (): Bounds => ownedBounds(block, context, shortcutFor(widen, context));
  return "points" in block && !ghostsOf(block, "CELLS", context)
    ? context.derive(block, "bounds", scan)
    : scan();
}

/**
 * On the first rank, the eight corners of each block that has points on any rank; on the others, nothing. Bit `axis`
 * of a corner's number says whether it is on the far side along that axis. Collective.
 */
export function blockCorners(data: DataObject, context: Context): Vector3[][] {
  const { communicator } = context;
  const here = blocksOf(data).flatMap((block) =>
    block
      ? boundsOfBlock(block, context).map((value, side) => (side % 2 ? -value : value))
      : new Array(6).fill(Infinity),
  );
  const least = communicator.allReduce(here, "min");
  const boxes: Vector3[][] = [];
  for (let at = 0; communicator.rank === 0 && at < least.length; at += 6) {
    if (least[at] === Infinity) continue;
    const position = (corner: number, axis: number): number =>
      corner & (1 << axis) ? -least[at + 2 * axis + 1] : least[at + 2 * axis];
    boxes.push(Array.from({ length: 8 }, (_, corner) => perAxis((axis) => position(corner, axis))));
  }
  return boxes;
}

/** On the first rank, the twelve edges of each box. Collective. */
export function blockOutlines(data: DataObject, context: Context): PolyData {
  const boxes = blockCorners(data, context);
  const sketch = new Sketch(8 * boxes.length, context);
  for (const corners of boxes) {
    const ids = corners.map((corner) => sketch.point(corner));
    for (const across of [1, 2, 4]) {
      for (const [corner, id] of ids.entries())
        if (!(corner & across)) sketch.cell("lines", [id, id + across]);
    }
  }
  return sketch.finish();
}
