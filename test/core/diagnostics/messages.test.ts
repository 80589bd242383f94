// An error says what is wrong, where, with which value, and what to do.
import { expect, test } from "vitest";
import { defineFilter, defineWriter } from "../../../core/authoring.ts";
import { checkGrid } from "../../../core/data/check.ts";
import { describeValue } from "../../../core/diagnostics/problem.ts";
import {
  Contour,
  DataDescription,
  IsoVolume,
  image,
  overlappingAmr,
  Processor,
  polyData,
  rectilinearGrid,
  Slice,
  unstructuredGrid,
  XMLWriter,
} from "../../../core/index.ts";

const Discard = defineWriter({ name: "Discard", properties: {}, execute() {} });
const line = (options = {}) => image({ dimensions: [2], ...options });
const withArray = (p) => line({ pointData: { p } });
const triangle = (options) =>
  unstructuredGrid({
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    types: "triangle",
    connectivity: [0, 1, 2],
    ...options,
  });
const add = (source, options) => new Processor().addPipeline(source, options);

function processorOf(node) {
  const processor = new Processor({ strict: true });
  processor.addPipeline(Discard(node));
  return processor;
}

const run = (node, builders) => processorOf(node).process({ step: 3 }, builders);

test.each([
  [() => new Processor({ stict: true }), 'Processor has no option "stict".', 'Did you mean "strict"?'],
  [
    () => add([], { parameter: {} }),
    'addPipeline() has no option "parameter".',
    'Did you mean "parameters"?',
  ],
  [
    () => new Processor().process({ step: 0, tiem: 0 }, line),
    'The first argument of process() has no key "tiem".',
    'Did you mean "time"?',
  ],
  [() => new Processor().process({ step: "3" }, line), 'Cannot run step "3" at time "3".', "whole number"],
  [
    () => new Processor().process({ step: 3n, time: 1 }, line),
    "Cannot run step 3n at time 1.",
    "whole number",
  ],
  [() => new Processor().declareStatic("mesh"), 'declareStatic() has no part "mesh".', '"geometry" or "all"'],
  [() => run("input", () => {}), 'Input "input" at step 3: It has no grid.', "Give process() a builder"],
  [
    () => processorOf("input").coProcess(new DataDescription()),
    'Input "input" at step 0: It has no grid.',
    "Call setGrid",
  ],
  [() => run("input", async () => line()), "This is not a grid, but a Promise.", "image()"],
  [() => add(Slice("input")), "This is not a pipeline: Slice is not a writer.", "Give writers"],
  [() => add(7), "This is not a pipeline: it is 7.", "Give writers"],
  [() => add({ nodes: [] }), '"nodes" is an Array, not an object.', 'Write { "nodes"'],
  [() => add({ nodes: { a: "Slice" } }), 'Node "a": This node is "Slice", not an object.', 'Write { "type"'],
  [() => add({ nodes: { a: { type: 1 } } }), `Node "a": This node's "type" is 1.`, "Name an algorithm"],
  [() => Slice(4), "An input cannot be 4.", "Give a node"],
  [
    () => Contour("input", { isosurfaces: 1, Isosurfaces: 2 }),
    'Contour is given one property twice, as "isosurfaces" and "Isosurfaces".',
    "Remove one",
  ],
  [() => Discard("input", { startTime: 2, endTime: 1 }), '"startTime" is 2, and "endTime" is 1.', "Correct"],
  [
    () => Discard("input", { timeInterval: 0 }),
    '"timeInterval" of Discard cannot be 0.',
    "a number above 0.",
  ],
  [() => IsoVolume("input", { thresholdRange: [2, 1] }), "it is [2, 1].", "lower value first"],
  [() => XMLWriter("input", { fileName: "a.csv" }), ".csv does not fit XMLWriter.", "use .vti or"],
  [
    () =>
      run(defineFilter({ name: "Own", memory: "copy", properties: {}, execute() {} })("input"), () => line()),
    "Own failed at step 3: Its execute returned undefined, which is no dataset.",
    "Return a dataset",
  ],
  [
    () => run(Contour("input", { isosurfaces: 1 }), () => line({ pointData: { p: [0, 2], q: [0, 2] } })),
    "No array is named, none is active, and 2 would fit.",
    'Point arrays: "p", "q".',
  ],
  [
    () =>
      run(Contour("input", { isosurfaces: 1, computeGradients: true }), () =>
        triangle({ pointData: { p: [0, 2, 2] } }),
      ),
    "but the input is unstructured data.",
    "put Gradient before Contour",
  ],
  [
    () => rectilinearGrid({ x: [0], origin: [0] }),
    'rectilinearGrid() has no option "origin".',
    '"x", "y", "z"',
  ],
  [() => image({ dimension: [2] }), 'image() has no option "dimension".', 'Did you mean "dimensions"?'],
  [() => image({}), "image() is given no size.", '"dimensions" or "extent"'],
  [() => withArray(5), 'Array "p" cannot take its values from 5.', "typed array"],
  [() => withArray({ value: [1, 2] }), 'Array "p" has no option "value".', 'Did you mean "values"?'],
  [() => withArray([new Float32Array(2), new Int8Array(3)]), "lengths: 2 Float32, 3 Int8.", "same type"],
  [() => withArray({ values: [1, 2], components: 0 }), 'Array "p" has "components": 0.', "at least 1."],
  [() => withArray({ values: [1, 2], offset: 0.5 }), 'Array "p" has "offset": 0.5.', "at least 0."],
  [
    () => withArray({ values: [1, 2], components: 3, stride: 2 }),
    'Array "p" has "stride": 2.',
    "at least 3.",
  ],
  [() => checkGrid(line({ origin: [Number.NaN] })), `The image's "origin" is [NaN, 0, 0].`, "3 finite"],
  [
    () => checkGrid(line({ spacing: [1, Infinity] })),
    `The image's "spacing" is [1, Infinity, 1].`,
    "3 finite",
  ],
  [() => checkGrid(line({ direction: [1, 0, 0] })), `The image's "direction" is [1, 0, 0].`, "9 finite"],
  [
    () => checkGrid(image({ dimensions: [undefined] })),
    "The extent [0, NaN, 0, 0, 0, 0] is not",
    "each axis",
  ],
  [
    () => checkGrid(polyData({ points: { values: [0, 0, 0, 0], components: 4 } })),
    '"points" holds 4 Float64 for each point.',
    "up to three",
  ],
  [
    () => checkGrid(triangle({ faces: { connectivity: [0, 1, 2], size: 3, cellOffsets: [0, 0, 1] } })),
    '"faces.cellOffsets" has 3 values for 1 cells.',
    "Give 2.",
  ],
  [
    () => checkGrid(triangle({ offsets: [0, 4, 3] }), true),
    '"offsets" falls at 2, from 4 to 3.',
    "never decrease",
  ],
  [() => overlappingAmr([[line()], []]), "AMR level 1 has no blocks.", "remote"],
  [() => overlappingAmr([[line(), null]]), "Block 1 of AMR level 0 is null, not an image.", "remote"],
  [
    () => overlappingAmr([[line(), line({ spacing: [2] })]]),
    "Block 1 of AMR level 0 has the spacing [2,1,1], but block 0 has [1,1,1].",
    "one spacing",
  ],
])("mistake %# is told with its value and its remedy", (mistake, reason, remedy) => {
  expect(mistake).toThrow(
    expect.objectContaining({
      reason: expect.stringContaining(reason),
      details: expect.objectContaining({ remedy: expect.stringContaining(remedy) }),
    }),
  );
});

test("a value that JSON cannot show is still described", () => {
  const circular = { size: 1n };
  circular.self = circular;
  const values = [circular, Object.create(null), new Int32Array(1), () => {}, null, "a"];
  expect(values.map(describeValue)).toEqual([
    "an Object",
    "an Object",
    "an Int32Array",
    "a Function",
    "null",
    '"a"',
  ]);
});
