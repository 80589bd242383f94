import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { liveServer, started, watch } from "../support/live.ts";
import { scratch } from "../support/scratch.ts";
import { CATALYZE, LAUNCHER, OPEN_MPI } from "./launch.ts";

const pipeline = (level) => ({
  nodes: {
    field: { type: "Wavelet" },
    iso: { type: "Contour", input: "field", contourBy: "RTData", isosurfaces: [level] },
    skin: { type: "Show", input: "iso" },
    view: { type: "RenderView", input: "skin", viewSize: [160, 120] },
    shot: { type: "Screenshot", input: "view", fileName: "shot_%t" },
  },
});

test("three paused ranks take an edit, and the preview that they composite is the file of the next step", async () => {
  const cwd = scratch({ "pipeline.json": pipeline(150) });
  const server = await liveServer(cwd);
  const words = [...CATALYZE, "run", "pipeline.json", "--steps", "2", "--live-wait", "60"];
  const ended = started([LAUNCHER, "-np", "3", ...words], {
    cwd,
    env: { ...OPEN_MPI, CATALYZE_LIVE: server.file },
  });
  expect((await server.paused(0)).ranks).toBe(3);
  server.send({ type: "edit", ticket: 1, pipeline: 1, definition: pipeline(100) });
  server.send(watch("iso", "shot"));
  const [iso, shot] = [await server.next("extract"), await server.next("extract")];
  expect(iso.figures.arrays.find(({ name }) => name === "RTData").ranges).toEqual([[100, 100]]);
  expect(iso.content.surfaces).toHaveLength(3);
  server.send({ type: "resume" });
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
  const isPreview = (step) => readFileSync(join(cwd, `shot_${step}.png`)).equals(shot.content.bytes);
  expect([0, 1].map(isPreview)).toEqual([false, true]);
});
