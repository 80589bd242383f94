import fc from "fast-check";
import { expect, test } from "vitest";
import { createArena } from "../../../core/fast/arena.ts";
import { Fast, releaseSharedArray, sharedArray } from "../../../core/index.ts";
import { singleProcess } from "../../../core/parallel/communicator.ts";

test("blocks never overlap, and once all are free the arena is whole again", () => {
  const arena = createArena();
  const first = arena.allocate(1);
  arena.free(first.buffer);
  const moves = fc.array(fc.oneof(fc.record({ bytes: fc.nat(50_000) }), fc.record({ free: fc.nat() })), {
    maxLength: 60,
    size: "max",
  });
  const holds = fc.property(moves, (moves) => {
    const live = [];
    for (const { bytes, free } of moves) {
      if (bytes !== undefined) live.push({ ...arena.allocate(bytes), bytes });
      else if (live.length > 0) arena.free(live.splice(free % live.length, 1)[0].buffer);
      const sorted = live.toSorted((a, b) => a.offset - b.offset);
      expect(sorted.slice(1).every(({ offset }, at) => offset >= sorted[at].offset + sorted[at].bytes)).toBe(
        true,
      );
    }
    for (const { buffer } of live) arena.free(buffer);
    const large = arena.allocate(10_000_000);
    expect(large.offset).toBe(first.offset);
    arena.free(large.buffer);
  });
  fc.assert(holds, { seed: 1, numRuns: 50 });
  expect(arena.allocate(2 ** 32)).toBeUndefined();
});

test("a shared array starts as zeros, also where another lay", () => {
  const used = sharedArray(Float32Array, 5001).fill(7);
  releaseSharedArray(used);
  const next = sharedArray(Float32Array, 5001);
  expect([next.byteOffset, next.some((value) => value !== 0)]).toEqual([used.byteOffset, false]);
  releaseSharedArray(next);
  expect(() => sharedArray(Float32Array, 1.5)).toThrow("An array cannot have the length 1.5.");
});

test("a result that is kept outside is copied out of shared memory, which is then used again", () => {
  const pool = Fast.pool(1, { communicator: singleProcess, warn() {} });
  const make = (value) => pool.scope(() => ({ values: pool.empty(Int32Array, 10_000, true).fill(value) }));
  const result = make(1);
  pool.hold(result);
  const kept = pool.surrender(result);
  pool.drop(result);
  const next = make(2);
  expect(next.values.buffer).toBe(result.values.buffer);
  expect(kept.values.every((value) => value === 1)).toBe(true);
  pool.hold(next);
  pool.drop(next);
  pool.trim(0);
  expect(pool.memory.engine.holds(next.values)).toBe(false);
});
