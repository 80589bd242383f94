import { existsSync, readFileSync, statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { dataArray } from "../../core/data/array.ts";
import { withCellData, withPointData } from "../../core/data/attributes.ts";
import { unstructuredGrid } from "../../core/data/meshes.ts";
import { Space } from "../../core/io/hdf5/space.ts";
import { expectRun, killedRuns } from "../support/hdf-cuts.ts";
import { cellsIn, cellTexts, RUNS, ribbon, timeOf, writeStep } from "../support/hdf-series.ts";
import { scratch } from "../support/scratch.ts";
import { withVtk } from "../support/vtk.ts";

const LISTS = `${readFileSync(new URL("hdf.py", import.meta.url), "utf8")}\nimport sys\n`;
const inVtk = (...files) =>
  withVtk(`${LISTS}print(json.dumps([read(path) for path in sys.argv[1:]]))`, ...files);

function expectSteps(name, { steps, complaints }) {
  expect.soft(complaints, name).toBe("");
  // VTK gives a file of one step no time.
  expect
    .soft(
      steps.map(({ time }) => time),
      name,
    )
    .toEqual(steps.length > 1 ? [...steps.keys()].map(timeOf) : [null]);
  for (const [step, { leaves }] of steps.entries())
    expect.soft(cellTexts(leaves), `${name}, step ${step}`).toEqual(cellsIn(RUNS[name](step)));
}

/** The ranks of each step. */
const JOBS = {
  "one compressed step of 2 ranks": { ranks: [2], compressionLevel: 1 },
  "a compressed run that starts on 1 rank and goes on on 2": { ranks: [1, 1, 2, 1], compressionLevel: 4 },
  "a run that starts on 3 ranks and goes on on 1 and 2": { ranks: [3, 1, 1, 2] },
};

test.each(Object.entries(JOBS))(
  "VTK and h5py read every kind of data from %s",
  (_, { ranks, ...properties }) => {
    const folder = scratch();
    const names = Object.keys(RUNS);
    const files = names.map(
      (name) =>
        ranks.map((size, step) => writeStep(folder, name, step, RUNS[name](step), size, properties))[0].file,
    );
    for (const [at, read] of inVtk(...files).entries()) {
      expect(read.steps).toHaveLength(ranks.length);
      expectSteps(names[at], read);
    }
  },
);

test("VTK and h5py read the finished steps of whatever a kill leaves", () => {
  const states = ["image", "polydata that comes and goes", "multiblock", "overlapping AMR"]
    .flatMap((name, seed) => killedRuns(name, seed + 1, 8).map((state) => ({ ...state, name })))
    .filter(({ file, counts }) => existsSync(file) || !counts.includes(0));
  for (const [at, read] of inVtk(...states.map(({ file }) => file)).entries()) {
    expect(states[at].counts).toContain(read.steps.length);
    expectSteps(states[at].name, read);
  }
});

test("VTK gets the kind of data that was written, and h5py a static mesh once", () => {
  const folder = scratch();
  const classes = {
    image: "vtkImageData",
    "stretching rectilinear grid": "vtkRectilinearGrid",
    "moving curvilinear grid": "vtkStructuredGrid",
    "overlapping AMR": "vtkOverlappingAMR",
    multiblock: "vtkMultiBlockDataSet",
    "static mesh": "vtkUnstructuredGrid",
  };
  const write = (name) =>
    [0, 1, 2].map((step) => writeStep(folder, name, step, RUNS[name](step), 2, { numberOfPartitions: 1 }));
  const read = inVtk(...Object.keys(classes).map((name) => write(name)[0].file));
  expect(read.map(({ steps }) => steps[2].class)).toEqual(Object.values(classes));
  expect(read[4].steps[2].leaves.map(({ name, class: kind }) => `${name} ${kind}`)).toEqual([
    "solid vtkUnstructuredGrid",
    "in_out vtkPolyData",
    "core vtkImageData",
  ]);
  expect(read[0].shapes["VTKHDF/PointData/v"]).toEqual([3, 4, 5, 6, 3]);
  expect(read[5].shapes).toMatchObject({ "VTKHDF/Types": [48], "VTKHDF/CellData/c": [3 * 48] });
});

test("VTK finds NaN where an array was missing, and each step's own field data", () => {
  const folder = scratch();
  const steps = [
    { fieldData: [dataArray("case", ["größe", "b"])] },
    {
      pointData: [dataArray("t", Float32Array.of(1, 2, 3))],
      fieldData: [dataArray("case", ["c"]), dataArray("f", Int8Array.of(1, 2), 2)],
    },
    { fieldData: [dataArray("case", ["c"]), dataArray("f", Int8Array.of(3, 4, 5, 6), 2)] },
  ];
  const [{ file }] = steps.map((arrays, step) =>
    writeStep(folder, "flow", step, { ...ribbon(1), ...arrays }),
  );
  const [{ steps: read, complaints }] = inVtk(file);
  expect(complaints).toBe("");
  expect(read.map(({ leaves }) => `${leaves[0].pointData.t}`)).toEqual([
    "NaN,NaN,NaN",
    "1.0,2.0,3.0",
    "NaN,NaN,NaN",
  ]);
  expect(read.map(({ fieldData }) => `${fieldData.case} ${fieldData.f}`)).toEqual([
    "größe,b undefined",
    "c 1,2",
    "c 3,4,5,6",
  ]);
});

test("VTK takes the degrees and weights of high-order cells for what they are", () => {
  const points = [0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0];
  const quad = unstructuredGrid({ points, types: [77], connectivity: [0, 1, 2, 3, 4, 5], offsets: [0, 6] });
  const weighted = withPointData(
    quad,
    dataArray("w", Float64Array.of(1, 1, 1, 1, 2, 2), 1, ["scalars", "rationalWeights"]),
  );
  const data = withCellData(weighted, dataArray("d", Int32Array.of(2, 1, 1), 3, ["higherOrderDegrees"]));
  const [{ steps }] = inVtk(writeStep(scratch(), "flow", 0, data).file);
  expect(steps[0].leaves[0].roles).toEqual({ RationalWeights: "w", HigherOrderDegrees: "d" });
});

test("h5py can add to a file, which is then left as it is", () => {
  const folder = scratch();
  const [{ file }] = [0, 1].map((step) => writeStep(folder, "flow", step, RUNS.image(step)));
  const note =
    'with h5py.File(sys.argv[1], "r+") as file: file["VTKHDF"].attrs["Author"] = "me"; file["notes"] = [1]';
  expectSteps("image", withVtk(`${LISTS}${note}\nprint(json.dumps(read(sys.argv[1])))`, file));
  expect(() => writeStep(folder, "flow", 2, RUNS.image(2))).toThrow(/another program has changed it/);
  expect(expectRun(file, RUNS.image)).toBe(2);
});

test("steps that lie beyond 4 GB are read, and a restart goes back among them", () => {
  const folder = scratch();
  const { file } = writeStep(folder, "flow", 0, RUNS.image(0));
  // A hole in the file takes no room on the disk.
  const spy = vi.spyOn(Space.prototype, "allocate").mockImplementationOnce(function (length) {
    this.end += 5e9 + length;
    return this.end - length;
  });
  for (const step of [1, 2, 3, 2]) writeStep(folder, "flow", step, RUNS.image(step));
  spy.mockRestore();
  expect(statSync(file).size).toBeGreaterThan(5e9);
  expect(expectRun(file, RUNS.image)).toBe(3);
  expectSteps("image", inVtk(file)[0]);
});
