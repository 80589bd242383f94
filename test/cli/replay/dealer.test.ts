import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { dealerAmong } from "../../../cli/replay/dealer.ts";
import { openSeries } from "../../../cli/replay/series.ts";
import { dataArray } from "../../../core/data/array.ts";
import { withArrays } from "../../../core/data/attributes.ts";
import { leavesOf, mapLeaves } from "../../../core/data/composite.ts";
import { pointCount } from "../../../core/data/counts.ts";
import { DUPLICATE, ghostsOf } from "../../../core/data/ghosts.ts";
import { heap } from "../../../core/data/memory.ts";
import { image, multiBlock, overlappingAmr, Processor, XMLWriter } from "../../../core/index.ts";
import { outerSurface } from "../../../core/kernels/boundary/outer-faces.ts";
import { shareOf } from "../../../core/kernels/pieces/share.ts";
import { together } from "../../../core/parallel/together.ts";
import { FIELDS } from "../../support/every-filter.ts";
import { differences, fingerprint } from "../../support/fingerprint.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { onRanks } from "../../support/ranks.ts";
import { scratch } from "../../support/scratch.ts";
import { bareShare } from "../../support/shares.ts";
import { plain, vtkFile, writeXml } from "../../support/xml-files.ts";

const volume = (kind, cells = 4) => withFields(VOLUMES[kind](cells), FIELDS);

/** The summary of what `size` ranks write. */
function written(size, pieceOf) {
  const outputDirectory = scratch();
  onRanks(size, (communicator) => {
    const processor = new Processor({ strict: true, outputDirectory, communicator, onWarning() {} });
    processor.addPipeline(XMLWriter("input", { fileName: "result" }));
    processor.process({ step: 0 }, () => pieceOf(communicator.rank));
  });
  return join(
    outputDirectory,
    readdirSync(outputDirectory).find((name) => name.startsWith("result.")),
  );
}

/** What each rank reads. `isOwn(rank, at)` says which files in the summary's subfolder it can see, by their order. */
function readOnRanks(file, size, isOwn = (_rank, _at) => true) {
  const copies = Array.from({ length: size }, (_, rank) => {
    const folder = scratch();
    cpSync(dirname(file), folder, { recursive: true });
    const pieces = readdirSync(join(folder, "result")).sort();
    for (const [at, name] of pieces.entries()) if (!isOwn(rank, at)) rmSync(join(folder, "result", name));
    return join(folder, basename(file));
  });
  return onRanks(size, (communicator) =>
    together(communicator, (all) =>
      openSeries([copies[all.rank]], () => {})[0].read({ rank: all.rank, size, dealer: dealerAmong(all) }),
    ),
  );
}

const readWhole = (file) => openSeries([file], () => {})[0].read();
const ownedPoints = (shares) =>
  shares.flatMap(leavesOf).reduce((count, leaf) => {
    const marks = ghostsOf(leaf, "POINTS", heap) ?? [];
    return count + pointCount(leaf) - marks.filter((mark) => mark & DUPLICATE).length;
  }, 0);

test.each(["image", "rectilinear", "curvilinear"])(
  "ranks cut their boxes of %s pieces from the files that hold them",
  (kind) => {
    const whole = volume(kind);
    const file = written(4, (rank) => bareShare(whole, rank, 4));
    const expected = (size) =>
      Array.from({ length: size }, (_, rank) => shareOf(readWhole(file), rank, size));
    expect(plain(readOnRanks(file, 2, (rank, at) => at >> 1 === rank))).toEqual(plain(expected(2)));
    expect(plain(readOnRanks(file, 3))).toEqual(plain(expected(3)));
  },
);

test.each([
  ["tetrahedra", () => volume("tetrahedra", 3)],
  ["a surface", () => outerSurface(volume("hexahedra"), heap)],
])("ranks read their own files of %s, and hold each cell and each point once", (_, make) => {
  const whole = make();
  const file = written(3, (rank) => bareShare(whole, rank, 3));
  for (const [size, files] of [
    [2, [[0, 1], [2]]],
    [4, [[0], [0], [1], [2]]],
  ]) {
    const shares = readOnRanks(file, size, (rank, at) => files[rank].includes(at));
    expect(shares.map(({ kind }) => kind)).toEqual(shares.map(() => whole.kind));
    expect(differences(fingerprint(shares), fingerprint([whole]))).toEqual([]);
    expect(ownedPoints(shares)).toBe(pointCount(whole));
  }
});

test("all ranks get the field data of any piece", () => {
  const whole = volume("hexahedra", 2);
  const file = written(2, (rank) =>
    withArrays(bareShare(whole, rank, 2), "FIELD", dataArray("step", Float64Array.of(5 + rank))),
  );
  const steps = readOnRanks(file, 2).map(
    ({ fieldData }) => plain(fieldData.find(({ name }) => name === "step")).values,
  );
  expect(steps).toEqual([[5], [5]]);
});

test("pieces with other arrays are blocks on all ranks, as they are on one", () => {
  const whole = volume("hexahedra", 2);
  const file = written(2, (rank) => bareShare(whole, rank, 2));
  cpSync(writeXml({ ...bareShare(whole, 1, 2), pointData: [] }), join(dirname(file), "result/result_1.vtu"));
  expect(plain(readOnRanks(file, 2))).toEqual([0, 1].map((rank) => plain(shareOf(readWhole(file), rank, 2))));
  expect(readWhole(file).kind).toBe("multipiece");
});

test("a piece that one rank cannot read stops all of them, with its name", () => {
  const file = written(2, (rank) => bareShare(volume("hexahedra", 2), rank, 2));
  expect(() => readOnRanks(file, 2, (_, at) => at === 0)).toThrow(/result_1\.vtu is missing.*on rank 1/);
});

const patch = (extent, spacing) =>
  withFields(image({ extent, spacing: [spacing, spacing, spacing] }), FIELDS);

test.each([
  [
    "a multiblock",
    () => multiBlock([volume("image", 1), null, multiBlock([volume("tetrahedra", 1), volume("image", 2)])]),
  ],
  [
    "AMR",
    () =>
      overlappingAmr([
        [patch([0, 2, 0, 2, 0, 2], 1)],
        [patch([0, 2, 0, 2, 0, 2], 0.5), patch([2, 4, 2, 4, 2, 4], 0.5)],
      ]),
  ],
])("each rank reads one block of %s, with the tree and the covered cells of the whole", (_, make) => {
  const file = writeXml(make());
  const expected = [0, 1, 2].map((rank) => shareOf(readWhole(file), rank, 3));
  expect(plain(readOnRanks(file, 3, (rank, at) => at === rank))).toEqual(plain(expected));
});

test.each([
  [
    "tree.vtm",
    vtkFile("vtkMultiBlockDataSet", '<DataSet file="result.vtm"/><DataSet file="result/result_0.vti"/>'),
  ],
  [
    "tree.pvd",
    vtkFile(
      "Collection",
      '<DataSet part="0" file="result.vtm"/><DataSet part="1" file="result/result_0.vti"/>',
    ),
  ],
])("a rank knows the shape of a tree in %s that another reads", (name, text) => {
  const file = join(dirname(writeXml(multiBlock([volume("image", 1), volume("image", 2)]))), name);
  writeFileSync(file, text);
  const shares = readOnRanks(file, 2, (rank, at) => rank === 0 || at === 0);
  const shape = (data) => mapLeaves(data, () => null, true);
  expect(shares.map(shape)).toEqual([0, 1].map(() => shape(readWhole(file))));
  expect(shares.map((share) => leavesOf(share).length)).toEqual([2, 1]);
});
