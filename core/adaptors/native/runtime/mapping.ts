// Brings the regions of the library's shared memory into this process, with no copy.

import type { Registry } from "../../../coprocessing/registry.ts";
import type { FastFeature, SharedSpace } from "../../../coprocessing/threads.ts";
import type { Place } from "../../../pipeline/free-blocks.ts";

const MEMORY_DESCRIPTOR = 4;
const NO_FILE = -1;
/** A mapping starts on a page, and no system's are larger. */
const LARGEST_PAGE = 65_536;

/** What addon/shared-memory.c offers. No fault of the runtime can reach the simulation's arrays through either kind of mapping. */
export interface SharedMemoryAddon {
  /** Maps a part of a file for reading only. */
  map(descriptor: number, offset: number, size: number): ArrayBuffer;
  /** Empties the buffer and all its views. */
  unmap(buffer: ArrayBuffer): void;
  /** The same, in the place of some bytes. With no file, it puts fresh memory there. */
  mapOver(descriptor: number, offset: number, size: number, bytes: Uint8Array): void;
  /** Ends this process as soon as the other end of the library's pipe closes, whatever it is doing then. */
  endWith(descriptor: number): void;
}

export interface Mapping extends Place {
  /** Called before a view is made of it. */
  renew?(): void;
  unmap(): void;
}

/** Maps the region that has this offset in the library's file. */
export type MapRegion = (offset: number, size: number) => Mapping;

/** In the arena, compiled kernels and all threads read the simulation's arrays in place. */
function mapInArena(
  addon: SharedMemoryAddon,
  arena: SharedSpace,
  offset: number,
  size: number,
): Mapping | undefined {
  const block = arena.allocate(size + LARGEST_PAGE);
  if (!block) return undefined;
  const start = Math.ceil(block.offset / LARGEST_PAGE) * LARGEST_PAGE;
  const bytes = new Uint8Array(block.buffer, start, size);
  let mappedAt = 0;
  return {
    buffer: block.buffer,
    offset: start,
    // Growth makes all of the arena writable, and a page that was written would no longer follow the simulation's.
    renew() {
      if (mappedAt !== arena.size) addon.mapOver(MEMORY_DESCRIPTOR, offset, size, bytes);
      mappedAt = arena.size;
    },
    unmap() {
      addon.mapOver(NO_FILE, 0, size, bytes);
      arena.free(block.buffer);
    },
  };
}

export function regionMapper(addon: SharedMemoryAddon, registry: Registry): MapRegion {
  const fast = registry.available.includes("Fast") ? registry.feature<FastFeature>("Fast", "It") : undefined;
  return (offset, size) => {
    const arena = fast?.arena();
    const inArena = arena && mapInArena(addon, arena, offset, size);
    if (inArena) return inArena;
    const buffer = addon.map(MEMORY_DESCRIPTOR, offset, size);
    return { buffer, offset: 0, unmap: () => addon.unmap(buffer) };
  };
}
