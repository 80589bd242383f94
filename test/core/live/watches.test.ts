import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { Contour, image, multiBlock, table, XMLWriter } from "../../../core/index.ts";
import { Allowance, contentOf } from "../../../core/live/content.ts";
import { MAX_TABLE_ROWS } from "../../../core/live/limits.ts";
import { StandIn } from "../../../core/live/stand-in.ts";
import { Processor } from "../../../core/processor.ts";
import { watch } from "../../support/live.ts";
import { slabsWithGhosts } from "../../support/pieces.ts";
import { onRanks } from "../../support/ranks.ts";
import { scratch } from "../../support/scratch.ts";
import { attended, cube, iso, save } from "./attended.ts";

const RARE = { nodes: { iso: iso(1.5), save: save("iso", { startStep: 1000 }) } };

/** The extract of an input that is divided among ranks. */
function extractOf(pieces) {
  const outputDirectory = scratch();
  return onRanks(pieces.length, (communicator) => {
    const { viewer, run } = attended(undefined, {
      communicator,
      outputDirectory,
      grid: () => pieces[communicator.rank],
    });
    viewer.say(watch("input"));
    run();
    return viewer.last("extract");
  })[0];
}

test("no grid is built and nothing is sent for a node, except while it is watched", () => {
  const { viewer, run, built } = attended(RARE);
  viewer.pages = 0;
  run(3);
  expect(viewer.reports).toEqual([]);
  viewer.pages = 1;
  run(3);
  expect(viewer.last("status")).toMatchObject({ step: 5, time: 0.5, paused: false, inputs: ["input"] });
  expect(viewer.last("status").pipelines[0].nodes).toEqual([
    { id: "iso", type: "Contour", inputs: ["input"] },
    { id: "save", type: "XMLWriter", inputs: ["iso"] },
  ]);
  viewer.say(watch("iso"));
  run(2);
  viewer.say(watch());
  run(3);
  expect([built, viewer.all("extract").map(({ step }) => step)]).toEqual(Array(2).fill([6, 7]));
  expect(viewer.last("status").pipelines[0].nodes.map((node) => node.milliseconds > 0)).toEqual([
    true,
    false,
  ]);
});

test("quick steps bring two meetings a second, and a page no more than twenty reports", () => {
  let meetings = 0;
  const communicator = { rank: 0, size: 1, allReduce: (values) => values };
  communicator.broadcast = (bytes) => ++meetings && bytes;
  const { viewer, run } = attended(RARE, { milliseconds: 1, communicator });
  viewer.pages = 0;
  run(1000, -5000);
  meetings = 0;
  run(2000);
  expect(meetings).toBe(4);
  viewer.pages = 1;
  run(1000, -9000);
  expect(viewer.reports.length).toBeGreaterThanOrEqual(8);
  expect(viewer.reports.length).toBeLessThanOrEqual(20);
});

test("a page is heard at once when an output sets in that is far slower than the steps before it", () => {
  const onTiming = () => (viewer.now += 1000);
  const { viewer, run } = attended(RARE, { milliseconds: 0.001, onTiming });
  run(1002);
  expect(viewer.last("status").step).toBe(1001);
});

test("while the viewer is behind, nothing is made for it, and then it gets the latest step", () => {
  const { viewer, run, built } = attended(RARE);
  viewer.say(watch("iso"));
  run();
  viewer.isClear = false;
  const sent = viewer.reports.length;
  run(500);
  expect([viewer.reports.length, built]).toEqual([sent, [0]]);
  viewer.isClear = true;
  run();
  expect(viewer.last("extract").step).toBe(501);
});

test("a writer shows its input without writing, and a summary comes without content", () => {
  const { viewer, run, files } = attended(RARE);
  viewer.say({
    type: "watch",
    watches: [...watch("save", "gone").watches, { node: "input", content: false }],
  });
  run();
  const extracts = Object.fromEntries(viewer.all("extract").map((extract) => [extract.node, extract]));
  expect(extracts.save.figures).toMatchObject({ points: 25, cells: 32, bounds: [1.5, 1.5, 0, 4, 0, 4] });
  expect(extracts.save.content.surfaces[0].points.tuples).toBe(25);
  expect([extracts.input.figures.cells, extracts.input.content]).toEqual([64, undefined]);
  expect(extracts.gone.problem.reason).toBe('There is no node "gone" to watch.');
  expect(files()).toEqual([]);
});

test("a node that fails is told of in its own extract, and the others arrive", () => {
  const { viewer, run, problems } = attended({
    nodes: { bad: { ...iso(1), contourBy: "y" }, good: iso(1.5) },
  });
  viewer.say(watch("bad", "good"));
  run(2);
  const [good, bad] = viewer.all("extract");
  expect([good.figures.points, bad.node, problems]).toEqual([25, "bad", []]);
  expect(bad.problem.reason).toMatch(/^"bad" \(Contour\) failed at step 0: .*"y"/);
  expect(viewer.last("status").pipelines[0].nodes.map(({ problem }) => Boolean(problem))).toEqual([
    true,
    false,
  ]);
});

test("a volume on three ranks comes as its outer surface, without ghosts or inner walls", () => {
  const { figures, content } = extractOf(slabsWithGhosts(6, [2, 3]));
  expect(figures).toMatchObject({ kind: "image", cells: 216, bounds: [0, 6, 0, 6, 0, 6] });
  expect(content.surfaces.map(({ polys }) => polys.offsets.length - 1)).toEqual([36 + 48, 24, 36 + 72]);
});

