// Arrays of indices, and the Blueprint's one-to-many relations: `sizes` and `offsets` into a longer array.
import type { Numbers } from "../../../data/array.ts";
import type { CellArray } from "../../../data/dataset.ts";
import type { ConduitNode } from "./node.ts";

const MAX_INDICES = 2 ** 31;

/** Reading 64 bits as two words, the low one first, makes no BigInt. An index that does not fit becomes -1. */
function narrow(words: Int32Array): Int32Array {
  const indices = new Int32Array(words.length / 2);
  for (let at = 0; at < indices.length; at++) indices[at] = words[2 * at + 1] === 0 ? words[2 * at] : -1;
  return indices;
}

function convert(values: Numbers): Int32Array {
  const indices = Int32Array.from(values);
  for (let at = 0; at < indices.length; at++) if (indices[at] !== values[at]) indices[at] = -1;
  return indices;
}

function firstStray(indices: Int32Array, limit: number): number {
  for (let at = 0; at < indices.length; at++) if (indices[at] >>> 0 >= limit) return at;
  return -1;
}

/** A leaf's values, each of which must lie from 0 to before `limit`. `things` are what there are `limit` of. */
export function readIndices(node: ConduitNode, limit = MAX_INDICES, things?: string): Int32Array {
  if (node.children.length > 0) node.refuse("has components", "Give one array of integers");
  const { type, buffers } = node.array(node.name);
  const values = buffers[0] as Numbers;
  const words = (): Int32Array => new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  const indices = type.endsWith("Int64")
    ? narrow(words())
    : type.endsWith("Int32")
      ? words()
      : convert(values);
  const at = firstStray(indices, limit);
  if (at < 0) return indices;
  node.refuse(
    `holds ${values[at]} at ${at}${things ? `, but there are ${limit} ${things}` : ""}`,
    things ? `Count the ${things} of each domain from 0` : "Give whole numbers from 0 to below 2^31",
  );
}

export function checkLength(node: ConduitNode, count: number, thing: string): void {
  if (node.tuples === count) return;
  node.refuse(`has ${node.tuples} values, not ${count}`, `Give one for each ${thing}`);
}

/** Where the members of each item start in a longer array, and how many they are. */
export interface Runs {
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
}

/** `implied` are the sizes, or the one size of all, where the relation gives none. Without both, each run reaches the next. */
export function readRuns(relation: ConduitNode, total: number, implied: Int32Array | number = 0): Runs {
  const [givenSizes, givenStarts] = [relation.child("sizes"), relation.child("offsets")];
  let starts = givenStarts && readIndices(givenStarts);
  let sizes = givenSizes ? readIndices(givenSizes) : implied;
  if (typeof sizes === "number") {
    const size = sizes;
    const all = starts ?? readIndices(relation.get("sizes"));
    const count = all.at(-1) === total ? all.length - 1 : all.length;
    sizes = all.subarray(0, count).map((start, at) => size || (all[at + 1] ?? total) - start);
  }
  if (givenStarts && starts) {
    // Codes that keep VTK's offsets give one more, for the end.
    if (starts.length !== sizes.length + 1) checkLength(givenStarts, sizes.length, "size");
  } else {
    starts = new Int32Array(sizes.length);
    for (let at = 1; at < starts.length; at++) starts[at] = Math.min(total, starts[at - 1] + sizes[at - 1]);
  }
  for (let at = 0; at < sizes.length; at++) {
    if (sizes[at] >= 0 && starts[at] + sizes[at] <= total) continue;
    (givenStarts ?? givenSizes ?? relation).refuse(
      `takes item ${at} from ${starts[at]} to ${starts[at] + sizes[at]}, but there are ${total} values`,
      'Check "sizes" and "offsets"',
    );
  }
  return { starts, sizes };
}

/** The runs one after another. Values that already lie so are not copied. */
export function packRuns({ starts, sizes }: Runs, values: Int32Array): CellArray {
  const offsets = new Int32Array(sizes.length + 1);
  let isPacked = true;
  for (let at = 0; at < sizes.length; at++) {
    isPacked &&= starts[at] === offsets[at];
    offsets[at + 1] = offsets[at] + sizes[at];
  }
  const total = offsets[sizes.length];
  if (isPacked) return { offsets, connectivity: values.subarray(0, total) };
  const connectivity = new Int32Array(total);
  for (let at = 0; at < sizes.length; at++) {
    for (let member = 0; member < sizes[at]; member++)
      connectivity[offsets[at] + member] = values[starts[at] + member];
  }
  return { offsets, connectivity };
}
