// The shortcut for the bounds of many stored points.
import type { Floats } from "../../data/array.ts";
import { widen } from "../../data/bounds.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { inChunks, threadsOf } from "../chunks/in-chunks.ts";
import { type Replacement, replacing } from "../chunks/shortcuts.ts";
import { CHUNK_VALUES, LANES, widenBox } from "./point-box.kernel.ts";

/** Plain points go through a window that stays in the cache. Nothing, if there is no shared memory for one. */
function extremesOfLanes(xyz: Floats, memory: Memory): Floats | undefined {
  const { engine } = memory;
  const found = new (classOf(xyz))(2 * LANES * threadsOf(memory)) as Floats;
  for (let at = 0; at < found.length; at++) found[at] = at % (2 * LANES) < LANES ? Infinity : -Infinity;
  if (engine?.holds(xyz)) {
    inChunks({ widenBox }, { xyz, length: xyz.length, found }, Math.ceil(xyz.length / CHUNK_VALUES), memory);
    return found;
  }
  const window = memory.empty(classOf(xyz), CHUNK_VALUES, true);
  const isReached = engine?.holds(window);
  for (let start = 0; isReached && start < xyz.length; start += CHUNK_VALUES) {
    const part = xyz.subarray(start, start + CHUNK_VALUES);
    window.set(part);
    inChunks({ widenBox }, { xyz: window, length: part.length, found }, 1, memory);
  }
  memory.release(window);
  return isReached ? found : undefined;
}

/** An infinite coordinate must not count, and is left to the general method. */
function widenQuickly(memory: Memory, box: Float64Array, xyz: Floats): Float64Array | undefined {
  const length = xyz.length - (xyz.length % LANES);
  const found = length >= CHUNK_VALUES ? extremesOfLanes(xyz.subarray(0, length), memory) : undefined;
  if (!found || found.some((value, at) => value === (at % (2 * LANES) < LANES ? -Infinity : Infinity)))
    return undefined;
  return widen(widen(box, found), xyz.subarray(length));
}

export const BOUNDS_REPLACEMENT: Replacement = replacing(widen, widenQuickly);
