import fc from "fast-check";
import { expect, test } from "vitest";
import { markAtLeast } from "../../../../core/kernels/simd/compare.ts";

const AWKWARD = [
  0,
  -0,
  0.1,
  Math.fround(0.1),
  -0.1,
  1e-50,
  -1e-50,
  1e39,
  -1e39,
  Infinity,
  -Infinity,
  Number.NaN,
];
const number = fc.oneof(fc.constantFrom(...AWKWARD), fc.double(), fc.float());

test.each([Float32Array, Float64Array])("each bit says what >= says of a value in a %o", (Type) => {
  const check = (palette, level, length, offset) => {
    const choices = [...palette, level, Math.fround(level)];
    const all = Type.from(
      { length: offset + length },
      (_, at) => choices[(at * at + (at >> 3)) % choices.length],
    );
    const values = all.subarray(offset);
    const words = new Int32Array((length >> 5) + 2);
    markAtLeast(values, level, words);
    const wrong = values.findIndex((value, at) => ((words[at >> 5] >>> at) & 1) !== Number(value >= level));
    expect(wrong).toBe(-1);
    expect(words[length >> 5] >>> length).toBe(0);
  };
  const lengths = fc.constantFrom(0, 33, 8191, 8192, 16_400);
  fc.assert(fc.property(fc.array(number), number, lengths, fc.nat(3), check), { seed: 1, numRuns: 150 });
});
