import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { bytesOf } from "../../../../core/data/memory.ts";
import { valuesOf } from "../../../support/run.ts";
import { asciiArray, readText, rowImage } from "../../../support/xml-files.ts";

const VALUES = [1.5, -2, 3, 4];
const DATA = bytesOf(Float32Array.from(VALUES));
const ZLIB = 'compressor="vtkZLibDataCompressor"';
const sizes = (...list) => bytesOf(Uint32Array.from(list));
const base64 = (...parts) => Buffer.concat(parts).toString("base64");
const binary = (text, type = "Float32") =>
  `<DataArray type="${type}" Name="p" format="binary">${text}</DataArray>`;
const valuesIn = (file) => valuesOf(readText(file), "p");

function appended(encoding, bytes, rootAttributes = "") {
  const array = '<DataArray type="Float32" Name="p" format="appended" offset="   0  "/>';
  const head = rowImage(4, array, rootAttributes).replace(
    "</VTKFile>\n",
    `<AppendedData encoding="${encoding}">\n  _`,
  );
  return Buffer.concat(
    [head, bytes, " \n\n </AppendedData>\n</VTKFile>\n\n"].map((part) => Buffer.from(part)),
  );
}

const halves = [deflateSync(DATA.subarray(0, 8)), deflateSync(DATA.subarray(8))];
const blockHeader = (last) => sizes(2, 8, last, ...halves.map((half) => half.length));
const KEY = '<InformationKey name="RANGE" location="a>b"><Value index="0">7</Value></InformationKey>';

test.each(
  Object.entries({
    "single quotes, any order, no components": rowImage(
      4,
      "<DataArray format = 'ascii' Name='p' type='Float32' >1.5 -2 3 4</DataArray >",
    ),
    "spaces around numbers": rowImage(4, asciiArray("p", "1.5 -2 3 4", "Float32", "  1 ")).replace(
      '"0 3',
      '"   0   3',
    ),
    "a key before the values": rowImage(4, asciiArray("p", `\n${KEY}\n1.5 -2 3 4`)),
    "a key after base64": rowImage(4, binary(`${base64(sizes(16), DATA)}\n${KEY}\n`)),
    "comments and CDATA": rowImage(4, `<!-- <a> -->${asciiArray("p", "1.5 -2 <!-- 9 --> <![CDATA[3 4]]>")}`),
    "header and data together": rowImage(4, binary(base64(sizes(16), DATA))),
    "a header that overstates the size": rowImage(4, binary(base64(sizes(24), DATA))),
    "header and data apart": rowImage(4, binary(base64(sizes(16)) + base64(DATA))),
    "line breaks in base64": rowImage(
      4,
      binary((base64(sizes(16)) + base64(DATA)).replace(/.{7}/g, "$&\r\n  ")),
    ),
    "a full last block, stated as 0": rowImage(4, binary(base64(blockHeader(0)) + base64(...halves)), ZLIB),
    "a full last block, stated as such": rowImage(4, binary(base64(blockHeader(8), ...halves)), ZLIB),
    "white space after raw data": appended("raw", Buffer.concat([sizes(16), DATA])),
    "appended base64": appended("base64", base64(blockHeader(0)) + base64(...halves), ZLIB),
    "big-endian, with a wide header": appended(
      "raw",
      Buffer.concat([Buffer.from(sizes(16, 0)).reverse(), Buffer.from(DATA).swap32()]),
      'byte_order="BigEndian" header_type="UInt64"',
    ),
    "a byte-order mark and CRLF": `\ufeff${rowImage(4, asciiArray("p", "1.5\n-2 3 4")).replaceAll("\n", "\r\n")}`,
    "UTF-16": Buffer.from(`\ufeff${rowImage(4, asciiArray("p", "1.5 -2 3 4"))}`, "utf16le"),
  }),
)("%s", (_, file) => {
  expect(valuesIn(file)).toEqual(VALUES);
});

test("line breaks in base64 that is longer than a window of the file", () => {
  const values = new Float32Array(100_000).map((_, at) => at);
  const text = base64(sizes(values.byteLength), bytesOf(values)).replace(/.{75}/g, "$&\n");
  expect(valuesIn(rowImage(values.length, binary(text))).join()).toBe(values.join());
});

test.each([[sizes(0, 32768, 0)], [sizes(1, 0, 0, 8), deflateSync("")], [sizes(0)], []])(
  "an empty compressed array, form %#",
  (...parts) => {
    const field = `<FieldData>${binary(base64(...parts))}</FieldData><Piece`;
    expect(valuesOf(readText(rowImage(1, "", ZLIB).replace("<Piece", field)), "p", "FIELD")).toEqual([]);
  },
);

test("bits become bytes of 0 and 1, the highest bit first", () => {
  const bits = [1, 0, 1, 1, 0, 0, 0, 0, 0, 1];
  expect(
    valuesIn(rowImage(10, binary(base64(sizes(2), Uint8Array.of(0b10110000, 0b01000000)), "Bit"))),
  ).toEqual(bits);
  expect(valuesIn(rowImage(10, asciiArray("p", bits.join(" "), "Bit")))).toEqual(bits);
});

test("text is read from signed character codes", () => {
  expect(valuesIn(rowImage(2, asciiArray("p", "97 -61 -87 0 0", "String")))).toEqual(["aé", ""]);
});

test("references in a name are resolved, and a bare ampersand stays", () => {
  const { pointData } = readText(rowImage(1, asciiArray("&lt;u&gt; &amp;amp; R&D &#x3c1;&#37;", "1")));
  expect(pointData[0].name).toBe("<u> &amp; R&D ρ%");
});

test.each([
  [
    "asterisks",
    rowImage(3, asciiArray("p", "1\n2\n*****")),
    /file:6 {2}Value 3 of 3 in the array "p" is "\*+".*Fortran/,
  ],
  [
    "an unknown type",
    rowImage(1, asciiArray("p", "1", "Float16")),
    /file:4 {2}The array "p" has the type "Float16"/,
  ],
  ["an unknown compressor", rowImage(1, "", 'compressor="zstd"'), /compressor "zstd"/],
  ["too few values", rowImage(2e9, binary(base64(sizes(16), DATA))), /has 4 values, but needs 2000000000/],
  ["a size beyond the file", rowImage(1e9, binary(base64(sizes(4e9), DATA))), /"p" is cut short/],
  ["too many blocks", rowImage(4, binary(base64(sizes(4e9, 8, 0))), ZLIB), /"p" is cut short/],
  [
    "an impossible ratio",
    rowImage(1e9, binary(base64(sizes(1, 4e9, 0, 16), DATA)), ZLIB),
    /more bytes than its blocks/,
  ],
  ["a damaged block", rowImage(4, binary(base64(sizes(1, 16, 0, 16), DATA)), ZLIB), /damaged block, 1 of 1/],
  [
    "a stray character in base64",
    rowImage(3, binary(base64(sizes(16), DATA).replace(/(?<=^.{9})./, "?"))),
    /not base64/,
  ],
  ["a file cut short", rowImage(4, asciiArray("p", "1 2 3 4")).split(" 4<")[0], /ends before <\/DataArray>/],
  ["deep nesting", rowImage(1, "<a>".repeat(200)), /nested more than 128 deep/],
  ["other XML", "<html></html>", /opens with "html"/],
  ["an empty file", "", /is empty/],
])("%s is refused", (_, file, message) => {
  expect(() => readText(file)).toThrow(message);
});
