import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCommand } from "../../../core/live/commands.ts";
import { Confinement } from "../../../core/live/confine.ts";
import { StandIn } from "../../../core/live/stand-in.ts";
import { defineWriter } from "../../../core/pipeline/define.ts";
import { text } from "../../../core/pipeline/property-types.ts";
import { Processor } from "../../../core/processor.ts";
import { onRanks } from "../../support/ranks.ts";
import { scratch } from "../../support/scratch.ts";
import { attended, cube, iso, save } from "./attended.ts";

const pipeline = (level, more = {}) => ({ nodes: { iso: iso(level), save: save("iso", more) } });

test.each([
  [{ nodes: { iso: { ...iso(1), type: "Contur" } } }, /"Contur" is not in/, ["nodes", "iso", "type"]],
  [{ nodes: { iso: iso("high") } }, /cannot be "high"/, ["nodes", "iso", "isosurfaces", 0]],
  [{ nodes: { iso: { ...iso(1), input: "flow" } } }, /"flow" is neither/, ["nodes", "iso", "input"]],
  [{ nodes: { iso: { ...iso(1), input: "iso" } } }, /circle/, ["nodes", "iso"]],
  [pipeline(1, { when: "process.exit(1)" }), /no such function/, ["nodes", "save"]],
  ["pipeline.json", /not a pipeline/, undefined],
  [undefined, /not a pipeline/, undefined],
])("the edit %j is answered with why, and the last good pipeline runs on", (definition, reason, path) => {
  const { viewer, run, files } = attended(pipeline(1.5));
  viewer.edit(definition);
  run();
  const { problem } = viewer.last("verdict");
  expect([problem.reason, problem.path]).toEqual([expect.stringMatching(reason), path]);
  expect(viewer.last("status").pipelines[0]).toMatchObject({ revision: 0, definition: pipeline(1.5) });
  expect(files()).toEqual(["iso.pvd", "iso_0.vtp"]);
});

test("an edit that fails on the data is a warning, even to a strict processor, and can be mended", () => {
  const { viewer, run, problems, files } = attended(pipeline(1.5));
  viewer.edit({ nodes: { iso: { ...iso(1), contourBy: "y" }, save: save("iso") } });
  run(2);
  expect(problems).toEqual([expect.stringMatching(/"iso" \(Contour\) failed at step 0/)]);
  expect(viewer.last("status").pipelines[0].nodes[0].problem.reason).toMatch(/"y"/);
  viewer.edit(pipeline(2.5));
  run();
  expect(viewer.last("status").pipelines[0].nodes[0].problem).toBeUndefined();
  expect(files()).toEqual(["iso.pvd", "iso_2.vtp"]);
});

test("an edit reaches three ranks at the same step", () => {
  const outputDirectory = scratch();
  const built = onRanks(3, (communicator) => {
    const { viewer, run, built } = attended(
      { nodes: {} },
      { communicator, outputDirectory, milliseconds: 10 },
    );
    run(5);
    viewer.edit({ nodes: { save: save("input", { when: "step < 0", frequency: 3 }) } });
    run(8);
    return built;
  });
  expect(built).toEqual(Array(3).fill([9, 12]));
});

test("an edit keeps the turns, the series, the histories and the static results of what it leaves alone", () => {
  const rest = {
    ball: { type: "Sphere" },
    saveBall: save("ball", { fileName: "ball" }),
    chart: { type: "LineChartView", input: "input", overTime: true, viewSize: [200, 150] },
    plot: { type: "Screenshot", input: "chart", fileName: "plot.svg" },
  };
  const at = (level) => ({ nodes: { ...pipeline(level, { timeInterval: 0.4 }).nodes, ...rest } });
  const [edited, alone] = [attended(at(1.5)), attended(at(1.5))];
  for (const { run } of [edited, alone]) run(2);
  edited.viewer.edit(at(2.5));
  for (const { run } of [edited, alone]) run(3);
  expect(edited.ran).toEqual(alone.ran);
  expect(edited.ran.filter((id) => id === "ball" || id === "save")).toEqual(["save", "ball", "save"]);
  const same = (name) =>
    readFileSync(join(edited.folder, name)).equals(readFileSync(join(alone.folder, name)));
  expect(["iso.pvd", "plot.svg", "iso_0.vtp", "iso_4.vtp"].map(same)).toEqual([true, true, true, false]);
});

