import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GRACE_MILLISECONDS } from "../../../core/live/limits.ts";
import { watch } from "../../support/live.ts";
import { attended, iso, save } from "./attended.ts";

const [PAUSE, ADVANCE, RESUME] = ["pause", "advance", "resume"].map((type) => ({ type }));
const RARE = { nodes: { iso: iso(1.5), save: save("iso", { startStep: 1e6 }) } };

const pausedSteps = (viewer) => [
  ...new Set(
    viewer
      .all("status")
      .filter(({ paused }) => paused)
      .map(({ step }) => step),
  ),
];

test("it stops exactly at a step and when time passes a value, between meetings too, and advances by one", () => {
  const { viewer, run, built } = attended(RARE, { milliseconds: 0.01 });
  viewer.say({
    type: "breakpoints",
    breakpoints: [{ time: 123.45 }, { step: 777 }, { time: 0.1 + 0.2 }, { step: 5000 }],
  });
  viewer.script = [RESUME, ADVANCE, RESUME, RESUME].map((command) => () => viewer.say(command));
  run(2000);
  expect([pausedSteps(viewer), built]).toEqual(Array(2).fill([3, 777, 778, 1235]));
  expect(viewer.last("status")).toMatchObject({ paused: false, breakpoints: [{ step: 5000 }] });
});

test("a breakpoint that was removed does not stop it", () => {
  const { viewer, run, built } = attended(RARE);
  viewer.say({ type: "breakpoints", breakpoints: [{ step: 5 }] });
  run(3);
  viewer.say({ type: "breakpoints", breakpoints: [] });
  run(5);
  expect(built).toEqual([]);
});

test("while paused, edits run on the held data with fields that nothing had needed, and no writer runs again", () => {
  const totals = { type: "PassArrays", input: "input", pointDataArrays: ["x"] };
  const { viewer, run, ran, folder, files } = attended({ nodes: { totals, save: save("totals") } });
  run(4);
  viewer.say(PAUSE, watch("iso"));
  const shifted = { type: "Calculator", input: "input", function: "x + u", resultArrayName: "x" };
  const editTo = (level) => () =>
    viewer.edit({ nodes: { shifted, iso: { ...iso(level), input: "shifted" }, save: save("iso") } });
  viewer.script = [editTo(4.5), editTo(6.5), () => viewer.say(RESUME)];
  run();
  expect(
    viewer.all("extract").map(({ step, revision, figures }) => [step, revision, figures.bounds[0]]),
  ).toEqual([
    [4, 1, 0.5],
    [4, 2, 2.5],
  ]);
  expect(ran.filter((id) => id === "save")).toHaveLength(5);
  expect(files().filter((name) => name.startsWith("iso"))).toEqual([]);
  run();
  expect(readFileSync(join(folder, "iso.pvd"), "utf8").match(/step="\d+" file/g)).toEqual(['step="5" file']);
});

test("a pause, its breakpoints and its watches lapse soon after the last page has gone", () => {
  const { viewer, run, built } = attended(RARE);
  viewer.say(PAUSE, watch("iso"), { type: "breakpoints", breakpoints: [{ step: 3 }] });
  let left = 0;
  viewer.script = [() => {}, () => ([viewer.pages, left] = [0, viewer.now])];
  run();
  expect(viewer.now - left).toBe(GRACE_MILLISECONDS);
  viewer.pages = 1;
  run(5);
  expect(built).toEqual([0]);
  expect(viewer.last("status")).toMatchObject({ step: 5, paused: false, breakpoints: [] });
});

test("a page that pauses and leaves within one step does not hold the run for good", () => {
  const { viewer, run, built } = attended(RARE);
  viewer.pages = 0;
  viewer.say(PAUSE);
  run(2);
  expect([built, viewer.now]).toEqual([[0], 2000 + GRACE_MILLISECONDS]);
});

test("a page that is reloaded finds the pause as it was, and is told all again", () => {
  const { viewer, run } = attended(RARE);
  viewer.say(PAUSE, watch("iso"));
  const anHour = Array(14_400).fill(() => {});
  const reload = [() => (viewer.pages = 0), () => viewer.reports.splice(0), () => (viewer.pages = 1)];
  viewer.script = [() => {}, ...reload, ...anHour, () => viewer.say(RESUME)];
  run();
  expect(viewer.reports.map(({ type, paused }) => paused ?? type)).toEqual([true, "extract", true, false]);
  expect(viewer.script).toEqual([]);
});
