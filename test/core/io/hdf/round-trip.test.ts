import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData, withPointData } from "../../../../core/data/attributes.ts";
import { leavesOf } from "../../../../core/data/composite.ts";
import { cellCount, pointCount } from "../../../../core/data/counts.ts";
import { DUPLICATE, ghostsOf } from "../../../../core/data/ghosts.ts";
import { image } from "../../../../core/data/grids.ts";
import { heap } from "../../../../core/data/memory.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import { readDataFile } from "../../../../core/io/reader/read.ts";
import { pieceOf } from "../../../support/cells.ts";
import { pointList, VOLUMES } from "../../../support/grids.ts";
import { expectRun, readStep } from "../../../support/hdf-cuts.ts";
import { cellsIn, flowOn, RUNS, ribbon, writeStep } from "../../../support/hdf-series.ts";
import { slabsWithGhosts } from "../../../support/pieces.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const ownedPoints = (data) =>
  pointList(data).filter((_, at) => !(ghostsOf(data, "POINTS", heap)?.[at] & DUPLICATE));

/** test/sweeps has every kind, on more ranks. */
test.each(["xz image", "polydata that comes and goes"])("%s is read as it was written", (name) => {
  const folder = scratch();
  const [{ file }] = [0, 1, 2].map((step) => writeStep(folder, "flow", step, RUNS[name](step)));
  expect(expectRun(file, RUNS[name])).toBe(3);
});

test("an image keeps its extent and its placement, which the format has no room for", () => {
  const given = RUNS["xz image"](0);
  const { extent, origin, spacing, direction } = given;
  expect(readStep(writeStep(scratch(), "flow", 0, given).file, 0)).toMatchObject({
    extent,
    origin,
    spacing,
    direction,
  });
});

test("arrays keep their names, types, roles and components, and field data its text", () => {
  const pointData = [
    dataArray("__proto__", BigInt64Array.of(2n ** 62n + 1n, -1n, 0n), 1, ["globalIds"]),
    { ...dataArray("u/U∞", Uint16Array.of(1, 2, 3, 4, 5, 65_535), 2), componentNames: ["x", "y"] },
    dataArray("u_U∞", Float32Array.of(Number.NaN, -0, Infinity), 1, ["scalars", "rationalWeights"]),
  ];
  const fieldData = [
    dataArray("notes", ["größe <a>", "", "x", "y"], 2),
    dataArray("span", Int8Array.of(-1, 1), 2),
  ];
  const { file } = writeStep(scratch(), "flow", 0, { ...ribbon(1), pointData, fieldData });
  expect(readStep(file, 0)).toMatchObject({ pointData, fieldData });
});

test("field data may change its length, and be absent", () => {
  const folder = scratch();
  const fields = [[], [dataArray("f", Float64Array.of(1, 2))], [], [dataArray("f", Float64Array.of(3))]];
  const [{ file }] = fields.map((fieldData, step) =>
    writeStep(folder, "flow", step, { ...ribbon(1), fieldData }),
  );
  expect(fields.map((_, step) => readStep(file, step).fieldData)).toEqual(fields);
});

test("an array that comes, goes and changes its type is read as it was, and the writer says what VTK will see", () => {
  const folder = scratch();
  const steps = [[], [Float32Array.of(1, 2, 3)], [], [Float64Array.of(0.1, 0.2, 0.3)]].map((list) =>
    list.map((values) => dataArray("t", values)),
  );
  const written = steps.map((pointData, step) =>
    writeStep(folder, "flow", step, { ...ribbon(1), pointData }),
  );
  expect(steps.map((_, step) => readStep(written[0].file, step).pointData)).toEqual(steps);
  expect(written[0].warnings).toEqual([]);
  for (const { warnings } of written.slice(1)) expect(warnings.join()).toMatch(/"t" is missing .* holds NaN/);
  expect(written[3].warnings.join()).toMatch(/"t" has changed its type .* "t_Float64"/);
});