test("a file's parameters are shown with their present values, and can be edited", () => {
  const text = `\ufeff{ "Parameters": { "every": 5 }, /* why */
      "Nodes": { "save": { "type": "XMLWriter", "input": "input", "fileName": "%t", "frequency": "\${every}" } } }`;
  const file = join(scratch({ "p.json": text }), "p.json");
  const { viewer, run, built } = attended(file, { parameters: { every: 2 } });
  run(4);
  const { label, definition } = viewer.last("status").pipelines[0];
  expect([label, definition.parameters, definition.nodes.save.frequency]).toEqual([
    file,
    { every: 2 },
    `\${every}`,
  ]);
  viewer.edit({ ...definition, parameters: { every: 3 } });
  run(6);
  expect(built).toEqual([0, 2, 6, 9]);
});

test("a viewer can add a pipeline, and one that is refused takes no number", () => {
  const { viewer, run, files } = attended();
  viewer.edit(pipeline(1, { fileName: "/iso" }), null);
  viewer.edit(pipeline(1.5, { frequency: 2 }), null);
  run(3);
  expect(viewer.last("status").pipelines.map(({ id }) => id)).toEqual([1]);
  expect(files()).toEqual(["iso.pvd", "iso_0.vtp", "iso_2.vtp"]);
});

test("a viewer can remove a pipeline that it has added, and no other", () => {
  const { viewer, run, files } = attended(pipeline(1.5));
  viewer.edit(pipeline(2.5, { fileName: "added_%t" }), null);
  run();
  expect(viewer.last("status").pipelines.map(({ isAdded }) => isAdded)).toEqual([false, true]);
  viewer.say(...[1, 2, 3].map((id) => ({ type: "remove", pipeline: id })));
  run();
  expect(viewer.last("status").pipelines.map(({ id }) => id)).toEqual([1]);
  expect(files().filter((name) => name.endsWith(".vtp"))).toEqual(["added_0.vtp", "iso_0.vtp", "iso_1.vtp"]);
});

test("a runtime describes the algorithms that a viewer names, as plain data", () => {
  const { viewer, run } = attended();
  viewer.say({ type: "describe", names: ["Shrink", "Live", 7] });
  run();
  expect(viewer.last("status").described).toMatchObject([
    { name: "Shrink", role: "filter", properties: { shrinkFactor: { type: "number", default: 0.5 } } },
  ]);
});

/** An output folder with ways out, in a folder of its own. */
function besieged(original = { nodes: {} }) {
  const root = scratch({ "elsewhere/secret.csv": "secret", "out/runs/7/keep": "", "out/blocks_3/keep": "" });
  const [out, elsewhere] = [join(root, "out"), join(root, "elsewhere")];
  mkdirSync(join(out, "movie.cdb"));
  for (const name of ["door", "runs/7/door", "movie.cdb/images", "blocks_3/inner"])
    symlinkSync(elsewhere, join(out, name));
  for (const name of ["soft.csv", "listed.pvd"]) symlinkSync(join(elsewhere, "secret.csv"), join(out, name));
  linkSync(join(elsewhere, "secret.csv"), join(out, "hard.csv"));
  const simulation = attended(original, { outputDirectory: out });
  function tryEdit(definition) {
    simulation.viewer.edit(definition);
    simulation.run();
    expect([readdirSync(root), readdirSync(elsewhere)]).toEqual([["elsewhere", "out"], ["secret.csv"]]);
    expect(readFileSync(join(elsewhere, "secret.csv"), "utf8")).toBe("secret");
    return simulation.viewer.last("verdict").problem;
  }
  return { ...simulation, root, tryEdit };
}

