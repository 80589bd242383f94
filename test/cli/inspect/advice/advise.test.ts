import { expect, test } from "vitest";
import { advise } from "../../../../cli/inspect/advice/advise.ts";
import { inferKinds } from "../../../../cli/inspect/advice/kinds.ts";
import { footprintOf } from "../../../../cli/inspect/check/footprint.ts";
import { leavesOf } from "../../../../core/data/composite.ts";
import { ExtractSurface, IntegrateVariables } from "../../../../core/index.ts";
import { loadNodes } from "../../../../core/pipeline/load.ts";
import { Processor } from "../../../../core/processor.ts";
import { expectClose } from "../../../support/cells.ts";
import { everyFilter, FIELDS } from "../../../support/every-filter.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const STEPS = {
  clip: { type: "Clip", clipType: { origin: [0.1, 0, 0], normal: [1, 0.2, 0] } },
  side: { type: "Clip", clipType: { origin: [0, 0.3, 0], normal: [0, 1, 0] } },
  top: { type: "Clip", clipType: { origin: [0, 0, 0.2], normal: [0, 0, 1] } },
  crinkle: { type: "Clip", crinkleClip: true },
  band: { type: "IsoVolume", inputScalars: "g", thresholdRange: [-0.3, 0.4] },
  byCells: { type: "Threshold", scalars: ["CELLS", "cell"], upperThreshold: 41 },
  byPoints: { type: "Threshold", scalars: ["POINTS", "g"], lowerThreshold: 0 },
  byName: { type: "Threshold", scalars: "cell", upperThreshold: 41 },
  merge: { type: "MergeBlocks" },
  clean: { type: "CleanToGrid" },
  coarsen: { type: "CleanToGrid", tolerance: 0.1 },
  tetra: { type: "Tetrahedralize" },
  reflect: { type: "Reflect" },
  sum: { type: "Calculator", function: "g + h", resultArrayName: "s" },
  overwrite: { type: "Calculator", function: "h", resultArrayName: "g" },
  gradient: { type: "Gradient", scalarArray: "g" },
  slice: { type: "Slice", sliceType: { origin: [0, 0, 0.2], normal: [0, 0, 1] } },
  iso: { type: "Contour", contourBy: ["POINTS", "h"], isosurfaces: [0.1] },
  isoG: { type: "Contour", contourBy: "g", isosurfaces: [0.4] },
  isoCells: { type: "Contour", contourBy: ["CELLS", "cell"], isosurfaces: [9] },
  skin: { type: "ExtractSurface" },
  smooth: { type: "Smooth" },
  bins: { type: "Histogram", selectInputArray: "g" },
  save: { type: "XMLWriter", fileName: "out" },
};

/** Nodes in a row, and `others` beside them. */
function chain(ids, others = {}) {
  const row = ids.map((id, at) => [id, { ...STEPS[id], input: ids[at - 1] ?? "input" }]);
  return loadNodes(
    { value: { nodes: { ...Object.fromEntries(row), ...others } } },
    { algorithms: Processor.registry.algorithms },
  );
}

const ordersOf = (nodes, observed = new Map()) =>
  advise(nodes, observed).flatMap(({ orders }) => orders.map((order) => order.join(" ")));

// The fields are linear, so the result does not depend on how a cell is divided.
const GRID = withFields(VOLUMES.image(4), { g: (x, y) => x - 0.3 * y, h: (x, y, z) => 0.2 * x + y + z });

function integralsOf(ids) {
  const sums = run(IntegrateVariables(chain(ids).at(-1)), GRID);
  const size = sums.cellData.find(({ name }) => /Area|Volume/.test(name)).name;
  return [
    valuesOf(sums, size, "CELLS"),
    valuesOf(sums, "cell", "CELLS"),
    valuesOf(sums, "g"),
    valuesOf(sums, "h"),
  ];
}

test.each([
  ["clip slice", "slice clip"],
  ["clip iso", "iso clip"],
  ["band slice", "slice band"],
  ["band iso", "iso band"],
  ["byCells slice", "slice byCells"],
  ["clip side slice", "slice clip side"],
  ["clip sum slice", "sum slice clip"],
  ["merge slice", "slice merge"],
  ["merge byPoints", "byPoints merge"],
  ["clean clip iso", "iso clean clip"],
  ["tetra slice", "slice tetra"],
])("%s is better as %s, which gives the same integrals and no more advice", (given, better) => {
  const [before, after] = [given, better].map((text) => text.split(" "));
  expect(ordersOf(chain([...before, "save"]))).toEqual([better]);
  expect(integralsOf(before)[0][0]).toBeGreaterThan(0.5);
  expectClose(integralsOf(after), integralsOf(before), 1e-4);
  expect(advise(chain([...after, "save"]))).toEqual([]);
});

