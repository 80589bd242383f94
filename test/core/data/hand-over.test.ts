import { expect, test } from "vitest";
import { NUMERIC_TYPES } from "../../../core/data/array.ts";
import { checkGrid } from "../../../core/data/check.ts";
import { heap } from "../../../core/data/memory.ts";
import { floats } from "../../../core/data/values.ts";
import {
  curvilinearGrid,
  image,
  multiBlock,
  overlappingAmr,
  polyData,
  table,
  unstructuredGrid,
} from "../../../core/index.ts";
import { cellList, pointList } from "../../support/grids.ts";
import { valuesOf } from "../../support/run.ts";

test.each(Object.entries(NUMERIC_TYPES))("%s is borrowed in every layout, without a copy", (type, Type) => {
  const of = (...values) => Type.from(type.endsWith("Int64") ? values.map(BigInt) : values);
  const layouts = {
    interleaved: { values: of(1, 2, 3, 4), components: 2 },
    separate: [of(1, 3), of(2, 4)],
    strided: { values: of(9, 1, 2, 9, 9, 3, 4, 9), components: 2, offset: 1, stride: 4 },
    both: { values: [of(9, 1, 9, 3), of(9, 2, 9, 4)], offset: 1, stride: 2 },
  };
  const grid = image({ dimensions: [2], pointData: layouts });
  checkGrid(grid);
  for (const array of grid.pointData) {
    const given = Array.isArray(layouts[array.name])
      ? layouts[array.name]
      : [layouts[array.name].values].flat();
    expect([array.type, ...floats(array, heap)]).toEqual([type, 1, 2, 3, 4]);
    expect(array.buffers.every((buffer, at) => buffer.buffer === given[at].buffer)).toBe(true);
  }
});

test("text, roles and skipped fields", () => {
  const grid = image({
    dimensions: [2],
    pointData: { label: ["a", "é"], skipped: undefined, p: { values: [1, 2], active: "scalars" } },
  });
  expect(grid.pointData.map(({ name, type, roles }) => [name, type, roles])).toEqual([
    ["label", "String", []],
    ["p", "Float64", ["scalars"]],
  ]);
});

test("points with fewer coordinates get zeros", () => {
  for (const points of [
    { values: Float32Array.of(1, 2, 3, 4), components: 2 },
    [Float32Array.of(1, 3), Float32Array.of(2, 4)],
  ]) {
    expect(pointList(curvilinearGrid({ dimensions: [2], points }))).toEqual([
      [1, 2, 0],
      [3, 4, 0],
    ]);
  }
});

const square = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];

test("connectivity may be 32-bit and borrowed, or 64-bit and counted from one", () => {
  const connectivity = Uint32Array.of(0, 1, 2, 2, 3);
  const borrowed = unstructuredGrid({ points: square, types: [5, 3], connectivity });
  expect(borrowed.cells.connectivity.buffer).toBe(connectivity.buffer);
  const fortran = { connectivity: BigInt64Array.of(1n, 2n, 3n, 3n, 4n), offsets: [1, 4, 6], firstIndex: 1 };
  expect(cellList(unstructuredGrid({ points: square, types: [5, 3], ...fortran }))).toEqual(
    cellList(borrowed),
  );
});

test("a coarse cell is blanked where the next level covers it, also by another rank's block and in two dimensions", () => {
  const fine = (x) => image({ dimensions: [3, 5], origin: [x, 10], spacing: [0.5, 0.5] });
  const amr = overlappingAmr([
    [image({ dimensions: [5, 4], origin: [-1, 10] })],
    [fine(2), { remote: fine(0) }],
  ]);
  expect(valuesOf(amr.blocks[0].data, "vtkGhostType", "CELLS")).toEqual([0, 8, 0, 8, 0, 8, 0, 8, 0, 0, 0, 0]);
  expect(amr.blocks.map(({ level, box, data }) => [level, box.slice(0, 4), Boolean(data)])).toEqual([
    [0, [0, 3, 0, 2], true],
    [1, [6, 7, 0, 3], true],
    [1, [2, 3, 0, 3], false],
  ]);
});

const triangle = (connectivity) => unstructuredGrid({ points: square, types: "triangle", connectivity });

test.each([
  [
    () => image({ dimensions: [3, 3], cellData: { c: [1] } }),
    /cell array "c" has 1 tuples, but there are 4 cells/,
  ],
  [() => image({ dimensions: [2.5] }), /extent .* is not six whole numbers/],
  [() => image({ dimensions: [2000, 2000, 2000] }), /has 8000000000 points, and the limit is 2147483647/],
  [() => image({ extent: [0, 5], wholeExtent: [0, 4] }), /leaves the whole extent/],
  [
    () => image({ dimensions: [1], pointData: { vtkGhostType: [0] } }),
    /point array "vtkGhostType" holds 1 Float64 for each point/,
  ],
  [
    () => image({ dimensions: [2], pointData: { v: [new Float32Array(2), new Float64Array(2)] } }),
    /"v" has components of different/,
  ],
  [
    () => image({ dimensions: [2], pointData: { v: { values: [1, 2, 3], components: 2 } } }),
    /"v" has 3 values/,
  ],
  [() => triangle([0, 1, 2, 3]), /"offsets" runs from 0 to 3, not from 0 to 4/],
  [() => triangle(BigInt64Array.of(0n, 1n, 2n ** 32n)), /"connectivity" holds 4294967296 at 2/],
  [
    () => unstructuredGrid({ points: square, types: "hexahedra", connectivity: [] }),
    /Did you mean "hexahedron"/,
  ],
  [() => polyData({ points: square, polys: { connectivity: [0, 1, 2] } }), /Give "polys.offsets"/],
  [
    () => multiBlock({ solid: multiBlock([null, table({ a: [1], b: [1, 2] })]) }),
    /^Block "solid": Block 1: The row array "b"/,
  ],
  [() => image({ dimensions: [2], spaceing: [3] }), /no option "spaceing"\.\n {2}Did you mean "spacing"/],
  [() => polyData({ points: square, poly: {} }), /Did you mean "polys"/],
  [() => ({ dimensions: [2] }), /This is not a grid/],
  [
    () => image({ dimensions: [1], pointData: { p: { values: [1], active: "scalar" } } }),
    'Array "p" has an unknown role in "active": "scalar".\n  Did you mean "scalars"?',
  ],
  [
    () => image({ dimensions: [3], pointData: { p: { values: [1, 2, 3], component: 3 } } }),
    'Array "p" has no option "component".\n  Did you mean "components"?',
  ],
])("bad grid %# is refused by name", (build, message) => {
  expect(() => checkGrid(build())).toThrow(message);
});

test("only the thorough check reads the connectivity", () => {
  expect(() => checkGrid(triangle([1, 2, 4]))).not.toThrow();
  expect(() => checkGrid(triangle([1, 2, 4]), true)).toThrow(
    /"connectivity" holds 4 at 2, but there are 4 points/,
  );
});
