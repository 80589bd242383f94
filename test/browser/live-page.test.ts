import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { catalyze, projectRoot } from "../support/catalyze.ts";
import { scratch } from "../support/scratch.ts";
import { connectPage, serve, start } from "../support/servers.ts";
import { add, button, enter, fact, field, row, textOf } from "./page-parts.ts";

/** It never yields to the event loop, and ends once a file "stop" is there. Its `p` is x, and its time a tenth of the step. */
const SIMULATION = `
import { existsSync, writeFileSync } from "node:fs";
import { image, Processor } from "./out/index.mjs";
const processor = new Processor({ outputDirectory: "results" });
processor.addPipeline("p.json");
for (let step = 0; !existsSync("stop"); step++) {
  processor.process({ step, time: step / 10 }, () => {
    writeFileSync("asked", "");
    return image({ dimensions: [2, 2, 2], pointData: { p: Float32Array.of(0, 1, 0, 1, 0, 1, 0, 1) } });
  });
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}
processor.finalize();`;

const PIPELINE = { nodes: { iso: { type: "Contour", input: "input", contourBy: "p", isosurfaces: [0.5] } } };

test("a simulation in a tight loop is watched, paused and edited, and outlives the page and the server", async () => {
  const folder = scratch({ "simulation.mjs": SIMULATION, "p.json": PIPELINE });
  expect(catalyze("-i base -i live -i custom -o out".split(" "), folder)).toMatchObject({ status: 0 });
  const simulate = () =>
    start(process.execPath, ["simulation.mjs"], folder, { HOME: folder, CATALYZE_LIVE: "1" });
  const server = await serve(["live", "--save", "edited.json"], folder);
  const page = await openPage(server.address, { expectedErrors: /WebSocket/ });
  const bar = page.getByRole("region", { name: "Simulation" });
  const phase = () => textOf(bar.getByRole("status"));
  const stepNow = async () => Number(/Step (\d+)/.exec(await bar.innerText())[1]);
  const step = () => expect.poll(stepNow);

  await textOf(page.getByRole("main")).toContain("CATALYZE_LIVE=1");
  const first = simulate();
  await phase().toBe("Running");

  // Selecting a node asks for nothing.
  await row(page, "iso").click();
  await step().toBeGreaterThan((await stepNow()) + 20);
  expect(existsSync(`${folder}/asked`)).toBe(false);
  await button(page, "Show iso").click();
  await fact(page, "X").toBe("0.5");
  await textOf(row(page, "iso")).toMatch(/ m?s$/);

  // What is being typed outlasts the steps that go by.
  await field(page, "Isosurfaces").fill("0.25, oops");
  await step().toBeGreaterThan((await stepNow()) + 20);
  await field(page, "Isosurfaces").press("Enter");
  await textOf(page.getByRole("alert")).toContain('cannot be "oops"');
  await step().toBeGreaterThan((await stepNow()) + 20);
  expect(await field(page, "Isosurfaces").inputValue()).toBe("0.25, oops");
  expect(await field(page, "Isosurfaces").getAttribute("aria-invalid")).toBe("true");
  await fact(page, "X").toBe("0.5");
  await button(page, "Discard").click();

  await button(page, "Pause").click();
  await phase().toBe("Paused");
  const paused = await stepNow();
  await enter(field(page, "Isosurfaces"), "0.25");
  await fact(page, "X").toBe("0.25");

  // A second page holds the pause, since on a busy machine a reload can outlast the grace.
  const holder = await connectPage(server.address);
  await page.reload();
  await phase().toBe("Paused");
  await step().toBe(paused);
  holder.socket.terminate();
  await button(page, "Advance").click();
  await step().toBe(paused + 1);

  const breakpoint = bar.getByLabel("Pause at");
  await enter(breakpoint, `${paused}`);
  await textOf(bar.getByRole("alert")).toContain("Give a later one");
  for (const ahead of [10, 20, 1e7]) await enter(breakpoint, `${paused + ahead}`);
  await button(page, `Remove the breakpoint at step ${paused + 10}`).click();
  await bar.getByLabel("Kind of breakpoint").selectOption("time");
  await enter(breakpoint, `${(paused + 29.5) / 10}`);
  for (const ahead of [20, 30]) {
    await button(page, "Resume").click();
    await step().toBe(paused + ahead);
    await phase().toBe("Paused");
  }

  await row(page, "iso").click();
  await button(page, "Add").click();
  await page.getByRole("combobox", { name: "Search" }).fill("Glyph");
  await textOf(page.getByRole("option", { name: "Glyph", exact: true, disabled: true })).toContain(
    "built without",
  );
  await page.keyboard.press("Escape");
  await add(page, "XMLWriter", "saveIso");
  await enter(field(page, "File name"), "../outside");
  await textOf(page.getByRole("alert")).toContain("output folder");
  await enter(field(page, "File name"), "front");
  await page.getByRole("alert").waitFor({ state: "detached" });
  await button(page, "New pipeline").click();
  await row(page, "Pipeline 2").waitFor();
  await add(page, "Slice", "slice");
  await button(page, "Measure").click();
  await fact(page, "X").toBe("0.5");

  // The page learns of the edition's own filter from the simulation.
  await add(page, "Nondimensionalize", "nondimensionalize");
  await enter(field(page, "Scale"), "0.125");
  await button(page, "Show nondimensionalize").click();
  await textOf(page.getByRole("row", { name: /^p\*/ })).toBe("p*4");

  await button(page, "New pipeline").click();
  await row(page, "Pipeline 3").waitFor();
  await add(page, "Contour", "contour");
  await page.getByText("Applying…").waitFor({ state: "detached" });
  await row(page, "Pipeline 3").getByText("unsaved").click();
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.accept());
  await Promise.all([asked, button(page, "Remove this pipeline").click()]);
  await row(page, "Pipeline 3").waitFor({ state: "detached" });
  await button(page, "Resume").click();
  await phase().toBe("Breakpoint set");
  await expect.poll(() => existsSync(`${folder}/results/front.vtp`)).toBe(true);

  first.child.kill("SIGKILL");
  await textOf(page.getByRole("alert")).toContain("no longer connected");
  await button(page, "Save").click();
  await page.getByText(/^Saved .*edited.json and .*edited-2.json/).waitFor();
  const { nodes } = JSON.parse(readFileSync(`${folder}/edited.json`, "utf8"));
  expect(nodes).toMatchObject({ iso: { isosurfaces: [0.25] }, saveIso: { fileName: "front" } });

  // The next run is paused when its server dies, and must end all the same.
  const second = simulate();
  await button(page, "Pause").click();
  await phase().toBe("Paused");
  server.child.kill("SIGKILL");
  await textOf(page.getByRole("alert")).toContain("The server cannot be reached");
  await phase().toBe("Disconnected");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save").click()]);
  expect(JSON.parse(readFileSync(await download.path(), "utf8"))).toEqual(PIPELINE);
  writeFileSync(`${folder}/stop`, "");
  expect(await second.ended).toBe(0);
});

