import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { nearestName } from "../../../core/diagnostics/suggest.ts";
import { parseJson } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import { scratch } from "../../support/scratch.ts";

test("agrees with JSON.parse on any JSON", () => {
  const agrees = (text) => expect(parseJson(text, "f").value).toEqual(JSON.parse(text));
  fc.assert(
    fc.property(fc.json({ maxDepth: 6 }), (text) => void agrees(text)),
    { seed: 1 },
  );
});

test("a cut-off document gives our own error, with a place", () => {
  const text = '{ "a": [1, true, "x\\n"], /* c */ "b": { "c": null } }';
  for (let length = 0; length < text.length; length++) {
    expect(() => parseJson(text.slice(0, length), "f.json")).toThrow(/^f\.json:1:\d+ {2}/);
  }
});

test("finds the line and column of values and keys", () => {
  const { placeOf } = parseJson('{\r\n  // note\r\n  "a": [1,\r\n   22]\r\n}', "f");
  expect(placeOf(["a", 1])).toEqual({ file: "f", line: 4, column: 4 });
  expect(placeOf(["a"], "key")).toEqual({ file: "f", line: 3, column: 3 });
  expect(placeOf(["a", 7])).toEqual({ file: "f", line: 3, column: 8 });
});

const saved = '{\r\n "é": [1, 2,], // two\r\n}';
test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${saved}`)],
  ["UTF-16 with a mark", Buffer.from(`\ufeff${saved}`, "utf16le")],
  ["UTF-16 without one", Buffer.from(saved, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${saved}`, "utf16le").swap16()],
])("%s, comments and trailing commas read like the clean file", (_, bytes) => {
  expect(readJsonFile(join(scratch({ f: bytes }), "f")).value).toEqual({ é: [1, 2] });
});

test.each([
  [Buffer.from(saved, "latin1"), /:2:3 {2}This is not UTF-8/],
  ['{"a": 1, "a": 2}', /:1:10 {2}"a" is given twice/],
  ['{"a": "C:\\data"}', /:1:7 .*lone backslash/],
  ["[".repeat(100_000), /nested more than 64 deep/],
  [" ".repeat(4_000_001), /larger than the limit of 4 MB/],
])("refuses bad file %#", (content, message) => {
  expect(() => readJsonFile(join(scratch({ f: content }), "f"))).toThrow(message);
});

test("a key named __proto__ is an ordinary key", () => {
  expect(Object.keys(parseJson('{"__proto__": {"a": 1}}', "f").value)).toEqual(["__proto__"]);
});

test("suggests only names that are close", () => {
  const names = ["Contour", "Slice", "XMLWriter"];
  const suggestions = ["Contur", "slcie", "Writer", "Glyph"].map((name) => nearestName(name, names));
  expect(suggestions).toEqual(["Contour", "Slice", "XMLWriter", undefined]);
});