const VIEW = {
  skin: { type: "Show", input: "input" },
  view: { type: "RenderView", input: "skin", viewSize: [8, 8] },
};

test.each([
  ["XMLWriter", "../escaped"],
  ["XMLWriter", "a\\..\\..\\escaped"],
  ["XMLWriter", "...vti"],
  ["XMLWriter", ".vti"],
  ["XMLWriter", ".ssh/key"],
  ["XMLWriter", "door/x"],
  ["XMLWriter", "./runs//%03t/door/x"],
  ["XMLWriter", "blocks_%t"],
  ["XMLWriter", "listed_%t"],
  ["CSVWriter", "soft"],
  ["CSVWriter", "hard.csv"],
  ["CinemaWriter", "movie"],
])("an edit cannot give %s the name %j", (type, fileName) => {
  const input = type === "CinemaWriter" ? "view" : "input";
  const problem = besieged().tryEdit({ nodes: { ...VIEW, save: { type, input, fileName } } });
  expect(problem.path).toEqual(["nodes", "save", "fileName"]);
  expect(problem.reason).toMatch(/cannot write to|is a link/);
});

const BYSTANDERS = {
  "input.dat": "deck",
  "CMakeLists.txt": "project",
  "inflow.csv": "u,v",
  "mesh.vtu": "mesh",
  "restart_3.vtk": "state",
  "parts/wing.stl": "solid",
  "blocks/blocks_0.vtu": "block",
  "old.pvd": "series",
  "old.cdb/index.html": "page",
  "logo.png": "picture",
  "job.sh": "mpirun",
  solver: "program",
};

test.each([
  ["CSVWriter", "input.dat", /a \.dat file/],
  ["CSVWriter", "later.TXT", /a \.txt file/],
  ["CSVWriter", "./inflow", /replace "inflow.csv"/],
  ["XMLWriter", "mesh", /replace "mesh.vtu"/],
  ["XMLWriter", "blocks", /replace "blocks.blocks_0.vtu"/],
  ["XMLWriter", "old_%t", /replace "old.pvd"/],
  ["DataSetWriter", "restart_%t", /replace "restart_3.vtk"/],
  ["PSTLWriter", "parts//wing", /replace "parts.wing.stl"/],
  ["CinemaWriter", "old", /replace "old.cdb.index.html"/],
  ["Screenshot", "logo", /replace "logo.png"/],
])("an edit cannot have %s write %j over what lies in the output folder", (type, fileName, reason) => {
  const { viewer, run } = attended({ nodes: {} }, { outputDirectory: scratch(BYSTANDERS) });
  const input = /Cinema|Screenshot/.test(type) ? "view" : "input";
  viewer.edit({ nodes: { ...VIEW, save: { type, input, fileName } } });
  run();
  expect(viewer.last("verdict").problem.reason).toMatch(reason);
});

test("an edit may write beside other files, and go back to a name that it has had", () => {
  const { viewer, run, folder } = attended(pipeline(1.5), { outputDirectory: scratch(BYSTANDERS) });
  for (const fileName of ["iso_%t", "solver", "job.sh", "inflow", "solver", "iso_%03t"]) {
    viewer.edit(pipeline(2.5, { fileName }));
    run();
    expect(viewer.last("verdict").problem, fileName).toBeUndefined();
  }
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(["solver.vtp", "job.sh.vtp", "iso_005.vtp"]));
  for (const [name, text] of Object.entries(BYSTANDERS))
    expect(readFileSync(join(folder, name), "utf8")).toBe(text);
});

test("the editor writes nothing, so it may name a file that is there", () => {
  const reports = [];
  const outputDirectory = scratch(BYSTANDERS);
  const standIn = new StandIn(Processor.registry, {
    inputs: { input: cube(0) },
    outputDirectory,
    send: (each) => reports.push(each),
  });
  const definition = { nodes: { save: { type: "CSVWriter", input: "input", fileName: "input.dat" } } };
  standIn.obey({ type: "edit", ticket: 1, pipeline: 1, definition });
  expect(reports[0]).toEqual({ type: "verdict", ticket: 1 });
});

