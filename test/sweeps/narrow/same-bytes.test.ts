// Builds random selections, and holds what they write to what the full runtime writes.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mapLeaves } from "../../../core/data/composite.ts";
import * as full from "../../../core/index.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { scratch } from "../../support/scratch.ts";
import { buildWith, contentsOf } from "../../support/slim.ts";

/** `NARROWING_RUNS=200 NARROWING_SEED=7` tries more. */
const { NARROWING_RUNS = 8, NARROWING_SEED = 1 } = process.env;

const sheet = full.polyData({
  points: [-1, -1, 0, 1, -1, 0.2, -1, 1, 0.3, 1, 1, 0],
  strips: { connectivity: [0, 1, 2, 3], size: 4 },
});
const coarse = full.image({ dimensions: [4, 4, 4], origin: [-1, -1, -1], spacing: [0.6, 0.6, 0.6] });
const GRIDS = [
  ["image", VOLUMES.image(4)],
  ["image", full.image({ dimensions: [5, 5], origin: [-1, -1], spacing: [0.5, -0.5] })],
  ["rectilinear", VOLUMES.rectilinear(4)],
  ["curvilinear", VOLUMES.curvilinear(4)],
  ["polydata", sheet],
  ["unstructured", VOLUMES.wedges(3)],
  ["unstructured", VOLUMES.polyhedra(2)],
  ["multiblock,image,unstructured", full.multiBlock([VOLUMES.image(3), null, VOLUMES.tetrahedra(2)])],
  ["multipiece,rectilinear", full.multiPiece([VOLUMES.rectilinear(3)])],
  ["amr", full.nonOverlappingAmr([[coarse]])],
].map(([kinds, grid]) => ({
  kinds,
  grid: mapLeaves(grid, (leaf) => withFields(leaf, { f: (x, y, z) => x * x + y + z / 3 }), true),
}));

const shape = fc.constantFrom(
  { type: "Plane" },
  { type: "Plane", normal: [1, 2, 3], origin: [0.1, 0, 0] },
  { type: "Sphere", radius: 0.8 },
  { type: "Box", position: [-0.6, -0.6, -0.6], rotation: [10, 0, 20] },
  { type: "Cylinder", radius: 0.7 },
);
const node = (type, fixed = {}, varied = {}) =>
  fc.record(varied, { requiredKeys: [] }).map((chosen) => ({ type, ...fixed, ...chosen }));
const flag = fc.boolean();

const FILTERS = {
  Slice: node(
    "Slice",
    {},
    {
      sliceType: shape,
      sliceOffsetValues: fc.constant([0, 0.3]),
      triangulateTheSlice: flag,
      crinkleSlice: flag,
    },
  ),
  Contour: node(
    "Contour",
    { contourBy: "f", isosurfaces: [0.2, 0.5] },
    { generateTriangles: flag, computeNormals: flag },
  ),
  Clip: node("Clip", {}, { clipType: shape, invert: flag, crinkleClip: flag }),
  IsoVolume: node("IsoVolume", { inputScalars: "f", thresholdRange: [0, 0.8] }),
  Threshold: node("Threshold", { scalars: "f", lowerThreshold: -0.5, upperThreshold: 2 }),
  Calculator: node("Calculator", { function: "coords*f" }, { coordinateResults: flag }),
  Elevation: node("Elevation"),
  PassArrays: node("PassArrays", { pointDataArrays: ["f"] }),
  CellDataToPointData: node("CellDataToPointData"),
  ExtractSurface: node("ExtractSurface"),
  WarpByScalar: node("WarpByScalar", { scalars: "f" }),
  GroupDatasets: node("GroupDatasets"),
  MergeBlocks: node("MergeBlocks"),
};
const writer = node(
  "XMLWriter",
  // At level 1 the full runtime has a compressor of its own. From level 2 on, both have zlib.
  { compressionLevel: 2 },
  {
    fileName: fc.constantFrom("a_%t", "a_{time:.1f}"),
    dataMode: fc.constant("Ascii"),
    timeInterval: fc.constant(1),
  },
);

function chain(filters, save) {
  const nodes = [...filters, { fileName: "a", ...save }];
  return {
    nodes: Object.fromEntries(
      nodes.map((own, at) => [`n${at}`, { ...own, input: at ? `n${at - 1}` : "input" }]),
    ),
  };
}

/** The files, and the failures: a pipeline that does not fit its data must fail alike in both. */
function outcome(runtime, pipeline, grid) {
  const [outputDirectory, failures] = [scratch(), []];
  const processor = new runtime.Processor({
    outputDirectory,
    onError: ({ reason }) => failures.push(reason),
    onWarning() {},
  });
  processor.addPipeline(pipeline);
  for (const step of [0, 1]) processor.process({ step }, () => grid);
  return { failures, files: contentsOf(outputDirectory) };
}

test("every algorithm that declares its inner kinds is tried here", () => {
  const declaring = Object.entries(full).flatMap(([name, value]) =>
    value.declaration?.innerKinds ? name : [],
  );
  expect(declaring.filter((name) => !(name in FILTERS))).toEqual(["XMLWriter"]);
});

test("a narrowed runtime writes the same bytes as the full one", {
  timeout: 20_000 * Number(NARROWING_RUNS),
}, async () => {
  // The cutters have the most guards.
  const filter = fc.oneof(
    { arbitrary: FILTERS.Slice, weight: 5 },
    { arbitrary: FILTERS.Contour, weight: 2 },
    ...Object.values(FILTERS),
  );
  const grids = fc.uniqueArray(fc.integer({ min: 0, max: GRIDS.length - 1 }), { minLength: 1, maxLength: 2 });
  let written = 0;
  const property = fc.asyncProperty(
    fc.array(filter, { minLength: 1, maxLength: 2 }),
    writer,
    grids,
    flag,
    async (filters, save, picked, exact) => {
      const pipeline = chain(filters, save);
      const file = join(scratch({ "p.json": pipeline }), "p.json");
      const { load } = await buildWith({
        pipeline: [file],
        grids: picked.map((at) => GRIDS[at].kinds),
        exact,
      });
      const runtime = await load();
      for (const at of picked) {
        const expected = outcome(full, pipeline, GRIDS[at].grid);
        expect(outcome(runtime, pipeline, GRIDS[at].grid)).toEqual(expected);
        if (expected.failures.length === 0) written++;
      }
    },
  );
  await fc.assert(property, {
    numRuns: Number(NARROWING_RUNS),
    seed: Number(NARROWING_SEED),
    endOnFailure: true,
    unbiased: true,
  });
  expect(written).toBeGreaterThanOrEqual(Number(NARROWING_RUNS) / 2);
});
