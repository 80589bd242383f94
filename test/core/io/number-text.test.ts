import fc from "fast-check";
import { expect, test } from "vitest";
import { textsOf, writeNumbers } from "../../../core/io/number-text.ts";
import { parseNumber } from "../../../core/io/text-scanner.ts";

function written(values, perLine = Infinity) {
  let text = "";
  writeNumbers({ write: (bytes) => (text += Buffer.from(bytes).toString()) }, values, perLine);
  return text;
}

test("a 32-bit float is spelt with no more digits than it needs", () => {
  const text = "0.1 -2.5 100 0.000015 1e-7 0.33333334 16777216 3.4028235e+38 -0 0 nan -inf";
  expect(written(Float32Array.from(text.split(" "), parseNumber))).toBe(text);
});

test("integers keep every digit", () => {
  expect(written(Int32Array.of(-(2 ** 31), 0, 1200, 2 ** 31 - 1))).toBe("-2147483648 0 1200 2147483647");
  expect(written(BigUint64Array.of(2n ** 64n - 1n, 7n))).toBe("18446744073709551615 7");
});

test("lines keep their length through a long array", () => {
  expect(written(new Uint8Array(9000), 3)).toBe(Array(3000).fill("0 0 0").join("\n"));
});

test.each([
  [
    Float32Array,
    fc.oneof(
      fc.float(),
      fc.integer().map((whole) => whole / 3000),
    ),
  ],
  [Float64Array, fc.double()],
])("every float reads back as itself, and is spelt alike in every format (%#)", (Type, number) => {
  fc.assert(
    fc.property(fc.array(number, { minLength: 100, maxLength: 100 }), (numbers) => {
      const values = Type.from(numbers);
      const words = written(values).split(" ");
      expect(Type.from(words, parseNumber)).toEqual(values);
      expect(words).toEqual(Array.from(values.keys(), textsOf(values)));
    }),
    { seed: 9, numRuns: 60 },
  );
});
