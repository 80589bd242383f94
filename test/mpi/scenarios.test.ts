import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { leavesOf } from "../../core/data/composite.ts";
import { multiBlock, XMLWriter } from "../../core/index.ts";
import { readDataFile } from "../../core/io/reader/read.ts";
import { projectRoot } from "../support/catalyze.ts";
import { FIELDS } from "../support/every-filter.ts";
import { VOLUMES, withFields } from "../support/grids.ts";
import { run, valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { CATALYZE, execute, mpirun, program, reportOf } from "./launch.ts";

const save = (input) => ({ type: "XMLWriter", input, fileName: input });
const volume = (kind, cells) => withFields(VOLUMES[kind](cells), FIELDS);

/** A folder with a pipeline, and with `data` in the file `input`. */
function job(nodes, data, input) {
  const cwd = scratch({ "pipeline.json": { nodes } });
  run(XMLWriter("input", { fileName: input }), data, { outputDirectory: cwd });
  return cwd;
}

function replay(input, output = "out", pipeline = "pipeline.json") {
  return [...CATALYZE, "run", pipeline, "--input", input, "-o", output];
}

/** A result, whether one rank or several wrote it. */
function result(folder, name, extension) {
  const serial = join(folder, `${name}.${extension}`);
  return readDataFile(existsSync(serial) ? serial : join(folder, `${name}.p${extension}`));
}

test("with more ranks than blocks, every block is written once", () => {
  const cwd = job({ save: save("input") }, multiBlock([volume("image", 2), volume("wedges", 2)]), "in.vtm");
  expect(mpirun(5, replay("in.vtm"), { cwd })).toMatchObject({ status: 0, stderr: "" });
  const leaves = leavesOf(readDataFile(join(cwd, "out/input.vtm")));
  expect(leaves.map((leaf) => valuesOf(leaf, "cell", "CELLS").length)).toEqual([8, 16]);
});

test("when the first rank holds nothing, the summary lists every array", () => {
  const top = { type: "Clip", input: "input", clipType: { origin: [0, 0, 0.9], normal: [0, 0, -1] } };
  const cwd = job({ top, save: save("top") }, volume("image", 6), "in.vti");
  expect(mpirun(3, replay("in.vti"), { cwd }).status).toBe(0);
  const summary = readFileSync(join(cwd, "out/top.pvtu"), "utf8");
  expect(summary.match(/top_\d/g)).toEqual(["top_1", "top_2"]);
  for (const name of ["f", "v", "cell"]) expect(summary).toContain(`Name="${name}"`);
});

test("when one rank fails, all leave the step with the same message, and go on", () => {
  const cwd = scratch();
  const reports = reportOf(mpirun(3, program("failure", cwd), { cwd }));
  const errors = [expect.stringMatching(/"slope".*step 1.*"p".*on rank 2/)];
  expect(reports[0]).toEqual({ succeeded: [true, false, true], errors });
  expect(reports).toEqual([reports[0], reports[0], reports[0]]);
});

test.each([
  ["pipeline", replay("in.vti", "out", "lost.json")],
  ["input", replay("lost.vti")],
])("when only one rank cannot read the %s, all stop, and it is told once", (_, odd) => {
  const cwd = job({ save: save("input") }, volume("image", 2), "in.vti");
  const { status, stderr } = mpirun(2, [...replay("in.vti"), ":", "-np", "1", ...odd], { cwd });
  expect(stderr.match(/lost\.\w+.*\(on rank 2\)/g)).toHaveLength(1);
  expect(status).toBe(2);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test("a group co-processes while the other ranks do something else", () => {
  const cwd = scratch();
  expect(reportOf(mpirun(4, program("groups", cwd), { cwd }))).toEqual({ leader: 3, size: 2 });
  expect(valuesOf(result(cwd, "area", "vtu"), "Area", "CELLS")).toEqual([10]);
});

test("a communicator that native code made is joined by its handle, and that code finalizes MPI", () => {
  const cwd = scratch();
  const words = program("handles", cwd);
  const source = join(projectRoot, "test/mpi/programs/split.c");
  const compiler = process.env.MPICC ?? "mpicc";
  expect(execute([compiler, "-shared", "-fPIC", "-Impi", source, "-o", "split.node"], { cwd }).stderr).toBe(
    "",
  );
  const { status, stderr } = mpirun(3, words, { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  expect([0, 1, 2].map((rank) => JSON.parse(readFileSync(join(cwd, `${rank}.json`), "utf8")))).toEqual([
    expect.stringContaining("is not the handle of a communicator"),
    { rank: 1, size: 2, sum: 3 },
    { rank: 0, size: 2, sum: 3 },
  ]);
});

const MEASURES = {
  // From here on the data comes with ghost cells, as a simulation might give it.
  ghostly: { type: "D3", input: "input", minimumNumberOfGhostLevels: 1 },
  skin: { type: "ExtractSurface", input: "ghostly" },
  area: { type: "IntegrateVariables", input: "skin" },
  total: { type: "IntegrateVariables", input: "ghostly" },
  counts: { type: "Histogram", input: "ghostly", selectInputArray: "f", binCount: 5 },
  middle: { type: "Slice", input: "input", sliceType: { origin: [0, 0, 0], normal: [0, 0, 1] } },
  section: { type: "IntegrateVariables", input: "middle" },
  iso: { type: "Contour", input: "input", contourBy: "f", isosurfaces: [0.1] },
  glass: { type: "Show", input: "input", opacity: 0.3 },
  shown: { type: "Show", input: "iso", colorBy: "v" },
  view: { type: "RenderView", input: ["glass", "shown"], viewSize: [160, 120], cameraPosition: [4, 3, 5] },
  shot: { type: "Screenshot", input: "view", fileName: "shot.png" },
  ...Object.fromEntries(["area", "total", "counts", "section"].map((id) => [`save ${id}`, save(id)])),
};

test.each([
  ["image", "in.vti"],
  ["tetrahedra", "in.vtu"],
])("1, 2, 3 and 7 ranks give the same figures and picture of %s", (kind, input) => {
  const cwd = job(MEASURES, volume(kind, 6), input);
  const [alone, ...others] = [1, 2, 3, 7].map((ranks) => {
    const out = join(cwd, `${ranks}`);
    expect(mpirun(ranks, replay(input, out), { cwd })).toMatchObject({ status: 0, stderr: "" });
    const size = (name, array) => valuesOf(result(out, name, "vtu"), array, "CELLS")[0];
    expect(size("area", "Area")).toBeCloseTo(24, 9);
    expect(size("total", "Volume")).toBeCloseTo(8, 9);
    expect(size("section", "Area")).toBeCloseTo(4, 6);
    const table = result(out, "counts", "vtt");
    const counts = valuesOf(table, "bin_values", "ROWS").map(Number);
    expect(counts.reduce((sum, count) => sum + count)).toBe(7 ** 3);
    const [integral] = valuesOf(result(out, "total", "vtu"), "f");
    const { data: pixels } = PNG.sync.read(readFileSync(join(out, "shot.png")));
    return { counts, bins: valuesOf(table, "bin_extents", "ROWS"), integral, pixels };
  });
  expect(new Set(alone.pixels).size).toBeGreaterThan(50);
  for (const { pixels, integral, counts, bins } of others) {
    expect([counts, bins]).toEqual([alone.counts, alone.bins]);
    expect(integral).toBeCloseTo(alone.integral, 9);
    const unlike = pixels.filter((value, at) => Math.abs(value - alone.pixels[at]) > 4).length;
    expect(unlike / pixels.length).toBeLessThan(0.002);
  }
});
