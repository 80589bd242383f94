import { readdirSync, readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { newToken, publishRendezvous } from "../../../core/live/rendezvous.ts";
import { catalyze, projectRoot } from "../../support/catalyze.ts";
import { scratch } from "../../support/scratch.ts";
import { connectPage, serve, start, until } from "../../support/servers.ts";
import { ownServer } from "./mock.ts";

/** It never yields to the event loop, and runs until it is killed. */
const SIMULATION = `
import { image, Processor } from "${pathToFileURL(`${projectRoot}dist/index.mjs`)}";
const processor = new Processor();
processor.addPipeline("p.json");
const cube = () => image({ dimensions: [2, 2, 2], pointData: { p: Float32Array.of(0, 1, 0, 1, 0, 1, 0, 1) } });
for (let step = 0; ; step++) {
  processor.process({ step }, cube);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}`;

const PIPELINE = `{ "nodes": {
  "iso": { "type": "Contour", "input": "input", "contourBy": "p", "isosurfaces": [0.5] } // the front
} }`;

test("a simulation that started first is paused, stays so over a reload, and is edited and saved", async () => {
  const folder = scratch({ "simulation.mjs": SIMULATION, "p.json": PIPELINE });
  const simulation = start(process.execPath, ["simulation.mjs"], folder, {
    HOME: folder,
    CATALYZE_LIVE: "1",
  });
  const server = await serve(["live", "--save", "p.json"], folder);
  const first = await connectPage(server.address);
  await first.next("status");
  first.send({ type: "pause" });
  const { step, pipelines } = await first.next("status", ({ paused }) => paused);
  first.socket.terminate();

  const page = await connectPage(server.address);
  const [{ id: pipeline, definition }] = pipelines;
  definition.nodes.iso.isosurfaces = [0.25];
  await page.ask("edit", { pipeline, definition });
  page.watch({ pipeline, node: "iso", content: true });
  expect(await page.next("extract")).toMatchObject({ step, figures: { bounds: [0.25, 0.25, 0, 1, 0, 1] } });

  await page.ask("edit", { definition: { nodes: {} } });
  const { pipelines: both } = await page.next("status", (status) => status.pipelines.length === 2);
  const added = await page.ask("save", { pipeline: both[1].id, definition: { nodes: {} } });
  expect(added.answer.file).toBe(`${folder}/p-2.json`);

  simulation.child.kill("SIGKILL");
  await page.next("simulation", ({ state }) => state === "lost");
  await page.ask("save", { pipeline, definition });
  expect(readFileSync(`${folder}/p.json`, "utf8")).toBe(PIPELINE.replace("0.5", "0.25"));
});

test("the server says how to reach it, keeps its file from a second one, and removes it at the end", async () => {
  const folder = scratch();
  const file = `${folder}/.catalyze/live.json`;
  // As a server that was killed leaves it. Its port is now another's, which knows no such token.
  publishRendezvous(file, { host: "127.0.0.1", port: (await ownServer()).port, token: newToken() });

  const server = await serve(["live"], folder);
  const { port, token } = JSON.parse(readFileSync(file, "utf8"));
  expect(server.address).toBe(`http://127.0.0.1:${port}/${token}/`);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await until(() => server.stderr.includes("CATALYZE_LIVE=1"));
  expect(server.stderr).toContain(`ssh -N -L ${port}:127.0.0.1:${port} `);

  const second = catalyze(["live", "--file", file], folder);
  expect([second.status, second.stderr]).toEqual([
    2,
    expect.stringContaining(`running for this file, on port ${port}`),
  ]);
  server.child.kill("SIGHUP");
  expect(await server.ended).toBe(0);
  expect(readdirSync(`${folder}/.catalyze`)).toEqual([]);
});

test("a file that holds something else is not taken for Live's", () => {
  const folder = scratch({ "p.json": PIPELINE });
  expect(catalyze(["live", "--file", "p.json"], folder).status).toBe(2);
  expect(readFileSync(`${folder}/p.json`, "utf8")).toBe(PIPELINE);
});
