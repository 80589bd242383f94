import { type Association, arraysOf } from "../../../core/data/attributes.ts";
import { leavesOf } from "../../../core/data/composite.ts";
import { cellCount, pointCount } from "../../../core/data/counts.ts";
import type { DataObject } from "../../../core/data/dataset.ts";
import type { Observation } from "../advice/advise.ts";

export interface Footprint extends Required<Observation> {
  readonly points: number;
  readonly rows: number;
}

const ASSOCIATIONS: readonly Association[] = ["POINTS", "CELLS"];

/** For each buffer that a value refers to, the length in bytes of the stretch from each start. */
function viewsIn(value: unknown, found = new Map<ArrayBufferLike, Map<number, number>>()): typeof found {
  if (ArrayBuffer.isView(value)) {
    const views = found.get(value.buffer) ?? new Map<number, number>();
    views.set(value.byteOffset, Math.max(value.byteLength, views.get(value.byteOffset) ?? 0));
    found.set(value.buffer, views);
  } else if (typeof value === "object" && value) {
    for (const member of Object.values(value)) viewsIn(member, found);
  }
  return found;
}

/** Views of one buffer may overlap, as the components of an interleaved array do. */
function bytesCovered(views: ReadonlyMap<number, number>): number {
  let [bytes, end] = [0, 0];
  for (const [start, length] of [...views].sort(([a], [b]) => a - b)) {
    bytes += Math.max(0, start + length - Math.max(start, end));
    end = Math.max(end, start + length);
  }
  return bytes;
}

/** The size of some data, with the bytes that it holds in common with its inputs counted apart. */
export function footprintOf(data: DataObject, inputs: readonly DataObject[] = []): Footprint {
  const borrowed = viewsIn(inputs);
  const size = { points: 0, cells: 0, rows: 0, ownBytes: 0, sharedBytes: 0 };
  for (const [buffer, views] of viewsIn(data))
    size[borrowed.has(buffer) ? "sharedBytes" : "ownBytes"] += bytesCovered(views);
  const leaves = leavesOf(data);
  for (const leaf of leaves) {
    if (leaf.kind === "table") size.rows += leaf.rowData[0]?.tuples ?? 0;
    else [size.points, size.cells] = [size.points + pointCount(leaf), size.cells + cellCount(leaf)];
  }
  const arrays = ASSOCIATIONS.flatMap((association) => {
    const names = new Set(leaves.flatMap((leaf) => arraysOf(leaf, association).map(({ name }) => name)));
    return Array.from(names, (name) => ({ name, association }));
  });
  return { ...size, kinds: [...new Set(leaves.map(({ kind }) => kind))], arrays };
}
