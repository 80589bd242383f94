import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../../support/catalyze.ts";
import { execute } from "../launch.ts";
import { arraysOf, built, PYTHON, saving, simulate, source, valuesOf } from "./run.ts";

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const kinds = (ranks, ...names) =>
  simulate([PYTHON, source("kinds.py"), ...names], { ranks, files: { "pipeline.json": saving(...names) } });

test("every layout gives the same values, and only regular ones from the allocator are read in place", () => {
  const { read, stderr } = simulate([built("layouts")], { files: { "pipeline.json": saving("input") } });
  const inPlace = /^shared (interleaved|planar|separate|records)$/;
  expect(stderr).toBe("");
  for (const step of [0, 1]) {
    const { pointData, origin } = read(`input_${step}.vti`);
    expect([pointData.length, origin]).toEqual([14, [0.1, -1e-300, 3]]);
    expect(pointData.at(-1).name).toBe('shared "un\\aligned" <é>');
    for (const array of pointData) {
      const shift = inPlace.test(array.name) ? 1000 : step;
      expect(valuesOf(array), array.name).toEqual(
        upTo(600).flatMap((p) => upTo(3).map((c) => 10 * p + c + shift)),
      );
    }
  }
});

test("the library that is built without MPI links none", () => {
  const libraries = (folder) => execute(["ldd", built(`${folder}/lib/libcatalyze.so`)]).stdout;
  expect([/libmpi/.test(libraries("serial")), /libmpi/.test(libraries("installed"))]).toEqual([false, true]);
});

test("each bad call gives a status and a message, and the run goes on", () => {
  const { stdout, read } = simulate([built("bad-calls")], { files: { "pipeline.json": saving("input") } });
  const outcomes = stdout
    .split("\f")
    .slice(0, -1)
    .map((line) => line.split("\t"));
  const expected = {
    "early request": /^1 .*Call catalyze_initialize/s,
    "early grid": /^1 catalyze is not initialized/,
    "early finalize": /^1 catalyze is not initialized/,
    communicator: /^1 .*without MPI/,
    "foreign free": /^1 .*not from catalyze_allocate/,
    "huge allocation": /^5 .*4 GiB/,
    "second free": /^1 .*already free/,
    "second initialize": /^1 .*already initialized/,
    "nameless input": /^1 .*cannot name/,
    "no pipeline": /^2 No pipeline/,
    "missing file": /^2 .*nowhere\.json/,
    "missing script": /^2 .*nowhere\.mjs/,
    "misspelt type": /^2 pipeline:1:\d+ .*Did you mean "Contour"/s,
    "bad parameters": /^2 .*not an object/,
    "late input": /^1 .*"solid" comes after a pipeline/,
    "no answer": /^1 .*no place/,
    "no time": /^1 .*finite time/s,
    "unknown input": /^1 .*"fluid".*The inputs are "input"\.$/s,
    "no extent": /^1 The extent is NULL/,
    "infinite origin": /^1 .*origin is not finite/,
    "first index": /^1 2 is no first index/,
    "array first": /^1 No grid of input "input" has been begun/,
    "unknown part": /^1 99 is no part/,
    "negative block": /^1 -1 is no block number/,
    "no open block": /^1 No block is open/,
    "nameless field": /^1 .*no name/,
    "null values": /^1 Array "p" is NULL/,
    "unknown type": /^1 Array "p" has no known type/,
    "negative length": /^1 Array "p" has an impossible shape/,
    "huge length": /^1 Array "p" is larger than 4 GiB/,
    "wrong box": /^1 Array "p" has an impossible shape/,
    "no grid": /^3 .*step 0: It has no grid.*catalyze_image/s,
    "no grid again": /^3 Step 1 failed like an earlier one.*no grid/s,
    "index past the end": /^3 .*holds 3 at 2, but there are 3 points/,
    "asks for a refused grid": /^0 $/,
    "no points": /^3 .*no CATALYZE_POINTS/,
    "needless part": /^3 .*no use for CATALYZE_X/,
    "rows of a mesh": /^3 .*no rowData/,
    "fields of no block": /^3 .*Block 4 has fields, but no grid/,
    "mesh in AMR": /^3 .*Block 0 is not an image/,
    "good step": /^0 $/,
    finalize: /^0 $/,
    "second run": /^0 $/,
  };
  expect(outcomes.map(([label]) => label)).toEqual(Object.keys(expected));
  for (const [label, status, message] of outcomes)
    expect.soft(`${status} ${message}`, label).toMatch(expected[label]);
  expect(arraysOf(read("input_9.vtu").pointData)).toEqual({ p: [0, 0, 0] });
});