test("the page reconnects by itself and watches on, and says when the simulation has finished", async () => {
  const script = SIMULATION.replace("./out/index.mjs", pathToFileURL(`${projectRoot}dist/index.mjs`).href);
  const folder = scratch({ "simulation.mjs": script, "p.json": PIPELINE });
  const server = await serve(["live"], folder);
  start(process.execPath, ["simulation.mjs"], folder, { HOME: folder, CATALYZE_LIVE: "1" });
  const initScript = () => {
    window.sockets = [];
    window.WebSocket = class extends WebSocket {
      constructor(address) {
        super(address);
        window.sockets.push(this);
      }
    };
  };
  const page = await openPage(server.address, { initScript });
  const information = page.getByRole("region", { name: "Information" });
  const extractStep = async () => Number(/step (\d+)/.exec(await information.innerText())?.[1]);
  await button(page, "Show iso").click();
  await fact(page, "X").toBe("0.5");

  await page.evaluate(() => window.sockets[0].close());
  await page.waitForFunction(() => window.sockets[1]?.readyState === WebSocket.OPEN);
  await expect.poll(extractStep).toBeGreaterThan(await extractStep());

  writeFileSync(`${folder}/stop`, "");
  await textOf(page.getByRole("alert")).toContain("The simulation has finished");
  expect(await field(page, "Isosurfaces").isDisabled()).toBe(true);
});
