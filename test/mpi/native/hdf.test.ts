import { join } from "node:path";
import { expect, test } from "vitest";
import { openSeries } from "../../../cli/replay/series.ts";
import { arraysOf } from "./run.ts";
import { sharedFailures, steps } from "./steps.ts";

test("a simulation in C on two ranks writes its due steps into one file", () => {
  const save = { type: "HDFWriter", input: "input", fileName: "flow", frequency: 2, compressionLevel: 1 };
  const run = steps({ nodes: { save } }, 5, [], { ranks: 2 });
  expect(sharedFailures(run)).toEqual([]);
  const frames = openSeries([join(run.cwd, "flow.vtkhdf")]);
  expect(frames.map(({ step }) => step)).toEqual([0, 2, 4]);
  for (const { step, read } of frames) {
    const { kind, pointData, cellData } = read();
    expect([kind, ...new Set(arraysOf([...pointData, ...cellData]).u)]).toEqual(["image", step]);
  }
});
