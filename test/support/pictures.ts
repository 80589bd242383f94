// Draws views, and compares pictures.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect } from "vitest";
import { Processor } from "../../core/processor.ts";
import { RenderView, Screenshot } from "../../core/rendering/index.ts";
import { projectRoot } from "./catalyze.ts";
import { onRanks } from "./ranks.ts";
import { run } from "./run.ts";
import { scratch } from "./scratch.ts";

/** Decoded by another program than the one that wrote it. */
export function readPicture(file) {
  const bytes = readFileSync(file);
  const { width, height, data } = PNG.sync.read(bytes);
  const at = (x, y) => [...data.subarray(4 * (x + width * y), 4 * (x + width * y) + 3)];
  const reds = () => Array.from({ length: width * height }, (_, pixel) => data[4 * pixel]);
  return { bytes, width, height, data, at, reds };
}

/** The path of a view's screenshot. */
export function save(view, inputs = {}, shot = {}, moment = {}) {
  const { fileName = "shot.png" } = shot;
  const outputDirectory = scratch();
  run(Screenshot(view, { ...shot, fileName }), inputs, { outputDirectory, ...moment });
  return join(outputDirectory, fileName);
}

export const draw = (...given) => readPicture(save(...given));

/** Each rank has one of `pieces`. */
export function drawOnRanks(view, pieces) {
  const outputDirectory = scratch();
  const writer = Screenshot(view, { fileName: "shot.png" });
  onRanks(pieces.length, (communicator) =>
    run(writer, pieces[communicator.rank], { communicator, outputDirectory }),
  );
  return readPicture(join(outputDirectory, "shot.png"));
}

/** Runs a writer with one grid for each of some steps, and returns the folder. */
export function runSteps(writer, gridAt, steps, outputDirectory = scratch()) {
  const processor = new Processor({ outputDirectory, strict: true });
  processor.addPipeline(writer);
  for (const step of steps) processor.process({ step, time: step / 2 }, () => gridAt(step));
  processor.finalize();
  return outputDirectory;
}

/** Looks down on the square [-1, 1]^2, which fills 40 x 40 pixels on black. */
export const FROM_ABOVE = {
  viewSize: [40, 40],
  background: [0, 0, 0],
  orientationAxesVisibility: false,
  cameraPosition: [0, 0, 10],
  cameraFocalPoint: [0, 0, 0],
  cameraParallelProjection: true,
  cameraParallelScale: 1,
};

export const fromAbove = (shows, settings = {}) => RenderView(shows, { ...FROM_ABOVE, ...settings });

/** The mean and the greatest difference of a channel, out of 255. */
export function distance(a, b) {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  let [sum, greatest] = [0, 0];
  for (let at = 0; at < a.data.length; at++) {
    const difference = Math.abs(a.data[at] - b.data[at]);
    sum += difference;
    greatest = Math.max(greatest, difference);
  }
  return { mean: sum / (3 * a.width * a.height), greatest };
}

/** With UPDATE_PICTURES=1 the reference is replaced: look at it before you commit it. */
export function expectPicture(name, picture) {
  const file = join(projectRoot, "test/core/rendering/pictures", `${name}.png`);
  if (process.env.UPDATE_PICTURES) writeFileSync(file, picture.bytes);
  expect(existsSync(file), `${file} exists`).toBe(true);
  const { mean, greatest } = distance(picture, readPicture(file));
  const agrees = mean < 0.05 && greatest < 100;
  const drawn = join(tmpdir(), `catalyze-${name}.png`);
  if (!agrees) writeFileSync(drawn, picture.bytes);
  expect(agrees, `${drawn} is ${mean.toFixed(2)} from ${file}, and up to ${greatest}`).toBe(true);
}
