/**
 * Copies all of `source` into `target` from `at` on. Where either is shared, `set` moves a byte at a time unless both
 * lie alike against multiples of eight. `fill` with a pattern as long as its range is a plain `memcpy`.
 * The thread that writes in the background runs it from its text, so it names nothing outside itself.
 */
export function copyBytes(source: Uint8Array, target: Uint8Array, at: number): void {
  if (source.length === 0) return;
  const range = target.subarray(at, at + source.length);
  Buffer.from(range.buffer, range.byteOffset, range.length).fill(source);
}