test("an array that one rank lacks is NaN there", () => {
  const pieces = [withPointData(ribbon(1), dataArray("t", Float32Array.of(1, 2, 3))), ribbon(1)];
  const { file, warnings } = writeStep(scratch(), "flow", 0, pieces);
  expect(valuesOf(readStep(file, 0), "t")).toEqual([1, 2, 3, Number.NaN, Number.NaN, Number.NaN]);
  expect(warnings.join()).toMatch(/"t" is missing/);
});

test("text on points is left out, with a warning", () => {
  const { file, warnings } = writeStep(
    scratch(),
    "flow",
    0,
    withPointData(ribbon(1), dataArray("s", [..."abc"])),
  );
  expect(readStep(file, 0).pointData).toEqual([]);
  expect(warnings.join()).toMatch(/"s" is left out/);
});

test("a mesh's ghost cells are stored once", () => {
  const whole = flowOn(VOLUMES.hexahedra(2), 0);
  const pieces = [0, 1, 2].map((rank) => pieceOf(whole, { rank, size: 3 }, true));
  expect(cellsIn(readStep(writeStep(scratch(), "flow", 0, pieces).file, 0))).toEqual(cellsIn(whole));
});

test("pieces with ghost layers make one image, with the values of each point's owner", () => {
  const pieces = slabsWithGhosts(4, [2]).map((slab, rank) => {
    const isStale = ([x]) => (rank === 0 ? x >= 2 : x < 2);
    const marks = Uint8Array.from(pointList(slab), (point) => Number(isStale(point)));
    const x = Float64Array.from(pointList(slab), (point) => (isStale(point) ? -1 : point[0]));
    return withPointData(slab, dataArray("x", x), dataArray("vtkGhostType", marks));
  });
  const read = readStep(writeStep(scratch(), "flow", 0, pieces).file, 0);
  expect(read).toMatchObject({
    kind: "image",
    extent: [0, 4, 0, 4, 0, 4],
    cellData: [],
    pointData: [{ name: "x" }],
  });
  expect(valuesOf(read, "x")).toEqual(pointList(read).map(([x]) => x));
});

test("pieces that each count from their own corner become a mesh, with a warning", () => {
  const pieces = [0, 2].map((x) => flowOn(image({ dimensions: [3, 2, 2], origin: [x, 0, 0] }), 0));
  const { file, warnings } = writeStep(scratch(), "flow", 0, pieces);
  expect(cellsIn(readStep(file, 0))).toEqual(pieces.flatMap(cellsIn).sort());
  expect(warnings.join()).toMatch(/do not make one structured grid/);
});

test("hidden cells stay hidden", () => {
  const marks = Uint8Array.of(0, 32);
  const grid = withCellData(image({ dimensions: [3, 2, 2] }), dataArray("vtkGhostType", marks));
  expect(ghostsOf(readStep(writeStep(scratch(), "flow", 0, grid).file, 0), "CELLS", heap)).toEqual(marks);
});

test.each([
  ["an image", RUNS.image(0)],
  ["polyhedra", RUNS["mesh that gains and loses polyhedra"](1)],
  ["polydata", RUNS["polydata that comes and goes"](1)],
  ["points without cells", polyData({ points: ribbon(5).points })],
])("ranks that read %s get each cell once, and own each point once", (_, whole) => {
  const { file } = writeStep(scratch(), "flow", 0, whole);
  const shares = [0, 1, 2].flatMap((rank) => leavesOf(readStep(file, 0, { rank, size: 3 })));
  expect(shares.flatMap(cellsIn).sort()).toEqual(cellsIn(whole));
  expect(
    shares.every((share) => pointCount(share) < pointCount(whole) || cellCount(share) < cellCount(whole)),
  ).toBe(true);
  expect(shares.flatMap(ownedPoints).sort()).toEqual(pointList(whole).sort());
});

test("a replay on fewer ranks than wrote the file joins their partitions, and owns each point once", () => {
  const whole = flowOn(VOLUMES.hexahedra(2), 0);
  const { file } = writeStep(scratch(), "flow", 0, whole, 3);
  expect(pointCount(readDataFile(file, undefined, true))).toBe(27);
  const shares = [0, 1].map((rank) => readDataFile(file, undefined, true, { rank, size: 2 }));
  expect(shares.flatMap(ownedPoints).sort()).toEqual(pointList(whole).sort());
});
