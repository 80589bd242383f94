// Sweeps a structured volume on all threads: it counts each layer, and then fills slabs of layers at once.
import type { Memory } from "../../../data/memory.ts";
import { inChunks, prefixSum, threadsOf } from "../../chunks/in-chunks.ts";
import type { Level } from "../signs.ts";
import { type SweptLists, sweptLists } from "../structured.ts";
import { SLOTS } from "../sweep.kernel.ts";
import { countLayer, fillSlab } from "./slabs.kernel.ts";

/** A slab sweeps the layer before it again, and its scratch is as large as six layers of singles. */
const LEAST_LAYERS = 12;
/** A surface is seldom spread evenly, so there are more slabs than threads. */
const SLABS_PER_THREAD = 6;
/** Two threads never write to one line of the cache. */
const APART = 32;

export function sweepLayers(
  memory: Memory,
  { signs, before }: Level,
  sizes: readonly number[],
  table: Int32Array,
): SweptLists | undefined {
  if (!memory.engine?.holds(signs)) return undefined;
  const [nx, ny = 1, nz = 1] = sizes;
  const dimension = sizes.length;
  const counts = new Int32Array(2 * (nz + 1));
  inChunks({ countLayer }, { signs, before, nx, ny, dimension, table, counts }, nz, memory);
  const lists = sweptLists(prefixSum(counts, 2, 0), prefixSum(counts, 2, 1), dimension, memory);
  const [ends, connectivity, sources] = lists;
  // Each layer knows where it starts, so the result does not depend on how the slabs divide them.
  const threads = threadsOf(memory);
  const layers = Math.max(LEAST_LAYERS, Math.ceil(nz / (SLABS_PER_THREAD * threads)));
  const slabs = Math.ceil(nz / layers);
  const stride = SLOTS * nx * ny + APART;
  const ids = memory.empty(Int32Array, stride * Math.min(threads, slabs), true);
  const grid = { signs, before, nx, ny, nz, dimension, table };
  const scratch = { ids, stride, isBySlab: slabs <= threads };
  inChunks(
    { fillSlab },
    { ...grid, ...scratch, layers, starts: counts, ends, connectivity, sources },
    slabs,
    memory,
  );
  memory.release(ids);
  return lists;
}
