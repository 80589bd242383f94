import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { pointCount } from "../../../../core/data/counts.ts";
import { HDFWriter } from "../../../../core/io/hdf-writer/index.ts";
import { Processor } from "../../../../core/processor.ts";
import { mixedMesh } from "../../../support/awkward.ts";
import { seededRandom } from "../../../support/geometry.ts";
import { expectRestarts, expectRun, readStep, withCuts } from "../../../support/hdf-cuts.ts";
import { RUNS, timeOf, writeStep } from "../../../support/hdf-series.ts";
import { scratch } from "../../../support/scratch.ts";

function writeRun(folder, steps, dataAt = RUNS.image) {
  return Array.from({ length: steps }, (_, step) => writeStep(folder, "flow", step, dataAt(step)))[0].file;
}

/** test/sweeps cuts every kind of data in many more places. */
test("a kill among the writes leaves the finished steps, and a restart completes the run", () => {
  expectRestarts("z line", 1, 2);
});

test("a disk that fills up leaves the finished steps as they were, and the run can go on", () => {
  const folder = scratch();
  const file = writeRun(folder, 2, RUNS["z line"]);
  const { size } = statSync(file);
  for (let room = 0; room < 14; room += 6) {
    let writes = 0;
    function fill() {
      if (writes++ === room) throw Object.assign(new Error("full"), { code: "ENOSPC" });
    }
    const write = () => writeStep(folder, "flow", 2, RUNS["z line"](2));
    expect(() => withCuts(seededRandom(room + 1), fill, write)).toThrow(/flow.vtkhdf.*no space is left/s);
    expect([expectRun(file, RUNS["z line"]), statSync(file).size]).toEqual([2, size]);
  }
  writeStep(folder, "flow", 2, RUNS["z line"](2));
  expect(expectRun(file, RUNS["z line"])).toBe(3);
});

test.each([
  [2, ["flow.vtkhdf"]],
  [0, []],
])("a run that starts at step %i drops the later steps, though its writer is not due", (step, left) => {
  const [outputDirectory, clean] = [scratch(), scratch()];
  const file = writeRun(outputDirectory, 4);
  const processor = new Processor({ strict: true, outputDirectory });
  processor.addPipeline({
    nodes: { save: { type: "HDFWriter", input: "input", fileName: "flow", startStep: 100 } },
  });
  for (const next of [step, step + 1])
    processor.process({ step: next, time: timeOf(next) }, { input: () => RUNS.image(next) });
  expect(readdirSync(outputDirectory)).toEqual(left);
  expect(expectRun(file, RUNS.image)).toBe(step);
  if (step > 0) expect(statSync(file).size).toBe(statSync(writeRun(clean, step)).size);
});

test("a mesh that stays is stored once, and one that changes in place by one bit is stored again", () => {
  const mesh = mixedMesh(8, Float64Array, 1);
  const [xyz, ids] = [mesh.points.buffers[0], mesh.cells.connectivity];
  const data = withPointData(mesh, dataArray("t", new Uint8Array(pointCount(mesh))));
  const outputDirectory = scratch();
  const processor = new Processor({ strict: true, outputDirectory });
  processor.addPipeline([HDFWriter("input", { fileName: "flow" })]);
  const file = join(outputDirectory, "flow.vtkhdf");
  const sizes = [0, 1, 2, 3].map((step) => {
    if (step === 2) new Uint8Array(xyz.buffer)[xyz.byteLength - 8] ^= 1;
    if (step === 3) ids[0]++;
    processor.process({ step, time: step }, { input: () => data });
    return statSync(file).size;
  });
  expect(sizes[1] - sizes[0]).toBeLessThan(xyz.byteLength / 4);
  expect(readStep(file, 1).points.buffers[0]).not.toEqual(xyz);
  expect(readStep(file, 2).points.buffers[0]).toEqual(xyz);
  expect(sizes[2] - sizes[1]).toBeLessThan(xyz.byteLength + ids.byteLength / 2);
  expect([2, 3].map((step) => readStep(file, step).cells.connectivity[0])).toEqual([ids[0] - 1, ids[0]]);
});

const flipped = (bytes, at) => bytes.with(at, bytes[at] ^ 1);

test.each([
  ["is text", () => Buffer.from("my notes"), /not written by catalyze/],
  ["is of another program", (bytes) => bytes.fill(0, 70, 512), /not written by catalyze/],
  ["is of a later release", (bytes) => bytes.with(bytes.indexOf("catalyze 1") + 9, 50), /later catalyze/],
  ["was cut short", (bytes) => bytes.subarray(0, -9), /cut short/],
  ["has grown in another program", (bytes) => flipped(bytes, 28), /another program has changed it/],
  ["has a damaged journal", (bytes) => flipped(bytes, bytes.length - 5), /damaged/],
])("a file that %s is left as it is", (_, change, reason) => {
  const folder = scratch();
  const file = writeRun(folder, 2);
  const bytes = change(readFileSync(file));
  writeFileSync(file, bytes);
  for (const step of [0, 2]) expect(() => writeStep(folder, "flow", step, RUNS.image(step))).toThrow(reason);
  expect(readFileSync(file).equals(bytes)).toBe(true);
});

test.each([
  ["xy image", /had the extent \[0,5,0,4,0,3\], and now has \[0,5,0,4,2,2\]/],
  ["static mesh", /was of the kind image, and is now of the kind unstructured/],
  ["multiblock", /was one dataset, and is now a tree of blocks/],
])("a file of images refuses a step of %s, and keeps its own", (other, reason) => {
  const folder = scratch();
  const file = writeRun(folder, 2);
  expect(() => writeStep(folder, "flow", 2, RUNS[other](2))).toThrow(reason);
  expect(expectRun(file, RUNS.image)).toBe(2);
});

test("a file that was cut short gets a clear error from the reader", () => {
  const file = writeRun(scratch(), 1);
  truncateSync(file, statSync(file).size - 1);
  expect(() => readStep(file, 0)).toThrow(/flow.vtkhdf {2}HDF5 cannot read this file: truncated.*cut short/s);
});