test("ranges span the blocks of all ranks, with the magnitude last", () => {
  const block = (...v) =>
    multiBlock([
      image({ dimensions: [1, 1, 1], pointData: { v: { values: Float32Array.from(v), components: 3 } } }),
    ]);
  const { figures } = extractOf([multiBlock([null]), block(3, 4, 0), block(-5, 0, 12)]);
  expect(figures.arrays).toHaveLength(1);
  expect(figures.arrays[0].ranges.flat()).toEqual([-5, 3, 0, 4, 0, 12, 5, 13]);
});

test("the tables of all ranks are joined in order, and cut", () => {
  const rows = (from) => table({ n: Int32Array.from({ length: 6000 }, (_, at) => from + at) });
  const { figures, content } = extractOf([rows(0), rows(6000), rows(12_000)]);
  expect(figures.rows).toBe(18_000);
  expect(content.table.rowData[0].buffers[0]).toEqual(
    Int32Array.from({ length: MAX_TABLE_ROWS }, (_, at) => at),
  );
});

test("content that takes a step past its limit, on all ranks together, is refused before it is gathered", () => {
  const weighing = (bytes) => image({ dimensions: [2, 2, 2], fieldData: { ballast: new Uint8Array(bytes) } });
  const pieces = [1e6, 49.5e6].map(weighing);
  let gathers = 0;
  const [[small, large]] = onRanks(2, (ranks) => {
    const exchange = (outgoing) => ++gathers && ranks.exchange(outgoing);
    const [allowance, context] = [new Allowance(), { ...heap, communicator: { ...ranks, exchange } }];
    gathers = 0;
    return pieces.map((piece) => contentOf(piece, allowance, context));
  });
  expect([small.content.surfaces.length, large.content, gathers]).toEqual([2, undefined, 1]);
  expect(large.problem.reason).toMatch(/^This takes 100 MB, and 97 MB are left/);
});

const PICTURES = {
  nodes: {
    skin: { type: "Show", input: "input", colorBy: "u" },
    view: { type: "RenderView", input: "skin", viewSize: [96, 64] },
    shot: { type: "Screenshot", input: "view", fileName: "shot_%t.jpg", frequency: 2, quality: 50 },
    chart: { type: "LineChartView", input: "input", overTime: true, viewSize: [200, 150] },
    plot: { type: "Screenshot", input: "chart", fileName: "plot_%t.svg", frequency: 2 },
  },
};

test("a preview is the very file, and watching between outputs changes no later file", () => {
  const grid = (step) => cube([0, 100, 1][step]);
  const [watched, alone] = [attended(PICTURES, { grid }), attended(PICTURES, { grid })];
  watched.viewer.say(watch("view", "shot", "plot"));
  for (const { run } of [watched, alone]) run(3);
  const [view, shot, plot] = watched.viewer.all("extract").slice(-3);
  expect([view, shot, plot].map(({ content }) => content.mediaType)).toEqual([
    "image/png",
    "image/jpeg",
    "image/svg+xml",
  ]);
  expect(watched.files()).toEqual(alone.files());
  for (const [{ content }, name] of [
    [shot, "shot_2.jpg"],
    [plot, "plot_2.svg"],
  ]) {
    const written = readFileSync(join(alone.folder, name));
    expect(written.equals(content.bytes), name).toBe(true);
    expect(written.equals(readFileSync(join(watched.folder, name))), name).toBe(true);
  }
});

test("pipelines in code and scripts are shown, and cannot be edited", () => {
  const contour = (level) => Contour("input", { contourBy: "x", isosurfaces: [level] });
  const { viewer, processor, run, handle } = attended(
    [0.5, 2.5].map((level) => XMLWriter(contour(level), { fileName: `${level}` })),
  );
  processor.addPipeline({ coProcess: (_, { data }) => void data(contour(1)) });
  viewer.edit(RARE);
  viewer.say(watch("Contour 2"));
  run(2);
  const { pipelines } = viewer.last("status");
  expect(pipelines.map(({ definition, nodes }) => [definition, nodes.map(({ id }) => id)])).toEqual([
    [undefined, ["Contour", "XMLWriter", "Contour 2", "XMLWriter 2"]],
    [undefined, ["Contour"]],
  ]);
  expect(viewer.last("verdict").problem.reason).toMatch(/is code/);
  expect(viewer.last("extract").figures.bounds[0]).toBe(2.5);
  processor.removePipeline(handle);
  run();
  expect(viewer.last("status").pipelines.map(({ id }) => id)).toEqual([2]);
  expect(viewer.last("extract").problem.reason).toMatch(/no node/);
});

test("a stand-in stays paused on its datasets, and writes nothing", () => {
  const [reports, outputDirectory] = [[], scratch()];
  const standIn = new StandIn(Processor.registry, {
    inputs: { input: cube(0) },
    outputDirectory,
    send: (report) => reports.push(structuredClone(report)),
  });
  standIn.obey(
    { type: "edit", ticket: 1, pipeline: 1, definition: { nodes: { iso: iso(2.5), save: save("iso") } } },
    watch("save"),
    { type: "resume" },
  );
  expect(reports.map(({ type, problem }) => problem ?? type)).toEqual([
    "verdict",
    "status",
    "extract",
    "status",
  ]);
  expect([reports[2].figures.bounds[0], reports[3].paused]).toEqual([2.5, true]);
  standIn.greet();
  expect(reports.at(-2)).toEqual(reports[2]);
  expect(readdirSync(outputDirectory)).toEqual([]);
});
