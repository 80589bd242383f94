import { expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { pointsOf } from "../../../core/data/points.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { openPage } from "../../support/browser.ts";
import { scratch } from "../../support/scratch.ts";
import { serve, start } from "../../support/servers.ts";
import { LAUNCHER, OPEN_MPI } from "../launch.ts";
import { built } from "./run.ts";

/** The solution is the product of 4x(1 - x) over the axes, so a level's surface starts at this x. */
const startOf = (level) => (1 - Math.sqrt(1 - level)) / 2;
const patiently = { timeout: 60_000 };

test("in a browser, the Fortran solver on two ranks is paused at a step, given another isovalue, and resumed", async () => {
  const folder = scratch();
  const page = await openPage((await serve(["live"], folder)).address);
  await page.getByRole("heading", { name: "Waiting for a simulation" }).waitFor();
  const env = { ...OPEN_MPI, ASAN_OPTIONS: "detect_leaks=0", HOME: folder };
  const words = ["-np", "2", built("examples/poisson"), built("sources/poisson.json")];
  const job = start(LAUNCHER, words, folder, { ...env, CATALYZE_LIVE: "1", CATALYZE_LIVE_WAIT: "60" });

  const bar = page.getByRole("region", { name: "Simulation" });
  const barSays = (pattern) => expect.poll(() => bar.innerText(), patiently).toMatch(pattern);
  await barSays(/Paused\s+Step 1\s.*2 ranks/s);
  await bar.getByRole("textbox", { name: "Pause at" }).fill("45");
  await page.keyboard.press("Enter");
  await bar.getByRole("button", { name: /Remove the breakpoint/ }).waitFor();
  await bar.getByRole("button", { name: "Resume" }).click();
  await barSays(/Paused\s+Step 45\s/);

  const information = page.getByRole("region", { name: "Information" });
  const shownStart = async () => Number(/\nX\s+([\d.]+)/.exec(await information.innerText())?.[1]);
  const picture = async () => (await page.locator("canvas").first().screenshot()).toString("base64");
  await page.getByRole("button", { name: "Show iso" }).click();
  await expect.poll(shownStart, patiently).toBeCloseTo(startOf(0.5), 2);
  const before = await picture();

  await page.getByRole("textbox", { name: "Isosurfaces" }).fill("0.75");
  await page.keyboard.press("Enter");
  await expect.poll(shownStart, patiently).toBeCloseTo(startOf(0.75), 2);
  await expect.poll(async () => (await picture()) === before, patiently).toBe(false);
  await barSays(/Paused\s+Step 45\s/);

  await bar.getByRole("button", { name: "Resume" }).click();
  await barSays(/Finished/);
  expect([await job.ended, job.stderr]).toEqual([0, ""]);
  function writtenStart(step) {
    const points = pointsOf(readDataFile(`${folder}/results/poisson/iso_${step}.pvtp`), heap);
    return Math.min(...points.filter((_, at) => at % 3 === 0));
  }
  expect(writtenStart(40)).toBeCloseTo(startOf(0.5), 2);
  expect(writtenStart(50)).toBeCloseTo(startOf(0.75), 2);

  await page.getByRole("button", { name: "Export" }).click();
  await page.getByText("catalyze -i base -i native -i live -i my-edition -o out").waitFor();
});
