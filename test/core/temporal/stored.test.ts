// stored/version-1 was left by a run of steps 0 to 3. It must never be made anew: later releases must go on from it.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { image } from "../../../core/index.ts";
import { outputsIn, runOn, stepsFrom } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const stored = join(import.meta.dirname, "stored");
const pipeline = join(stored, "pipeline.json");

function gridAt(step) {
  const p = Float64Array.from({ length: 8 }, (_, at) => at + (step % 3));
  const velocity = { values: new Float64Array(24).fill(0.25 + step / 16), components: 3 };
  return image({ dimensions: [2, 2, 2], pointData: { p, velocity } });
}

test("a checkpoint of version 1 is taken up by every kind of node", () => {
  const [whole, continued] = [scratch(), scratch()];
  runOn(whole, pipeline, stepsFrom(0, 6), { gridAt });
  cpSync(join(stored, "version-1"), join(continued, ".checkpoints"), { recursive: true });
  expect(runOn(continued, pipeline, stepsFrom(4, 6), { gridAt })).toEqual([]);
  const later = Object.entries(outputsIn(whole)).filter(([name]) => /^[a-z]+_[4-6]/.test(name));
  expect(later.length).toBeGreaterThan(5);
  expect(Object.entries(outputsIn(continued)).filter(([name]) => /^[a-z]+_\d/.test(name))).toEqual(later);
});