test("Fortran gives 1-based 64-bit cells, sections and named inputs", () => {
  const { nodes } = saving("mesh", "blocks");
  for (const node of Object.values(nodes)) node.frequency = ["$", "{every}"].join("");
  const files = { "pipeline.json": { parameters: { every: 1 }, nodes } };
  const { stdout, read } = simulate([built("consumer/module")], { files });
  expect(stdout).toMatch(/^F\nTTTF\n1 Array "odd" has an impossible shape.\n.*\n$/);

  const mesh = read("results/mesh_3.vtu");
  expect([[...mesh.types], [...mesh.cells.offsets], [...mesh.cells.connectivity]]).toEqual([
    [10, 7],
    [0, 4, 7],
    [0, 1, 2, 3, 3, 2, 1],
  ]);
  expect(arraysOf([...mesh.pointData, ...mesh.cellData, ...mesh.fieldData])).toMatchObject({
    v: [0, 0, 1, 0, 0, 1, 0, 0],
    vtkGhostType: [0, 1],
    title: ["mesh"],
  });
  expect(mesh.pointData[0].roles).toEqual(["tcoords"]);

  const [hole, { name, data }] = read("results/blocks_3.vtm").blocks;
  const inside = [7, 8, 9, 12, 13, 14];
  expect([hole.data, name, data.coordinates.map(valuesOf)]).toEqual([
    null,
    "mesh",
    [[2, 7, 12], [4, 5], [0]],
  ]);
  expect(arraysOf(data.pointData)).toEqual({ section: inside, interior: inside });
});

test("the guide's calls link from Fortran with no module, and print each mistake once", () => {
  const nodes = { save: { type: "XMLWriter", input: "input", fileName: "a", frequency: 2 } };
  const { stdout, stderr } = simulate([built("no-module")], { files: { "pipeline.json": { nodes } } });
  expect(stdout).toBe("01\n11\n01\n11\n");
  expect(stderr.match(/catalyze: .*/g)).toEqual([
    expect.stringContaining("not initialized"),
    expect.stringContaining("no grid"),
  ]);
});

