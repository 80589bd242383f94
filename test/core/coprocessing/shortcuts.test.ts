// Leaving out the fields that are not needed, and keeping what static geometry gives, must change no result.
import { expect, test } from "vitest";
import { dataArray, defineFilter, defineWriter } from "../../../core/authoring.ts";
import { withPointData } from "../../../core/data/attributes.ts";
import { heap } from "../../../core/data/memory.ts";
import { interleaved } from "../../../core/data/values.ts";
import {
  Calculator,
  Elevation,
  MergeBlocks,
  multiBlock,
  PassArrays,
  Processor,
  Tube,
} from "../../../core/index.ts";
import { everyFilter, FIELDS } from "../../support/every-filter.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { lineOf, probes } from "../../support/probes.ts";
import { scratch } from "../../support/scratch.ts";
import { cube, mesh } from "../../support/surfaces.ts";

const ROLES = { f: "scalars", v: "vectors", n: "normals" };

function withActiveFields(grid, shift = 0) {
  const f = (...point) => FIELDS.f(...point) + shift;
  const data = withFields(grid, { ...FIELDS, f, n: (x) => [0.6, x, 0.8] });
  return { ...data, pointData: data.pointData.map((array) => ({ ...array, roles: [ROLES[array.name]] })) };
}

const plain = (_, value) => (value?.buffers ? [value.name, [...interleaved(value, heap)].join()] : value);

/** The last step's output as text, or nothing if it failed. There is one step for each builder. */
function lastOutput(node, builders, staticPart) {
  let output: unknown;
  const Keep = defineWriter({
    name: "Keep",
    properties: {},
    execute(data) {
      output = JSON.stringify(data, plain);
    },
  });
  const processor = new Processor({ outputDirectory: scratch(), onError() {}, onWarning() {} });
  processor.addPipeline(Keep(node));
  if (staticPart) processor.declareStatic(staticPart);
  for (const [at, builder] of builders.entries()) {
    output = undefined;
    processor.process({ step: at + 1 - builders.length }, builder);
  }
  return output;
}

function onlyNeeded(grid) {
  return (input) => {
    const needed = ({ name }) => input.needsField(name);
    return { ...grid, pointData: grid.pointData.filter(needed), cellData: grid.cellData.filter(needed) };
  };
}

const BENT = [0, 1, 2].map((at) => [at, at * at, 0]);
const GRIDS = [VOLUMES.hexahedra(2), mesh(cube(1)), mesh({ points: BENT, lines: [[0, 1, 2]] })];

test.each([
  ...everyFilter(),
  ["Tube by the active scalars", Tube("input", { varyRadius: "By Scalar", useDefaultNormal: true })],
])("%s asks for every field that it reads, and follows the fields on static geometry", (_, node) => {
  const bare = PassArrays(node, { pointDataArrays: [], cellDataArrays: [] });
  for (const grid of GRIDS) {
    const [before, now] = [0.3, 0].map((shift) => withActiveFields(grid, shift));
    expect(lastOutput(bare, [onlyNeeded(now)])).toBe(lastOutput(bare, [() => now]));
    const both = [() => before, () => now];
    expect(lastOutput(node, both, "geometry")).toBe(
      lastOutput(node, node.declaration.accumulates ? both : [() => now]),
    );
  }
});

test("a formula that names a component asks for its array", () => {
  const species = {
    ...dataArray("mass_fraction", Float64Array.of(1, 2, 3, 4, 5, 6), 2),
    componentNames: ["N2", "O2_ion"],
  };
  const result = PassArrays(Calculator("input", { function: "mass_fraction_O2_ion" }), {
    pointDataArrays: ["Result"],
    cellDataArrays: [],
  });
  expect(lastOutput(result, [onlyNeeded(withPointData(GRIDS[2], species))])).toContain('["Result","2,4,6"]');
});

test("static geometry is still known after filters of the whole input that only change arrays", () => {
  const built = [];
  const Locate = defineFilter({
    name: "Locate",
    memory: "negligible",
    properties: {},
    execute(input, _, context) {
      context.derive(input, "locator", () => built.push(context.step));
      return input;
    },
  });
  const processor = new Processor({ strict: true });
  processor.addPipeline(
    probes().Note(MergeBlocks(Locate(PassArrays(Elevation("input"), { pointDataArrays: ["f"] })))),
  );
  for (let step = 0; step < 5; step++) {
    if (step % 3 === 0) processor.declareStatic("geometry");
    processor.process({ step }, () => multiBlock([lineOf(step), null, lineOf(step)]));
  }
  expect(built).toEqual([0, 0, 3, 3]);
});
