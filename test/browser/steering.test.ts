import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { catalyze } from "../support/catalyze.ts";
import { scratch } from "../support/scratch.ts";
import { serve, start } from "../support/servers.ts";
import { enter, textOf } from "./page-parts.ts";

const SIMULATION = `
import { writeFileSync } from "node:fs";
import { image, Processor } from "./out/index.mjs";
const processor = new Processor();
const { steering } = processor;
const dt = steering.declare("dt", { default: 0.01, min: 0.0001, max: 0.1, description: "The <b>time</b> step." });
const gravity = steering.declare("gravity", { default: [0, 0, -9.8] });
const stop = steering.declare("stop", { default: false, description: "Ends the run." });
for (let step = 0; !stop.value; step++) {
  processor.process({ step }, () => image({ dimensions: [2, 2, 2] }));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}
writeFileSync("last.json", JSON.stringify([dt.value, gravity.value]));
processor.finalize();`;

test("the form changes the values of a running simulation, and keeps one that is refused", async () => {
  const folder = scratch({ "simulation.mjs": SIMULATION });
  expect(catalyze("-i base -i live -p simulation.mjs -o out".split(" "), folder)).toMatchObject({
    status: 0,
  });
  const server = await serve(["live"], folder);
  const page = await openPage(server.address);
  start(process.execPath, ["simulation.mjs"], folder, { HOME: folder, CATALYZE_LIVE: "1" });
  const form = page.getByRole("region", { name: "Steering" });
  const field = (name) => form.getByLabel(name, { exact: true });
  await textOf(form).toContain("The <b>time</b> step. Takes a number from 0.0001 to 0.1.");

  await enter(field("dt"), "5");
  await textOf(form.getByRole("alert")).toContain('"dt" cannot be 5');
  expect(await field("dt").inputValue()).toBe("5");
  await textOf(form).toContain("It stays 0.01.");
  await enter(field("dt"), "2d-3");
  await expect.poll(() => field("dt").inputValue()).toBe("0.002");
  await enter(field("gravity"), "0 1 0");
  await expect.poll(() => field("gravity").inputValue()).toBe("0, 1, 0");

  await field("stop").click();
  await expect
    .poll(() => existsSync(`${folder}/last.json`) && readFileSync(`${folder}/last.json`, "utf8"))
    .toBe("[0.002,[0,1,0]]");
  await expect.poll(() => field("dt").isDisabled()).toBe(true);
});
