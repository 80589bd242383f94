import { once } from "node:events";
import { expect, test } from "vitest";
import { connectPage, until } from "../../../support/servers.ts";
import { extract, mockSimulation, ownServer, status } from "../mock.ts";

async function attached(pageCount: number, patience = {}) {
  const server = await ownServer(patience);
  const simulation = await mockSimulation(server);
  const pages = await Promise.all(Array.from({ length: pageCount }, () => connectPage(server.address)));
  await simulation.next("presence", ({ pages }) => pages === pageCount);
  return { server, simulation, pages };
}

const whole = (node) => ({ node, content: true });
const summary = (node) => ({ node, content: false });
const extractsOf = ({ messages }) => messages.filter(({ type }) => type === "extract");

test("the watches of several pages are united, and each gets only what it asked for", async () => {
  const { server, simulation, pages } = await attached(2);
  pages[0].watch(summary("a"), whole("b"));
  await simulation.next("watch");
  pages[1].watch(whole("a"));
  expect((await simulation.next("watch")).watches).toEqual([whole("a"), whole("b")]);
  for (const report of [extract("a", 1), extract("b", 1), extract("c", 1), status(1)])
    simulation.send(report);
  for (const page of pages) await page.next("status");
  expect(extractsOf(pages[0])).toEqual([{ ...extract("a", 1), content: undefined }, extract("b", 1)]);
  expect(extractsOf(pages[1])).toEqual([extract("a", 1)]);

  const late = await connectPage(server.address);
  late.watch(whole("b"));
  expect(await late.next("extract")).toEqual(extract("b", 1));
  expect(late.messages.map(({ type }) => type)).toEqual(["welcome", "simulation", "status"]);
});

test("a verdict goes to the page that made the edit, under its own ticket", async () => {
  const { simulation, pages } = await attached(2);
  const verdicts = pages.map((page, pipeline) => page.ask("edit", { pipeline, definition: { nodes: {} } }));
  for (const pipeline of [1, 0]) {
    const { ticket } = await simulation.next("edit", (edit) => edit.pipeline === pipeline);
    simulation.send({ type: "verdict", ticket, problem: { reason: `No ${pipeline}.` } });
  }
  expect((await Promise.all(verdicts)).map(({ problem }) => problem.reason)).toEqual(["No 0.", "No 1."]);
});

test("an edit is answered even if the simulation is lost meanwhile", async () => {
  const { simulation, pages } = await attached(1);
  const verdict = pages[0].ask("edit", { definition: { nodes: {} } });
  await simulation.next("edit");
  simulation.socket.destroy();
  expect((await verdict).problem.reason).toMatch(/did not take effect/);
  await pages[0].next("simulation", ({ state }) => state === "lost");
});

test("a page cannot have more than 100 requests open", async () => {
  const [page] = (await attached(1)).pages;
  for (let ticket = 1; ticket <= 101; ticket++)
    page.send({ type: "advise", ticket, definition: { nodes: {} } });
  expect(await page.next("answer")).toMatchObject({
    ticket: 101,
    problem: { reason: expect.stringMatching(/no answer yet/) },
  });
});

test("a stalled page gets the newest extract alone, and nothing is made for it meanwhile", async () => {
  const { simulation, pages } = await attached(2);
  const [stalled, awake] = pages;
  stalled.watch(whole("large"));
  awake.watch(whole("small"));
  await simulation.next("watch", ({ watches }) => watches.length === 2);
  simulation.messages.length = 0;
  stalled.socket.pause();
  // The system's own buffers hold the first few.
  for (let step = 1; step <= 40; step++) await simulation.send(extract("large", step, 2_000_000));
  expect((await simulation.next("watch")).watches).toEqual([whole("small")]);
  simulation.send(extract("small", 40));
  await awake.next("extract");

  stalled.socket.resume();
  const last = await stalled.next("extract", ({ step }) => step === 40);
  expect(Buffer.compare(last.content.bytes, extract("large", 40, 2_000_000).content.bytes)).toBe(0);
  expect(extractsOf(stalled).length).toBeLessThan(15);
  await simulation.next("watch", ({ watches }) => watches.length === 2);
});

test("a page that answers no ping is dropped, and the simulation is told that nobody is left", async () => {
  const { server, simulation } = await attached(0, { silence: 200 });
  const dead = await connectPage(server.address, { autoPong: false });
  dead.watch(whole("a"));
  await once(dead.socket, "close");
  await simulation.next("watch", ({ watches }) => watches.length === 0);
  await simulation.next("presence", ({ pages }) => pages === 1);
  await simulation.next("presence", ({ pages }) => pages === 0);

  const alive = await connectPage(server.address);
  let pings = 0;
  alive.socket.on("ping", () => pings++);
  await until(() => pings > 5);

  // So is a simulation.
  simulation.socket.pause();
  const { problem } = await alive.next("simulation", ({ state }) => state === "lost");
  expect(problem.reason).toMatch(/has not answered/);
});

test("a second simulation is told why it is turned away, and may attach once the first has finished", async () => {
  const { server, simulation, pages } = await attached(1);
  pages[0].watch(whole("a"));
  const second = await mockSimulation(server);
  expect((await second.next("refusal")).problem.reason).toMatch(/Another simulation is attached/);
  await second.closed;

  simulation.send({ type: "finished" });
  await pages[0].next("simulation", ({ state }) => state === "finished");
  const third = await mockSimulation(server);
  simulation.socket.destroy();
  expect((await third.next("watch")).watches).toEqual([whole("a")]);
  third.send(status(7));
  await pages[0].next("status", ({ step }) => step === 7);
  expect(pages[0].messages.filter(({ state }) => state === "lost")).toEqual([]);
});

const described = (json) =>
  Buffer.concat([new Uint8Array(Float64Array.of(json.length).buffer), Buffer.from(json)]);

test.each([
  ["one byte", new Uint8Array(1)],
  ["text", Buffer.from("not a report at all")],
  ["endless nesting", described(`["list",[${'{"a":'.repeat(50_000)}0${"}".repeat(50_000)}]]`)],
  ["an array past the end", described('["list",[["Float64",0,1e12]]]')],
  ["a status with no list of pipelines", described(JSON.stringify(["list", [{ type: "status", step: 1 }]]))],
])("a simulation that sends %s is dropped, and the server goes on", async (_, bytes) => {
  const { server, simulation, pages } = await attached(1);
  simulation.sendBytes(bytes);
  const { problem } = await pages[0].next("simulation", ({ state }) => state === "lost");
  expect(problem.reason).toMatch(/^The simulation sent a message that/);
  (await mockSimulation(server)).send(status(2));
  expect(await pages[0].next("status")).toEqual(status(2));
});
