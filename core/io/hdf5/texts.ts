import { Draft } from "./draft.ts";
import type { Space } from "./space.ts";

const SMALLEST_HEAP_BYTES = 4096;
const HEADER_BYTES = 16;
/** A heap numbers its objects in two bytes. */
const TEXTS_PER_HEAP = 60_000;

/** Stores texts in global heaps, and returns what a dataset holds in their place. */
export function storeTexts(texts: readonly string[], space: Space): Uint8Array {
  const references = new Draft(0);
  for (let first = 0; first < texts.length; first += TEXTS_PER_HEAP) {
    const objects = new Draft(HEADER_BYTES);
    for (const [at, text] of texts.slice(first, first + TEXTS_PER_HEAP).entries()) {
      const length = Buffer.byteLength(text);
      objects.integers(8, at + 1, length).add(text);
      objects.zeros(-length & 7);
      references.integers(4, length).integers(8, space.end);
      references.integers(4, at + 1);
    }
    // Object 0 is the free room.
    const free = Math.max(SMALLEST_HEAP_BYTES - objects.end, HEADER_BYTES);
    objects.integers(8, 0, free).zeros(free - HEADER_BYTES);
    space.append(new Draft(0).add("GCOL").integers(4, 1).integers(8, objects.end).add(objects.bytes).bytes);
  }
  return references.bytes;
}