test("an edition's own writer is held to the extensions of results, and to those that its owner gave it", () => {
  const Own = defineWriter({ name: "Own", properties: { fileName: text() }, execute() {} });
  const named = (fileName) => Own("input", { fileName });
  const confinement = new Confinement({ outputDirectory: scratch(BYSTANDERS) }, [named("probe.h5")]);
  for (const name of ["other.h5", "t0.5_%t", "a.csv"]) confinement.check(named(name));
  for (const name of ["index.mjs", "new.sh", "p.json", "solver", "job", "parts"])
    expect(() => confinement.check(named(name)), name).toThrow(/An edit cannot/);
});

test("every writer is confined, also through a parameter", () => {
  const { tryEdit, root } = besieged();
  const writers = [...Processor.registry.algorithms.values()].filter(({ role }) => role === "writer");
  expect(writers.length).toBeGreaterThan(7);
  for (const { name, ports } of writers.filter(({ name }) => name !== "SteeringResult")) {
    const writer = { type: name, input: ports.input.takes ? "view" : "input", fileName: `\${to}/x` };
    expect(tryEdit({ parameters: { to: root }, nodes: { ...VIEW, writer } })?.reason, name).toMatch(
      /cannot write to/,
    );
  }
});

test("whatever name is accepted, nothing outside the output folder changes", () => {
  const { tryEdit } = besieged();
  const parts = fc.constantFrom(
    ".",
    "..",
    "/",
    "\\",
    "%t",
    "%%",
    "door",
    "soft",
    "listed",
    "runs",
    "a",
    "_",
    ".vti",
    ".csv",
  );
  let accepted = 0;
  const writes = fc.property(
    fc.array(parts, { maxLength: 5 }),
    fc.constantFrom("XMLWriter", "CSVWriter"),
    (name, type) => {
      if (!tryEdit({ nodes: { save: { type, input: "input", fileName: name.join("") } } })) accepted++;
    },
  );
  fc.assert(writes, { seed: 8, numRuns: 200 });
  expect(accepted).toBeGreaterThan(30);
});

test("the owner's own path stays allowed, but only as it is and for the same kind of writer", () => {
  const away = scratch();
  const fileName = join(away, "iso_%t");
  const { tryEdit } = besieged(pipeline(1.5, { fileName }));
  expect(tryEdit(pipeline(2.5, { fileName, compressionLevel: 2 }))).toBeUndefined();
  expect(tryEdit(pipeline(2.5, { fileName: `${fileName}_b` }))?.reason).toMatch(/cannot write to/);
  expect(tryEdit(pipeline(2.5, { fileName, type: "PPLYWriter" }))?.reason).toMatch(/cannot write to/);
  expect(readdirSync(away)).toEqual(["iso.pvd", "iso_0.vtp", "iso_1.vtp", "iso_2.vtp"]);
});

test.each(
  [
    ["[]", /not a command/],
    ['{"type":"run"}', /not a command/],
    ['{"type":"edit","ticket":"1"}', /not a ticket/],
    ['{"type":"remove"}', /not the number of a pipeline/],
    ['{"type":"describe","names":"Slice"}', /not a list of names/],
    ['{"type":"watch","watches":[{"node":1,"content":true}]}', /not a watch/],
    ['{"type":"breakpoints","breakpoints":[{"step":1.5}]}', /not a step/],
    ['{"type":"breakpoints","breakpoints":[{"time":1e999}]}', /not a breakpoint/],
    [JSON.stringify({ type: "breakpoints", breakpoints: Array(1025).fill({ step: 1 }) }), /more than 1024/],
    ["[".repeat(100_000), /nested more than 64/],
    [" ".repeat(4_000_001), /more than 4000000 bytes/],
  ].map(([text, reason]) => ({ text, reason })),
)("a malformed message is refused: $reason", ({ text, reason }) => {
  expect(() => parseCommand(text)).toThrow(reason);
});
