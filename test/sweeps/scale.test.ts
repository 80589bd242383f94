// Holds that what a rank sends and gets does not grow with the job. The pieces stand in a row, so that a rank has as
// many neighbours among few as among many.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CASES } from "../../bench/ranks/cases.mjs";
import { measureTraffic } from "../../bench/ranks/threads.mjs";
import { Processor } from "../../core/processor.ts";
import { everyFilter, SETTINGS } from "../support/every-filter.ts";

const [FEW, MANY] = [4, 12];

/** The bytes for each more rank that all may get, for reasons that docs/internals/performance.md gives. */
const ALLOWED = { D3: 480, ExtractCTHFragments: 32, ExtractCTHParts: 32 };
/** Less than one number for each more rank. Numbers in text differ in their digits. */
const SLACK = 8 * (MANY - FEW) - 1;

const SOURCES = {
  image: "input",
  polydata: "iso",
  unstructured: "mesh",
};

/** A filter on the first kind of data that it takes. Ports after the first get a few points. */
function caseOf(type) {
  const declaration = Processor.registry.algorithms.get(type);
  // The others never communicate, or need AMR, whose tree is on every rank.
  if ((declaration.scope === "leaf" && !declaration.ghostLayers) || /AMR|Level/.test(type)) return [];
  const ports = Object.entries(declaration.ports);
  const isOnSurface = type.startsWith("Surface");
  // Its quartiles come from all the values while those are under 2,048, as they would be here.
  const takesFew = type === "PlotDataOverTime";
  const input = ports.map(([port, { accepts, multiple }], at) => {
    const source =
      at > 0 || takesFew
        ? "few"
        : SOURCES[
            Object.keys(SOURCES).find((kind) =>
              isOnSurface ? kind === "polydata" : !accepts || accepts.includes(kind),
            )
          ];
    return [port, multiple ? [source] : source];
  });
  if (input.flat(2).includes(undefined)) return [];
  const nodes = {
    iso: { type: "Contour", input: "input", contourBy: "f", isosurfaces: [0] },
    mesh: { type: "AppendDatasets", input: ["input"] },
    few: { type: "Line", point1: [0.1, 0.2, 0.3], point2: [0.9, 0.8, 0.7], resolution: 2 },
    last: {
      type,
      input: Object.fromEntries(input),
      ...SETTINGS[type],
      ...(isOnSurface && { selectInputVectors: "v" }),
    },
    save: { type: "XMLWriter", input: "last", fileName: "out" },
  };
  return [[type, { nodes }]];
}

const cases = { ...Object.fromEntries(everyFilter().flatMap(([type]) => caseOf(type))), ...CASES };
const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
const results = [];
beforeAll(async () => {
  for (const size of [FEW, MANY])
    results.push(await measureTraffic({ pieces: [1, 1, size], side: 3, cases, folder }));
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test.each(Object.keys(cases))("%s takes no more of every rank but the first in a larger job", (name) => {
  const [few, many] = results.map(
    (result) => (key) =>
      Math.min(
        ...result
          .get(name)
          .slice(1)
          .map((own) => own[key]),
      ),
  );
  expect(few("collectives")).toBeGreaterThan(0);
  expect(many("shared") - few("shared"), "bytes to all").toBeLessThanOrEqual(
    SLACK + (ALLOWED[name] ?? 0) * (MANY - FEW),
  );
  expect(many("messages") - few("messages"), "messages").toBeLessThan(MANY - FEW);
  for (const key of ["sent", "received", "held"]) expect(many(key), key).toBeLessThan(1.5 * few(key) + 1000);
});
