import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CELL_SIZES } from "../../../core/data/cell-types.ts";
import { projectRoot } from "../../support/catalyze.ts";
import { built, PYTHON, saving, simulate, source, valuesOf } from "./run.ts";

const numpy = (name, steps) =>
  simulate([PYTHON, source("shapes.py"), name, String(steps)], {
    files: { "pipeline.json": saving("input") },
  });

/** The programs give 100 * tuple + component. */
function expectVectors(arrays) {
  for (const array of arrays) {
    const { name, tuples, components } = array;
    const right = (_, at) => 100 * Math.floor(at / components) + (at % components);
    expect(valuesOf(array), name).toEqual(Array.from({ length: tuples * components }, right));
  }
}
const widths = (arrays) => arrays.map(({ components }) => components);

test("Fortran's components may come first or last, and planes from the allocator are read in place", () => {
  const files = { "pipeline.json": saving("box", "cube", "mesh") };
  const { read, stdout, stderr } = simulate([built("consumer/shapes")], { files });
  const [box, cube, mesh] = ["box_0.vts", "cube_0.vti", "mesh_0.vtu"].map(read);
  expect([box, cube, mesh].map(({ pointData }) => widths(pointData))).toEqual([
    [3, 3, 2, 3, 9, 3, 3, 3, 4, 12],
    [3, 3, 3, 3],
    [3, 1, 1],
  ]);
  expectVectors([box.points, ...box.pointData, ...cube.pointData, ...mesh.pointData]);
  expect(mesh.fieldData.map(valuesOf)).toEqual([[100], [], [], []]);
  expect(valuesOf(mesh.points)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1]);
  expect([...mesh.cells.connectivity]).toEqual([0, 1, 2, 3, 1, 2, 3, 4]);
  expect(stdout.match(/^\d.*/gm)).toEqual([
    '1 Array "no axis" has the shape (3, 4, 2, 14), so it has no axis 5.',
    '1 Array "wrong axis" has the shape (3, 4, 2, 14), so its axis 4 does not hold 3 components.',
  ]);
  expect(stderr).toMatch(/^catalyze: Array "unsaid" has the shape \(3, 3, 3, 3\).*\n.*axis=1 .*axis=4 .*\n$/);
});

test("each block's own shape says where NumPy's components are, whatever the strides", () => {
  const { read, stderr } = numpy("blocks", 2);
  expect(stderr).toBe("");
  for (const step of [0, 1]) {
    const arrays = read(`input_${step}.vtm`).blocks.flatMap(({ data }) => [
      ...data.pointData,
      ...data.cellData,
    ]);
    expect(widths(arrays)).toEqual(Array(128).fill([2, 2, 3, 3]).flat());
    expectVectors(arrays);
  }
});

test("a list that happens to become square is read as it was before", () => {
  const { read, stderr } = numpy("particles", 4);
  expect(stderr).toBe("");
  for (const [step, count] of [5, 3, 1, 0].entries()) {
    const { points, pointData } = read(`input_${step}.vtp`);
    expect([points.tuples, widths(pointData)]).toEqual([count, [3, 3]]);
    expectVectors([points, ...pointData]);
  }
});

test("NumPy's axes in reverse are read so, with one notice, and in another order are refused", () => {
  const { read, stdout, stderr } = numpy("box", 2);
  const { pointData } = read("input_1.vti");
  expect(widths(pointData)).toEqual([11, 3, 9, 3, 1, 3]);
  expectVectors(pointData);
  expect(stderr.match(/(?<=Array ").*(?=".*in reverse)/g)).toEqual([
    "x first",
    "scalar x first",
    "separate x first",
  ]);
  expect(stdout).toContain(`"meshgrid" has the shape (4, 5, 2), but the grid's is (2, 4, 5).`);
});

test("a table of cells is turned by its type or by component_axis, and else the library asks", () => {
  const { read, stderr } = numpy("triangles", 3);
  const strip = [0, 1, 2, 3, 4].flatMap((cell) => [cell, cell + 1, cell + 2]);
  expect([...read("input_0.vtp").polys.offsets]).toEqual([0, 5, 10, 15]);
  expect(stderr).toMatch(/^catalyze: Array "POLYS" has the shape \(3, 5\).*\n.*axis=-1 .*axis=0 .*\n$/);
  expect([...read("input_1.vtp").polys.connectivity]).toEqual(strip);
  expect([...read("input_2.vtu").cells.connectivity]).toEqual(strip);
});

test("the library knows the size of each cell that the runtime does", () => {
  const text = readFileSync(join(projectRoot, "core/adaptors/native/library/arrange.c"), "utf8");
  const sizes = [];
  for (const entry of /CELL_SIZES\[256\] = \{(.*?)\}/s.exec(text)[1].split(",")) {
    const [, type = sizes.length, size] = /(?:\[(\d+)\] = )?(\d+)$/.exec(entry);
    sizes[type] = Number(size);
  }
  expect([...CELL_SIZES].flatMap((size, type) => (size && sizes[type] !== size ? [type] : []))).toEqual([]);
});

test("a table of high-order cells needs no offsets, and its weights come along though no pipeline names them", () => {
  const nodes = {
    sizes: { type: "CellSize", input: "input" },
    few: { type: "PassArrays", input: "sizes", pointDataArrays: [], cellDataArrays: ["Length"] },
    save: { type: "XMLWriter", input: "few", fileName: "arcs" },
  };
  const { read, stderr } = simulate([PYTHON, source("shapes.py"), "arcs", "1"], {
    files: { "pipeline.json": { nodes } },
  });
  expect(stderr).toBe("");
  expect(valuesOf(read("arcs.vtu").cellData[0])).toEqual([0, 1].map(() => expect.closeTo(Math.PI / 2, 9)));
});
