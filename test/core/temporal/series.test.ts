// What a restart does to the files that grow, with no checkpoint.
import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  CinemaWriter,
  CSVWriter,
  DataDescription,
  image,
  Processor,
  RenderView,
  Show,
  XMLWriter,
} from "../../../core/index.ts";
import { outputsIn, rowsIn, runOn, stepsFrom } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const view = RenderView(Show("input"), { viewSize: [16, 16] });
const writers = (schedule) => [
  XMLWriter("input", { fileName: "s_%t", ...schedule }),
  CSVWriter("input", { fileName: "s", ...schedule }),
  CinemaWriter(view, { fileName: "s", ...schedule }),
];
const firingAt = (...steps) => ({
  gridAt: (step) =>
    image({ dimensions: [2], pointData: { p: Float64Array.of(0, Number(steps.includes(step))) } }),
});
const pageOf = (folder) => JSON.parse(/json">(.*?)</.exec(outputsIn(folder)["s.cdb/index.html"])[1]);

/** The steps that the .pvd, the history, data.csv and the page list. All must agree. */
function listed(folder) {
  const files = outputsIn(folder);
  const [first, ...others] = [
    Array.from(files["s.pvd"]?.matchAll(/ step="(\d+)"/g) ?? [], ([, step]) => Number(step)),
    ...["s.csv", "s.cdb/data.csv"].map((name) => [
      ...new Set(files[name] ? rowsIn(folder, name).map(([step]) => step) : []),
    ]),
    files["s.cdb/index.html"] ? pageOf(folder).steps.map(([step]) => step) : [],
  ];
  expect(others).toEqual([first, first, first]);
  return first;
}

describe.each([
  ["nodes", () => writers({ when: "max(p) > 0" })],
  [
    "a script",
    () => ({
      nodesOverTime: writers(),
      coProcess: (_, context) => context.range("input", "p")[1] > 0 && context.write(...writers()),
    }),
  ],
])("the entries of an abandoned run go, in a pipeline of %s,", (_, make) => {
  test.each([
    ["where it fires later", 2, [4], [0, 1, 4]],
    ["where it never fires again", 2, [], [0, 1]],
    ["where a new run never fires", 0, [], []],
    ["where a new run fires later", 0, [2], [2]],
  ])("%s", (_, first, fires, expected) => {
    const folder = scratch();
    runOn(folder, make(), stepsFrom(0, 3), firingAt(0, 1, 2, 3));
    expect(runOn(folder, make(), stepsFrom(first, 4), firingAt(...fires))).toEqual([]);
    expect(listed(folder)).toEqual(expected);
  });
});

test("they go from the first step on, even if nothing is due any more", () => {
  const folder = scratch();
  runOn(folder, writers(), stepsFrom(0, 5));
  runOn(folder, writers({ frequency: 10 }), [3, 4]);
  expect(listed(folder)).toEqual([0, 1, 2]);
});

test("they go from the first step on where only every tenth is offered", () => {
  const folder = scratch();
  runOn(folder, writers(), stepsFrom(30, 90, 10));
  runOn(folder, writers({ frequency: 100 }), stepsFrom(50, 100, 10));
  expect(listed(folder)).toEqual([30, 40, 100]);
});

test("a question about step 0 before the restart costs nothing", () => {
  const outputDirectory = scratch();
  runOn(outputDirectory, writers(), stepsFrom(0, 3));
  const processor = new Processor({ outputDirectory, strict: true });
  processor.addPipeline(writers());
  processor.requestDataDescription(new DataDescription());
  processor.process({ step: 4, time: 1 }, firingAt().gridAt);
  expect(listed(outputDirectory)).toEqual([0, 1, 2, 3, 4]);
});

describe("a history", () => {
  const history = () => CSVWriter("input", { fileName: "s" });
  const namedFrom = (change) => ({
    gridAt: (step) =>
      image({ dimensions: [2], pointData: { [step < change ? "p" : "q"]: new Float32Array(2) } }),
  });

  test("loses the rows of a step that a kill cut short, also where the restart comes after it", () => {
    const folder = scratch();
    runOn(folder, history(), [0, 1]);
    writeFileSync(join(folder, ".s.csv.unfinished"), `${statSync(join(folder, "s.csv")).size}\n`);
    appendFileSync(join(folder, "s.csv"), "2,0.5,0,0,0,2\n");
    runOn(folder, history(), [3]);
    expect(rowsIn(folder, "s.csv").map(([step]) => step)).toEqual([0, 0, 0, 1, 1, 1, 3, 3, 3]);
    expect(Object.keys(outputsIn(folder))).toEqual(["s.csv"]);
  });

  test("whose columns changed after the restart's step is set aside just once", () => {
    const [whole, broken] = [scratch(), scratch()];
    runOn(whole, history(), stepsFrom(0, 6), namedFrom(4));
    runOn(broken, history(), stepsFrom(0, 5), namedFrom(4));
    runOn(broken, history(), stepsFrom(2, 6), namedFrom(4));
    expect(outputsIn(broken)).toEqual(outputsIn(whole));
  });

  test("of other columns is kept whole by a new run", () => {
    const folder = scratch();
    runOn(folder, history(), stepsFrom(0, 3), namedFrom(9));
    const before = outputsIn(folder)["s.csv"];
    runOn(folder, history(), [0], namedFrom(0));
    expect(outputsIn(folder)["s.1.csv"]).toBe(before);
  });
});

describe("a Cinema database", () => {
  test("has each step's own angles and format on its page", () => {
    const folder = scratch();
    runOn(folder, CinemaWriter(view, { fileName: "s", phi: [0, 90] }), [0, 1, 2]);
    runOn(folder, CinemaWriter(view, { fileName: "s", theta: [30], format: "svg" }), [2]);
    expect(pageOf(folder)).toEqual({
      steps: [
        [0, 0, 0],
        [1, 0.25, 0],
        [2, 0.5, 1],
      ],
      sets: [
        { phi: [0, 90], theta: [0], format: "png" },
        { phi: [0], theta: [30], format: "svg" },
      ],
    });
  });

  test("that wrote whole floats as integers is continued, with one type in each column", () => {
    const head = '"TimeStep","Time","phi","theta","FILE"\n';
    const folder = scratch({
      "s.cdb/data.csv": `${head}0,0,0,0,"images/0_0_0.png"\n1,1e-7,0,0,"images/1_0_0.png"\n`,
    });
    runOn(folder, CinemaWriter(view, { fileName: "s" }), [4]);
    expect(readFileSync(join(folder, "s.cdb/data.csv"), "utf8")).toBe(
      `${head}0,0.0,0.0,0.0,"images/0_0_0.png"\n1,1.0e-7,0.0,0.0,"images/1_0_0.png"\n4,1.0,0.0,0.0,"images/4_0_0.png"\n`,
    );
  });
});
