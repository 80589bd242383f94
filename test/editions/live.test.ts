import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { node, projectRoot } from "../support/catalyze.ts";
import { liveServer, started, watch } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";
import { buildWith } from "../support/slim.ts";

/** It never yields, and never finalizes. It leaves a file after 50 steps, and ends at the file "stop". */
const SIMULATION = `
  import { existsSync, writeFileSync } from "node:fs";
  import { image, Processor } from "./index.mjs";
  const processor = new Processor();
  const u = new Float64Array(1000 * 1000);
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  let built = 0;
  for (let step = 0; !existsSync("stop"); step++) {
    Atomics.wait(sleeper, 0, 0, 1);
    processor.process({ step }, () => (built++, image({ dimensions: [2, 2, 2], fieldData: { u } })));
    if (step % 50 === 49) writeFileSync("progress", JSON.stringify({ step, built }));
  }`;

test("a slim runtime in a tight loop finds a server that starts later, outruns one that stalls, and outlives it", async () => {
  const { out: cwd, kept, read } = await buildWith({ edition: ["base", "live"] });
  expect(kept.filter((path) => /^(rendering|filters)\//.test(path))).toEqual([]);
  writeFileSync(join(cwd, "simulation.mjs"), SIMULATION);
  const ended = started([process.execPath, "simulation.mjs"], { cwd, env: { CATALYZE_LIVE: "live.json" } });
  const reaches = (least) =>
    vi.waitFor(() => {
      const progress = JSON.parse(read("progress"));
      expect(progress.step).toBeGreaterThan(least);
      return progress;
    }, 30_000);
  expect((await reaches(0)).built).toBe(0);

  const first = await liveServer(cwd);
  expect((await first.next("status")).available).toEqual(["Live"]);
  first.send(`{"type":"edit","ticket":7,"definition":${"[".repeat(100)}`);
  expect(await first.next("verdict")).toMatchObject({
    ticket: 7,
    problem: { reason: expect.stringMatching(/nested/) },
  });
  first.send(watch("input"));
  const { step, content } = await first.next("extract");
  expect(content.surfaces[0].polys.offsets).toHaveLength(7);

  // Each extract takes 8 MB, so a few fill the system's buffers, and no more are made.
  first.socket().pause();
  const received = first.reports.filter(({ type }) => type === "extract").length;
  expect((await reaches(step + 1200)).built).toBeLessThanOrEqual(received + 4);
  first.close();

  const second = await liveServer(cwd);
  // The first server's watch may have lapsed by now.
  await second.next("status");
  second.send(watch("input"));
  await second.next("extract");
  second.send({ type: "pause" });
  await second.next("status", ({ paused }) => paused);
  writeFileSync(join(cwd, "stop"), "");
  second.send({ type: "resume" });
  expect(await ended).toMatchObject({ status: 0, stdout: "" });
});

const runtime = JSON.stringify(join(projectRoot, "dist/index.mjs"));

test("a rendezvous that others can write is named in a warning, and its server hears nothing", async () => {
  const cwd = scratch();
  const server = await liveServer(cwd);
  chmodSync(server.file, 0o666);
  const program = `
    import { Processor } from ${runtime};
    let warned = false;
    const onWarning = ({ message }) => (console.log(message), (warned = true));
    const processor = new Processor({ live: { file: "live.json" }, onWarning });
    for (let step = 0; !warned; step++) processor.process({ step }, () => {});
    processor.finalize();`;
  const { stdout } = await started([process.execPath, "--input-type=module", "-e", program], { cwd });
  expect(stdout).toMatch(/live\.json {2}Live takes nothing from this file\. Others can read or write it\./);
  expect(server.socket()).toBeUndefined();
});

test("a runtime without Live refuses the option, and only warns of the variable", async () => {
  const { out } = await buildWith({ edition: ["base"] });
  const make = (options, CATALYZE_LIVE) =>
    node(["-e", `import("./index.mjs").then(({ Processor }) => new Processor(${options}))`], out, {
      CATALYZE_LIVE,
    });
  expect(make("{ live: true }", "")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"include": ["Live"]'),
  });
  expect(make("", "1")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("CATALYZE_LIVE is ignored"),
  });
  expect(make("", "0")).toMatchObject({ status: 0, stderr: "" });
});

test("catalyze run --live-wait holds a replay for a page, which edits it", async () => {
  const nodes = { ball: { type: "Sphere" }, save: { type: "XMLWriter", input: "ball", fileName: "ball_%t" } };
  const cwd = scratch({ "pipeline.json": { nodes } });
  const server = await liveServer(cwd);
  const words = [
    join(projectRoot, "cli/bin.mjs"),
    "run",
    "pipeline.json",
    "--steps",
    "3",
    "--live-wait",
    "60",
  ];
  const ended = started([process.execPath, ...words], { cwd, env: { CATALYZE_LIVE: server.file } });
  await server.paused(0);
  const definition = { nodes: { ...nodes, save: { ...nodes.save, frequency: 2 } } };
  server.send({ type: "edit", ticket: 1, pipeline: 1, definition });
  server.send({ type: "resume" });
  await server.next("finished");
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
  expect([0, 1, 2].map((step) => existsSync(join(cwd, `ball_${step}.vtp`)))).toEqual([true, false, true]);
});
