import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteSource } from "../../../core/io/byte-source.ts";
import { TextScanner } from "../../../core/io/text-scanner.ts";

const scan = (text) => new TextScanner(new ByteSource("f", Buffer.from(text)));
const numbers = (text, type = "Float64") =>
  Array.from(scan(text).numbers(type, scan(text).countWords(), '"p"'));

test("a number gets the value that the engine's own parser gives it", () => {
  const word = fc.oneof(
    fc
      .tuple(fc.double({ noNaN: true }), fc.integer({ min: 1, max: 20 }))
      .map(([x, digits]) => x.toPrecision(digits)),
    fc.stringMatching(/^[+-]?[0-9]{1,9}\.?[0-9]{0,9}([eE][+-]?[0-2]?[0-9])?$/),
  );
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), (words) => {
      expect(numbers(words.join(" \r\n\t"))).toEqual(words.map(Number));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("numbers are read as Fortran and other run-time libraries print them", () => {
  expect(numbers("1.0D+00 -2.5d-1 1.5-104 1.5+104 .5 5. 1Q2")).toEqual([
    1, -0.25, 1.5e-104, 1.5e104, 0.5, 5, 100,
  ]);
  expect(numbers("NaN -nan(ind) -1.#IND00 inf -Infinity +Inf 1.#INF")).toEqual([
    ...[Number.NaN, Number.NaN, Number.NaN],
    ...[Infinity, -Infinity, Infinity, Infinity],
  ]);
});

test.each(["0x10", "1,5", "1e", "-", ".", "1.2.3", "1.0+2.0"])("%s is no number", (word) => {
  expect(() => numbers(`1\n${word} 2`)).toThrow(`f:2  Value 2 of 3 in "p" is "${word}", which is no number.`);
});

test("64-bit integers keep every digit", () => {
  expect(numbers("1 9007199254740993 -9223372036854775808 2.0", "Int64")).toEqual([
    1n,
    2n ** 53n + 1n,
    -(2n ** 63n),
    2n,
  ]);
});

test.each([
  ["UInt8", "256"],
  ["Int32", "1.5"],
  ["Int32", "nan"],
  ["UInt64", "-1"],
  ["Int64", "9223372036854775808"],
])("%s refuses %s", (type, word) => {
  expect(() => numbers(`0 ${word} 0`, type)).toThrow(`"${word}", which ${type} cannot hold`);
});

test("no number is cut where one window of the file ends", () => {
  const values = Array.from({ length: 100_000 }, (_, at) => at * 1.25);
  expect(numbers(values.join(" ")).join()).toBe(values.join());
});

test("a count that the text cannot hold is refused", () => {
  expect(() => scan("1 2 3").numbers("Float64", 2 ** 40, '"p"')).toThrow(
    "too short for the 1099511627776 values",
  );
  expect(() => scan("1 2       ").numbers("Float64", 3, '"p"')).toThrow("ends after 2 of the 3 values");
});