test("Python gives every kind of dataset, and every type and layout of NumPy's", () => {
  const { read, stdout } = kinds(1, "image", "curvilinear", "polyhedron", "polydata", "table");
  const image = read("image_1.vti");
  expect(stdout).toBe("");
  expect(image).toMatchObject({ extent: [1, 3, 0, 1, 0, 0], origin: [1, 2, 0], spacing: [0.5, 1, 1] });
  expect(image.direction).toEqual([0, -1, 0, 1, 0, 0, 0, 0, 1]);
  expect(image.pointData.map((array) => valuesOf(array).map(Number))).toEqual(Array(14).fill(upTo(6)));
  for (const { name, type } of image.pointData.slice(0, 10)) expect(type.toLowerCase()).toBe(name);
  expect(arraysOf([...image.cellData, ...image.fieldData])).toMatchObject({
    vtkGhostType: [0, 1],
    pair: [1n, 2n, 3n, 4n],
    wide: [0, 1].flatMap((cell) => upTo(12).map((component) => BigInt(2 * component + cell))),
    id: [2n ** 62n + 1n],
    notes: ["a <b>", "é"],
  });
  expect(valuesOf(read("curvilinear_1.vts").points)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 2, 2, 0]);
  expect([...read("polyhedron_1.vtu").faces.connectivity]).toEqual([0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
  const { verts, lines, polys, strips } = read("polydata_1.vtp");
  expect([verts, lines, polys, strips].map(({ offsets }) => [...offsets].join())).toEqual([
    "0,1",
    "0,2,4",
    "0,3",
    "0,4",
  ]);
  expect(arraysOf(read("table_1.vtt").rowData)).toEqual({ name: ["a", "b"], mass: [1.5, Number.NaN] });
});

test.each([1, 3])(
  "the blocks that %i ranks hold make one tree, which is kept as its fields change",
  (ranks) => {
    const { read, stdout } = kinds(ranks, "tree", "overlapping", "apart", "pieces");
    const [hole, wing] = read("tree_1.vtm").blocks;
    expect([stdout, hole.data, wing.name]).toEqual(["", null, "wing"]);
    expect(wing.data.blocks.map(({ name, data }) => data && [name, arraysOf(data.cellData).step[0]])).toEqual(
      [["part 0", 1n], null, ["part 2", 3n]],
    );
    const blanked = ({ level, data }) => [level, arraysOf(data.cellData).vtkGhostType?.join("") ?? "0000"];
    const levels = (file) => read(file).blocks.map((block) => blanked(block).join(":"));
    expect(levels("overlapping_1.vthb")).toEqual(["0:8000", "0:0000", "1:0000"]);
    expect(levels("apart_1.vthb")).toEqual(["0:0000", "0:0000", "1:0000"]);
    expect(JSON.stringify(read("pieces_1.vtm")).match(/"image"/g)).toHaveLength(ranks);
  },
);

test("filters get ghosts through the library, while one rank holds nothing and one renews its grid", () => {
  const nodes = {
    averaged: { type: "CellDataToPointData", input: "column" },
    surface: { type: "ExtractSurface", input: "averaged" },
    sums: { type: "IntegrateVariables", input: "surface" },
    save: { type: "CSVWriter", input: "sums", fileName: "sums.csv" },
  };
  const files = { "pipeline.json": { nodes } };
  const { rows, stdout } = simulate([PYTHON, source("kinds.py"), "column"], { ranks: 3, files });
  // Two cubes have an area of 10, on which the mean of "owner" is 1.5 more than the step. An inner wall would add to it.
  expect(stdout).toBe("");
  expect(rows("sums.csv").map(({ owner }) => owner)).toEqual([expect.closeTo(15, 9), expect.closeTo(25, 9)]);
});

test("a block that two ranks give is refused, and the other inputs are written", () => {
  const { stdout, read } = kinds(2, "clash", "pieces");
  expect(stdout).toMatch(/Input "clash" at step 0: Block 0 is given by ranks 0 and 1/);
  expect(JSON.stringify(read("pieces_0.vtm")).match(/"image"/g)).toHaveLength(2);
});

test("Python raises for a bad call", () => {
  expect(kinds(1, "mistakes").stdout.split("\n").slice(0, 8)).toEqual([
    "BAD_CALL 'vertex' is no association.",
    'BAD_CALL Array "p" is of type complex128.',
    'BAD_CALL Array "p" has unlike components.',
    'BAD_CALL Array "p" has 3 values, which do not make tuples of 2.',
    "BAD_CALL The extent [0, 1.5] is wrong.",
    "BAD_CALL 'poly' is no part of a grid.",
    "BAD_CALL {1} cannot be in a pipeline.",
    'BAD_CALL There is no input "nothing".',
  ]);
});

test("Python exports all its public functions and classes, and its type aliases", () => {
  const code = `import catalyze as c
print(sorted(set(c.__all__) ^ {n for n, v in vars(c).items() if n[0] != "_" and getattr(v, "__module__", "") == "catalyze"}))`;
  expect(simulate([PYTHON, "-c", code]).stdout).toBe(
    "['Association', 'CompositeKind', 'FilePath', 'Role', 'Values']\n",
  );
});

test("the Fortran module has every constant and call of the header", () => {
  const text = (path) => readFileSync(join(projectRoot, "core/adaptors/native", path), "utf8");
  const header = text("include/catalyze.h").replace(/\/\*.*?\*\//gs, "");
  const module = text("fortran/catalyze.f90");
  const constants = [...header.matchAll(/enum \{(.*?)\}/gs)].flatMap(([, members]) => {
    let next = 0;
    return [...members.matchAll(/(\w+)(?: = (\d+))?/g)].map(([, name, value = next]) => {
      next = Number(value) + 1;
      return `${name} = ${value}`;
    });
  });
  expect(module.match(/CATALYZE_\w+ = \d+/g)).toEqual(constants);
  const calls = header.match(/\w+(?=\(.*?\);)/gs).filter((name) => name !== "push");
  expect(calls.length).toBeGreaterThan(30);
  expect(calls.filter((name) => !module.includes(name))).toEqual([]);
});