test.each([
  "slice smooth",
  "clip",
  "clip skin",
  "clip bins",
  "skin clip slice",
  "crinkle slice",
  "top slice",
  "byPoints slice",
  "byName slice",
  "band isoG",
  "clip isoCells",
  "clip gradient slice",
  "band overwrite slice",
  "coarsen slice",
  "reflect slice",
  "tetra byPoints",
])("%s is fine, or has no better order with the same result", (text) => {
  expect(advise(chain([...text.split(" "), "save"]))).toEqual([]);
});

test("a clip that an output needs whole is no waste, but one that only cuts read is", () => {
  const row = ["clip", "slice", "save"];
  expect(advise(chain(row, { whole: { ...STEPS.save, input: "clip" } }))).toEqual([]);
  const watching = { ...STEPS.save, input: "input", when: "max(g) > 0", whenInput: "clip" };
  expect(advise(chain(row, { watching }))).toEqual([]);
  const branches = { iso: { ...STEPS.iso, input: "clip" }, more: { ...STEPS.save, input: "iso" } };
  expect(ordersOf(chain(row, branches))).toEqual(["slice clip", "iso clip"]);
  expect(ordersOf(chain(row, { unused: { ...STEPS.skin, input: "clip" } }))).toEqual(["slice clip"]);
});

test("what was observed settles where an array is, and whether an extract is small enough", () => {
  const observed = new Map([["input", footprintOf(GRID)]]);
  expect(ordersOf(chain(["byName", "slice"]), observed)).toEqual(["slice byName"]);
  expect(advise(chain(["clip", "isoG"]))[0].remedy).toMatch(/if "g" is a point array/);
  observed.set("clip", { ...footprintOf(GRID), kinds: ["unstructured"], cells: 7 });
  expect(advise(chain(["clip", "isoG"]), observed)[0].remedy).not.toMatch(/point array/);
  observed.set("clip", { ...footprintOf(GRID), kinds: ["unstructured"], cells: 6 });
  expect(advise(chain(["clip", "slice"]), observed)).toEqual([]);
});

test("an input of the wrong kind is an error only when that is certain", () => {
  expect(advise(chain(["smooth"]))).toEqual([]);
  expect(advise(chain(["slice", "clip", "smooth"]))).toMatchObject([
    { severity: "error", id: "smooth", remedy: "Put ExtractSurface before it." },
  ]);
  expect(advise(chain(["bins", "slice"]))).toMatchObject([{ id: "slice", remedy: "Give it another input." }]);
  expect(advise(chain(["smooth"]), new Map([["input", footprintOf(GRID)]]))).toMatchObject([
    { id: "smooth" },
  ]);
});

test.each([
  [{ type: "Slice", crinkleSlice: true }, "image", ["unstructured"]],
  [{ type: "MergeBlocks", outputDataSetType: "Polygonal Mesh" }, "polydata", ["polydata"]],
  [{ type: "AppendDatasets", outputDataSetType: "Polygonal Mesh" }, "polydata", ["polydata"]],
  [{ type: "ExtractCTHParts", volumeArrays: "f", generateSolidGeometry: true }, "image", ["unstructured"]],
  [{ type: "ExtractSubset" }, "curvilinear", ["curvilinear"]],
])("the kind that %j makes of %s follows from its declaration", (settings, kind, expected) => {
  const [node] = chain([], { node: { ...settings, input: "input" } });
  expect(inferKinds((source) => (source === "input" ? [kind] : undefined))(node)).toEqual(expected);
});

test("every filter gives a kind that was foreseen", () => {
  const [image, mesh] = [VOLUMES.image, VOLUMES.tetrahedra].map((make) => withFields(make(1), FIELDS));
  const surprises = [image, mesh, run(ExtractSurface("input"), image)].flatMap((input) =>
    everyFilter().flatMap(([name, node]) => {
      const foreseen = inferKinds((source) => (source === "input" ? [input.kind] : undefined))(node);
      let kinds = [];
      try {
        kinds = leavesOf(run(node, input, { onWarning() {} })).map(({ kind }) => kind);
      } catch (error) {
        if (!error.details?.remedy) throw error;
      }
      return kinds
        .filter((kind) => !foreseen.includes(kind))
        .map((kind) => `${name}: ${input.kind} to ${kind}`);
    }),
  );
  expect(surprises).toEqual([]);
});
