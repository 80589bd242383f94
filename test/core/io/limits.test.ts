import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { nonOverlappingAmr } from "../../../core/data/amr.ts";
import { dataArray } from "../../../core/data/array.ts";
import { multiBlock } from "../../../core/data/blocks.ts";
import { checkGrid } from "../../../core/data/check.ts";
import { image, table } from "../../../core/data/grids.ts";
import { LONGEST_NAME, MAX_COMPONENTS, MAX_LEVELS } from "../../../core/data/limits.ts";
import { heap } from "../../../core/data/memory.ts";
import { LegacyDocument } from "../../../core/io/legacy-writer/document.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { describeArray } from "../../../core/io/xml-writer/document.ts";
import { onRanks } from "../../support/ranks.ts";
import { scratch } from "../../support/scratch.ts";
import { plain, writeXml } from "../../support/xml-files.ts";

const point = (arrays = {}) => image({ dimensions: [1, 1, 1], ...arrays });
const wide = (components) => dataArray("p", new Uint8Array(components), components);
const named = (length) => dataArray("&".repeat(length), new Uint8Array(1));

test.each([
  ["components", (over) => point({ pointData: [wide(MAX_COMPONENTS + over)] }), /65536 components/],
  ["components of field data", (over) => table({}, [wide(MAX_COMPONENTS + over)]), /65536 components/],
  ["an array's name", (over) => point({ pointData: [named(LONGEST_NAME + over)] }), /1048576 characters/],
  [
    "a block's name",
    (over) => multiBlock({ ["n".repeat(LONGEST_NAME + over)]: point() }),
    /1048576 characters/,
  ],
  ["levels", (over) => nonOverlappingAmr([...Array(MAX_LEVELS + over - 1).fill([]), [point()]]), /64 levels/],
])("the limit on %s is the same at hand-over and in a file", (_, make, message) => {
  const shape = (data) =>
    JSON.stringify(data, ["name", "components", "level", "blocks", "pointData", "fieldData"]);
  expect(shape(readDataFile(writeXml(make(0)))) === shape(make(0))).toBe(true);
  expect(() => checkGrid(make(1))).toThrow(message);
});

test("the writers refuse an array that a filter has made too wide", () => {
  const array = wide(MAX_COMPONENTS + 1);
  expect(() => describeArray(array)).toThrow(/65536 components/);
  const document = new LegacyDocument({ write() {} }, true, heap);
  expect(() => document.write(table([array]), "")).toThrow(/65536 components/);
});

test("a role that VTK would refuse, and an infinity that it would misread, come back to us", () => {
  const array = dataArray("v", Float64Array.of(-Infinity, 1), 2, ["vectors"]);
  const read = readDataFile(writeXml(point({ pointData: [array] }), { dataMode: "Ascii" }));
  expect(plain(read.pointData)).toEqual(plain([array]));
});

test.each([" padded ", "a&b <é>"])("blocks are found under the name %j", (name) => {
  const outputDirectory = scratch();
  writeXml(multiBlock([point()]), { fileName: name }, { outputDirectory });
  expect(readDataFile(join(outputDirectory, `${name}.vtm`)).blocks[0].data.kind).toBe("image");
});

test("the rows of all ranks are one piece, since VTK would read only the last of several", () => {
  const outputDirectory = scratch();
  const [file] = onRanks(3, (communicator) =>
    writeXml(
      table({ a: Array(communicator.rank).fill(communicator.rank) }),
      {},
      { outputDirectory, communicator },
    ),
  );
  expect(readdirSync(join(dirname(file), "result"))).toEqual(["result_0.vtt"]);
  expect(plain(readDataFile(file).rowData)[0].values).toEqual([1, 2, 2]);
});
