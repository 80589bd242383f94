import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Processor } from "../../../core/index.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { scratch } from "../../support/scratch.ts";

const GOOD = `{
  "parameters": { "level": 0.5, "stem": "iso" },
  "nodes": {
    "save": { "type": "XMLWriter", "input": "iso", "fileName": "\${stem}_%03t", "frequency": 2 },
    "iso": { "type": "Contour", "input": "input", "contourBy": "f", "isosurfaces": ["\${level}"] }
  }
}`;

function add(text, options) {
  const folder = scratch({ "p.json": text });
  const processor = new Processor({ strict: true, inputs: ["input"], outputDirectory: join(folder, "out") });
  processor.addPipeline(join(folder, "p.json"), options);
  return { processor, folder };
}

function filesWritten(text, options) {
  const { processor, folder } = add(text, options);
  for (const step of [0, 1, 2])
    processor.process({ step }, () => withFields(VOLUMES.image(2), { f: (x) => x }));
  return readdirSync(join(folder, "out")).filter((name) => name.endsWith(".vtp"));
}

test("nodes may come in any order, and parameters fill values and text", () => {
  expect(filesWritten(GOOD)).toEqual(["iso_000.vtp", "iso_002.vtp"]);
  expect(filesWritten(GOOD, { parameters: { stem: "a b" } })).toEqual(["a b_000.vtp", "a b_002.vtp"]);
});

test("types and keys match in any letter case", () => {
  const shouted = GOOD.replace(/XMLWriter|Contour|"(type|fileName|nodes|contourBy)"|"input":/g, (word) =>
    word.toUpperCase(),
  );
  expect(filesWritten(shouted)).toEqual(filesWritten(GOOD));
});

test.each([
  ['"Contour"', '"Contur"', /p\.json:5:22 {2}"Contur" is not in this runtime\.\n {2}Did you mean "Contour"/],
  [
    '"contourBy"',
    '"conturBy"',
    /:5:51 {2}Contour has no property "conturBy"\.\n {2}Did you mean "contourBy"/,
  ],
  [
    '"frequency": 2',
    '"frequency": 0',
    /:4:93 {2}"frequency" of XMLWriter cannot be 0\.\n {2}Give a whole number of at least 1/,
  ],
  ['"level": 0.5', '"level": "high"', /:5:85 {2}"isosurfaces" of Contour cannot be "high"/],
  ['"level": 0.5', '"level": null', /:2:28 {2}The parameter "level" has no value/],
  ["{level}", "{levle}", /:5:85 {2}This pipeline has no parameter "levle"\.\n {2}Did you mean "level"/],
  [
    '"input": "iso"',
    '"input": "isso"',
    /:4:45 {2}"isso" is neither a node nor an input.*\n {2}Did you mean "iso"/,
  ],
  ['"input": "iso"', '"input": ["iso", "iso"]', /:4:45 {2}XMLWriter takes one input here, not 2/],
  ['"input": "iso", ', "", /:4:13 {2}XMLWriter needs "input"/],
  ['"input": "input"', '"input": "iso"', /:5:12 {2}These nodes form a circle: "iso" reads "iso"/],
  ["%03t", "%d", /:4:64 {2}"fileName" of XMLWriter cannot be "iso_%d"/],
  ['"frequency": 2', '"when": "max(f) >"', /:4:5 {2}The formula ends too early\.\n {2}max\(f\) >\n {10}\^/],
  ['"frequency": 2', '"when": "f > 1"', /"f" is not one number/],
  ['"frequency": 2', '"startStep": 2, "endStep": 1', /:4:13 {2}This output ends before it starts/],
  ['"nodes"', '"node"', /:3:3 {2}A pipeline has no key "node"/],
  ['"nodes"', '"version": 2, "nodes"', /:3:14 {2}This runtime cannot read version 2/],
])("with %s changed to %s, the error has the place, the cause and the remedy", (from, to, message) => {
  expect(() => add(GOOD.replace(from, to))).toThrow(message);
});

test("a parameter that the file does not declare is refused", () => {
  expect(() => add(GOOD, { parameters: { lvel: 1 } })).toThrow(/no parameter "lvel"/);
});

test("the longest chain allowed runs, and a longer one is refused", () => {
  const chain = (length) => {
    const cuts = Array.from({ length }, (_, at) => [
      `n${at}`,
      { type: "Slice", input: at ? `n${at - 1}` : "input" },
    ]);
    const save = { type: "XMLWriter", input: `n${length - 1}`, fileName: "end" };
    return { nodes: { save, ...Object.fromEntries(cuts.reverse()) } };
  };
  expect(filesWritten(chain(999))).toEqual(["end.vtp"]);
  expect(() => add(chain(1000))).toThrow(/more than 1000 nodes/);
});

test("any value in any place gives a pipeline or our own error", () => {
  const places = [
    "nodes",
    "parameters",
    "nodes.iso",
    ...["type", "input", "contourBy", "isosurfaces"].map((key) => `nodes.iso.${key}`),
  ];
  const outputs = ["input", "fileName", "when", "whenInput"].map((key) => `nodes.save.${key}`);
  const property = fc.property(
    fc.constantFrom(...places, ...outputs),
    fc.jsonValue({ maxDepth: 2 }),
    (place, value) => {
      const pipeline = JSON.parse(GOOD);
      const path = place.split(".");
      path.slice(0, -1).reduce((holder, key) => holder[key], pipeline)[path.at(-1)] = value;
      try {
        new Processor({ onWarning() {} }).addPipeline(JSON.stringify(pipeline));
      } catch (error) {
        expect([error.name, error.cause, error.details.place.line]).toEqual(["CatalyzeError", undefined, 1]);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
