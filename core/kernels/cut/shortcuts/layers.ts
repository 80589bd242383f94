// Sweeps a structured volume on all threads: it lists the crossed cells of each layer, and then fills slabs of layers at once.
import type { Memory } from "../../../data/memory.ts";
import { inChunks, prefixSum, threadsOf } from "../../chunks/in-chunks.ts";
import type { Level } from "../signs.ts";
import { type SweptLists, sweptLists } from "../structured.ts";
import { SLOTS } from "../sweep.kernel.ts";
import { fillSlab, listLayer } from "./slabs.kernel.ts";

/** A layer is listed if at most this share of its cells is crossed. The lists then take a quarter of a field of singles. */
const LISTED_SHARE = 1 / 8;
/** An entry has 24 bits for a place. */
const MOST_PLACES = 2 ** 24;
/** A slab numbers the layer before it again, so a thin one would waste much. */
const LEAST_LAYERS = 8;
/** The ids of one slab at work take another quarter of this many layers. */
const SCRATCH_LAYERS = 4 * SLOTS;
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
  const room = dimension === 3 && nx * ny <= MOST_PLACES ? Math.floor(LISTED_SHARE * nx * ny) : 0;
  const grid = {
    signs,
    before,
    nx,
    ny,
    nz,
    dimension,
    table,
    room,
    lists: memory.empty(Int32Array, 2 * room * nz, true),
  };
  const counts = new Int32Array(3 * (nz + 1));
  inChunks({ listLayer }, { ...grid, counts }, nz, memory);
  const lists = sweptLists(prefixSum(counts, 3, 0), prefixSum(counts, 3, 1), dimension, memory);
  const [ends, connectivity, sources] = lists;
  // Each layer knows where it starts, so the result does not depend on how the slabs divide them.
  const threads = threadsOf(memory);
  const layers = Math.max(
    threads * SCRATCH_LAYERS > nz ? SCRATCH_LAYERS : LEAST_LAYERS,
    Math.ceil(nz / (SLABS_PER_THREAD * threads)),
  );
  const slabs = Math.ceil(nz / layers);
  const stride = SLOTS * nx * ny + APART;
  const ids = memory.empty(Int32Array, stride * Math.min(threads, slabs), true);
  const scratch = { ids, stride, isBySlab: slabs <= threads };
  inChunks(
    { fillSlab },
    { ...grid, ...scratch, layers, starts: counts, ends, connectivity, sources },
    slabs,
    memory,
  );
  memory.release(ids);
  memory.release(grid.lists);
  return lists;
}
