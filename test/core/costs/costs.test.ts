import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { defineWriter, number, text } from "../../../core/authoring.ts";
import { Contour, image, Processor, XMLWriter } from "../../../core/index.ts";
import { onRanks } from "../../support/ranks.ts";
import { lineAt, runOn, stepsFrom } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

/** The clock moves only when a test says so. */
let now = 0;
beforeEach(() => {
  vi.spyOn(process.hrtime, "bigint").mockImplementation(() => BigInt(Math.round(1e9 * now)));
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Each step of the solver takes a second. Gives the steps of each output, and the share of the time that they took. */
function simulate(outputs, steps, options, { slowness = 1, forced = [], asScript = false } = {}) {
  now = 0;
  const ran = Object.fromEntries(outputs.map(({ fileName }) => [fileName, []]));
  const Slow = defineWriter({
    name: "Slow",
    properties: { fileName: text(), seconds: number() },
    execute(_, { fileName, seconds }, { step }) {
      ran[fileName].push(step);
      now += slowness * seconds;
    },
  });
  const warnings = [];
  const processor = new Processor({
    strict: true,
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  const writers = () => outputs.map((output) => Slow("input", output));
  processor.addPipeline(asScript ? { coProcess: (_, context) => context.write(...writers()) } : writers());
  for (let step = 0; step < steps; step++) {
    now++;
    processor.process({ step, forceOutput: forced.includes(step) }, () => lineAt(step));
  }
  processor.finalize();
  return { ran, warnings, share: 1 - steps / now };
}

describe("maxOverhead", () => {
  const needed = { fileName: "needed", seconds: 0.02 };
  const film = { fileName: "film", seconds: 0.5, optional: true };

  test.each([false, true])(
    "skips optional outputs, and no more than it must, in a script: %s",
    (asScript) => {
      const { ran, share, warnings } = simulate([needed, film], 1000, { maxOverhead: 0.05 }, { asScript });
      expect([ran.needed.length, warnings]).toEqual([1000, []]);
      expect(share).toBeGreaterThan(0.049);
      expect(share).toBeLessThanOrEqual(0.05);
    },
  );

  test("shares the time fairly between a cheap output and a dear one", () => {
    const cheap = { fileName: "cheap", seconds: 0.1, optional: true };
    const { ran } = simulate([cheap, { ...film, seconds: 2 }], 2000, { maxOverhead: 0.05 });
    // Of some 50 seconds each, to within two runs of the dear one: its first is made before its cost is known.
    expect(Math.abs(2 * ran.film.length - 0.1 * ran.cheap.length)).toBeLessThanOrEqual(4);
  });

  test("leaves a forced step alone, and warns if the other outputs exceed it", () => {
    const { ran, warnings } = simulate(
      [{ ...needed, seconds: 1 }, film],
      10,
      { maxOverhead: 0.05 },
      { forced: [7] },
    );
    expect(ran.film).toEqual([0, 7]);
    expect(warnings).toEqual([expect.stringMatching(/took 52.4% of the run, over its budget of 5%/)]);
  });

  test("decides alike on ranks of different speeds", () => {
    const ranOn = (communicator) =>
      simulate([film], 12, { maxOverhead: 0.2, communicator }, { slowness: 1 + communicator.rank }).ran.film;
    const [first, second] = onRanks(2, ranOn);
    expect([second, first.length > 1 && first.length < 12]).toEqual([first, true]);
  });

  test("comes from the environment too, and is refused unless it is a share", () => {
    vi.stubEnv("CATALYZE_MAX_OVERHEAD", "5%");
    expect(simulate([film], 100, {}).ran.film).toHaveLength(10);
    expect(() => new Processor({ maxOverhead: 5 })).toThrow(/cannot be 5.*0.05 for 5%/s);
  });

  test("without it, optional outputs run like any other", () => {
    expect(simulate([film], 5, {}).ran.film).toHaveLength(5);
  });
});

test.each([false, true])(
  "the report has each node's runs, bytes and failures, in the background: %s",
  (backgroundWriting) => {
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    const folder = scratch();
    const p = Float64Array.from({ length: 8 }, (_, at) => at);
    const gridAt = (step) => image({ dimensions: [2, 2, 2], pointData: step === 2 ? {} : { p } });
    const surface = Contour("input", { contourBy: "p", isosurfaces: [3.5] });
    const writer = XMLWriter(surface, { fileName: "iso/{timestep}.vtp", when: "step != 1" });
    runOn(folder, writer, stepsFrom(0, 3), { gridAt, costReport: true, backgroundWriting });
    const { nodes, peakMemory } = JSON.parse(readFileSync(join(folder, "costs.json"), "utf8"));
    const byType = Object.fromEntries(nodes.map((node) => [node.type, node]));
    expect([byType.Contour.runs, byType.Contour.failed, byType.XMLWriter.runs]).toEqual([2, 1, 2]);
    const sizes = Object.fromEntries(
      readdirSync(join(folder, "iso")).map((name) => [name, statSync(join(folder, "iso", name)).size]),
    );
    // A series and the sizes within a file are written twice.
    expect(byType.XMLWriter.written / (sizes["0.vtp"] + sizes["3.vtp"])).toSatisfy(
      (ratio) => ratio >= 1 && ratio < 1.3,
    );
    expect([byType.Contour.largest > 0, peakMemory.bytes > 1e7]).toEqual([true, true]);
    expect(printed.mock.calls[0][0]).toMatch(/In situ work took.*\n.*Node +Type +Runs/s);
  },
);
