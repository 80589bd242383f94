import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { liveServer, started, watch } from "../../support/live.ts";
import { scratch } from "../../support/scratch.ts";
import { LAUNCHER, OPEN_MPI } from "../launch.ts";
import { built, PYTHON } from "./run.ts";

const BAD_CALL = 1;

const pipeline = (frequency, more = {}) => ({
  nodes: { save: { type: "XMLWriter", input: "input", fileName: "input_%t", frequency }, ...more },
});

/** programs/steps.c on two ranks: a cell on each, with a field "u" that is the step, at a time of a tenth of that. */
async function steps(count, words, env = {}) {
  const cwd = scratch({ "pipeline.json": pipeline(1000) });
  const server = await liveServer(cwd);
  const ended = started([LAUNCHER, "-np", "2", built("steps"), "pipeline.json", "{}", `${count}`, ...words], {
    cwd,
    env: { ...OPEN_MPI, ASAN_OPTIONS: "detect_leaks=0", ...env },
  });
  async function finish() {
    const { status, stderr } = await ended;
    expect(status, stderr).toBe(0);
    const logs = [0, 1].map((rank) => readFileSync(join(cwd, `rank-${rank}.log`), "utf8"));
    const stepsOf = (text, pattern) => Array.from(text.matchAll(pattern), ([, step]) => Number(step));
    return {
      stderr,
      due: logs.map((log) => stepsOf(log, /coprocess (\d+)/g)),
      failures: logs.map((log) => log.match(/\w+ \d+ [1-9]/g) ?? []),
      written: stepsOf(readdirSync(cwd).join(), /input_(\d+)\.pvti/g).sort((a, b) => a - b),
    };
  }
  return { server, finish };
}

test.each([[[]], [["overlap", "threads"]]])(
  "C on two ranks %j stops at breakpoints between its outputs, and follows an edit on both",
  async (words) => {
    const { server, finish } = await steps(2000, ["live", ...words]);
    expect(await server.paused(0)).toMatchObject({ ranks: 2, pipelines: [{ label: "pipeline.json" }] });
    server.send({ type: "breakpoints", breakpoints: [{ step: 777 }, { time: 123.45 }] });
    server.send({ type: "resume" });
    await server.paused(777);
    server.send(watch("input"));
    const { figures, content } = await server.next("extract");
    expect(figures).toMatchObject({
      cells: 2,
      bounds: [0, 1, 0, 1, 0, 2],
      arrays: [{ ranges: [[777, 777]] }],
    });
    expect(content.surfaces.map(({ points }) => points.tuples)).toEqual([8, 8]);

    server.send({ type: "advance" });
    await server.next("extract", ({ step }) => step === 778);
    server.send(watch());
    const broken = {
      iso: { type: "Contour", input: "input", contourBy: "absent", isosurfaces: [1] },
      saveIso: { type: "XMLWriter", input: "iso", fileName: "iso_%t", frequency: 300 },
    };
    server.send({ type: "edit", ticket: 1, pipeline: 1, definition: pipeline(0) });
    server.send({ type: "edit", ticket: 2, pipeline: 1, definition: pipeline(300, broken) });
    expect((await server.next("verdict")).problem.path).toEqual(["nodes", "save", "frequency"]);
    expect(await server.next("verdict")).toEqual({ type: "verdict", ticket: 2 });
    server.send({ type: "resume" });
    const [{ nodes }] = (await server.paused(1235)).pipelines;
    expect(nodes.find(({ id }) => id === "iso").problem.reason).toMatch(/"absent"/);
    server.send({ type: "resume" });
    await server.next("finished");

    const { due, failures, written, stderr } = await finish();
    expect(written).toEqual([0, 900, 1200, 1500, 1800]);
    expect(due).toEqual(Array(2).fill([0, 777, 778, 900, 1200, 1235, 1500, 1800]));
    expect(failures).toEqual(Array(2).fill([`late 0 ${BAD_CALL}`]));
    expect(stderr.match(/"iso" \(Contour\) failed/g)).toHaveLength(1);
  },
);

test("ranks that CATALYZE_LIVE has paused go on when the server dies", async () => {
  const { server, finish } = await steps(1500, [], { CATALYZE_LIVE: "live.json", CATALYZE_LIVE_WAIT: "60" });
  await server.paused(0);
  server.send({ type: "breakpoints", breakpoints: [{ step: 1200 }] });
  await server.next("status", ({ breakpoints }) => breakpoints.length > 0);
  server.close();
  expect(await finish()).toMatchObject({ written: [0, 1000], due: Array(2).fill([0, 1000]) });
});

test("Python turns Live on with one call, and needs no pipeline of its own", async () => {
  const cwd = scratch({
    "simulation.py": `
import catalyze, numpy
catalyze.initialize(serial=True)
catalyze.enable_live("live.json", wait=60)
for step in range(3):
    if catalyze.request(step, step):
        catalyze.table()
        catalyze.field("row", "x", numpy.arange(4.0))
        catalyze.coprocess()
catalyze.finalize()`,
  });
  const server = await liveServer(cwd);
  const env = { PYTHONPATH: built("installed/lib/catalyze/python") };
  const ended = started([PYTHON, "simulation.py"], { cwd, env });
  await server.paused(0);
  server.send(watch("input"));
  const { content } = await server.next("extract");
  expect([...content.table.rowData[0].buffers[0]]).toEqual([0, 1, 2, 3]);
  server.send({ type: "resume" });
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});
