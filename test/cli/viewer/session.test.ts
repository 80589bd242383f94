import fc from "fast-check";
import { expect, test } from "vitest";
import { withBreakpoint } from "../../../cli/viewer/session/breakpoints.ts";
import { rowsOf } from "../../../cli/viewer/session/rows.ts";
import { definitionOf, hasUnsaved } from "../../../cli/viewer/session/state.ts";
import { shownNodes, toggled } from "../../../cli/viewer/session/viewing.ts";
import { openSession, quiet } from "./stand-in.ts";

const PIPELINE = {
  parameters: { level: 150 },
  nodes: {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: a pipeline's own placeholder.
    iso: { type: "Contour", input: "input", isosurfaces: ["${level}"] },
    save: { type: "XMLWriter", input: "iso", fileName: "iso" },
  },
};
const at = (node) => ({ pipeline: 1, node });
const set = (editor, node, values) => editor.changeNode(at(node), (old) => ({ ...old, ...values }));
const add = ({ session, editor }, type) =>
  editor.add(session.state.welcome.catalog.find(({ name }) => name === type));

test("a running simulation is asked for nothing until the user asks, and no more once they stop", async () => {
  const { session, other } = openSession("live", PIPELINE);
  session.update({ selected: at("iso") });
  await quiet();
  expect([other.watches, session.state.extracts.size]).toEqual([[], 0]);

  await session.measure(at("iso"));
  await quiet();
  expect([other.watches, session.state.extracts.size]).toEqual([[], 1]);

  for (const expected of [[{ ...at("iso"), content: true }], []]) {
    session.update(toggled(session.state, at("iso")));
    await quiet();
    expect(other.watches).toEqual(expected);
  }
});

test("the editor shows a new node in place of its input, and undo brings that back", async () => {
  const page = openSession("edit", PIPELINE);
  await add(page, "Clip");
  expect(shownNodes(page.session.state)).toEqual([at("clip")]);
  expect(page.other.definition.nodes.clip).toMatchObject({ input: "iso", clipType: { origin: [1, 12, -3] } });
  await page.editor.undo();
  expect(page.session.state).toMatchObject({ shown: [at("iso")], selected: at("iso") });
});

test("a refused change stays on the page, holds up no other node, and goes through once it is mended", async () => {
  const { session, editor, other } = openSession("live", PIPELINE);
  await set(editor, "save", { startStep: 9, endStep: 3 });
  expect(other.definition).toEqual(PIPELINE);
  expect(session.state.drafts[0].problem.reason).toContain("ends before it starts");

  await editor.rename(at("iso"), "front");
  await editor.rename(at("save"), "keep");
  expect(other.definition.nodes.keep).toEqual({ ...PIPELINE.nodes.save, input: "front" });
  expect(definitionOf(session.state, 1).nodes.keep).toMatchObject({ input: "front", startStep: 9 });

  await set(editor, "keep", { endStep: 30 });
  expect(other.definition.nodes.keep).toMatchObject({ startStep: 9, endStep: 30 });
  expect(session.state.drafts).toEqual([]);
});

test("a name that is taken is refused, and so is the removal of a parameter in use", async () => {
  const { editor, other } = openSession("edit", PIPELINE);
  for (const name of ["save", "input"])
    expect((await editor.rename(at("iso"), name)).reason).toContain("taken");
  expect((await editor.setParameter(1, "level", undefined)).reason).toContain('no parameter "level"');
  expect(other.revision).toBe(0);
});

test("any burst of edits is undone and redone in full, whether the verdict or the status comes first", async () => {
  const edits = [
    ({ editor }, count) => set(editor, "save", { frequency: count + 2 }),
    ({ editor }, count) => editor.setParameter(1, "level", count),
    ({ editor }) => editor.rename(at("iso"), "front"),
    ({ editor }) => editor.remove(at("iso")),
    (page) => add(page, "Slice"),
  ];
  const bursts = fc.array(fc.constantFrom(...edits), { minLength: 1, maxLength: 6 });
  const holds = async (burst, statusFirst) => {
    const page = openSession("edit", PIPELINE, { statusFirst });
    await quiet();
    await Promise.all(burst.map((edit, count) => edit(page, count)));
    const edited = page.other.definition;
    expect(edited).not.toEqual(PIPELINE);
    expect(page.session.state.drafts).toEqual([]);
    await Promise.all(burst.map(() => page.editor.undo()));
    expect(JSON.stringify(page.other.definition)).toBe(JSON.stringify(PIPELINE));
    await Promise.all(burst.map(() => page.editor.redo()));
    expect(page.other.definition).toEqual(edited);
  };
  await fc.assert(fc.asyncProperty(bursts, fc.boolean(), holds), { seed: 8, numRuns: 40 });
});

test("undo does not wipe out what another page has changed", async () => {
  const { editor, other, report } = openSession("live", PIPELINE);
  await set(editor, "save", { frequency: 2 });
  Object.assign(other, { definition: { nodes: {} }, revision: 2 });
  report();
  await editor.undo();
  expect(other.definition).toEqual({ nodes: {} });
});

test("changes are unsaved until the edits under way are saved, and again after an undo", async () => {
  const { session, editor, other } = openSession("edit", PIPELINE);
  await quiet();
  expect(hasUnsaved(session.state)).toBe(false);
  void set(editor, "save", { frequency: 2 });
  await editor.save();
  expect([other.saved.nodes.save.frequency, hasUnsaved(session.state)]).toEqual([2, false]);
  await editor.undo();
  expect(hasUnsaved(session.state)).toBe(true);
});

test("an edit that the connection cuts off is kept, and the watches are renewed on reconnecting", async () => {
  const { session, editor, other, greet } = openSession("live", PIPELINE);
  session.update(toggled(session.state, at("iso")));
  await quiet();
  Object.assign(other, { isDeaf: true, watches: [] });
  const editing = set(editor, "save", { frequency: 7 });
  await quiet();
  session.closed();
  await editing;
  expect(session.state.drafts).toMatchObject([{ node: { frequency: 7 } }]);
  other.isDeaf = false;
  greet();
  await quiet();
  expect(other.watches).toEqual([{ ...at("iso"), content: true }]);
});

test("the next simulation starts with nothing watched and nothing to undo, and unsaved changes are kept aside", async () => {
  const { session, editor, greet } = openSession("live", PIPELINE);
  session.update(toggled(session.state, at("iso")));
  await set(editor, "save", { frequency: 2 });
  await quiet();
  session.receive({ type: "finished" });
  expect(session.state.past).toHaveLength(1);
  greet();
  expect(session.state).toMatchObject({ shown: [], past: [] });
  expect(session.state.leftBehind).toMatchObject([{ definition: { nodes: { save: { frequency: 2 } } } }]);
});

test("a pause and breakpoints show at once, though the simulation hears of them only at its next step", () => {
  const { session, report } = openSession("live", PIPELINE);
  const { status } = session.state;
  expect(withBreakpoint(status, "step", "5")).toContain("has reached step 5");
  expect(withBreakpoint(status, "step", "7.5")).toContain("whole number");
  session.setBreakpoints(withBreakpoint(status, "time", "0.75"));
  session.pause();
  report();
  expect(session.state).toMatchObject({ isPausing: true, nextBreakpoints: [{ time: 0.75 }] });
  report({ paused: true });
  expect(session.state).toMatchObject({ isPausing: false, nextBreakpoints: undefined });
});

test("breakpoints that are set faster than the simulation answers are all kept", () => {
  const { session, report } = openSession("live", PIPELINE);
  const lists = [[{ step: 10 }], [{ step: 10 }, { step: 20 }]];
  for (const list of lists) session.setBreakpoints(list);
  report({ breakpoints: lists[0] });
  expect(session.state.nextBreakpoints).toEqual(lists[1]);
  report({ breakpoints: lists[1] });
  expect(session.state.nextBreakpoints).toBeUndefined();
});

test("the tree names a pipeline by its file, and a removed pipeline leaves nothing to undo", async () => {
  const { session, editor, report } = openSession("live", PIPELINE);
  await set(editor, "save", { frequency: 2 });
  await set(editor, "save", { frequency: 0 });
  report({ pipelines: [{ ...session.state.status.pipelines[0], id: 2, label: "/scratch/run 7/p.json" }] });
  expect(rowsOf(session.state)[1]).toMatchObject({ name: "p.json", detail: "/scratch/run 7" });
  expect(session.state).toMatchObject({ past: [], drafts: [] });
});

test("the tree puts each node under its first input, and keeps those of a refused circle", async () => {
  const nodes = { late: { type: "Shrink", input: "iso" }, ...PIPELINE.nodes };
  const { session, editor } = openSession("edit", { ...PIPELINE, nodes });
  const outline = () => rowsOf(session.state).map(({ level, name }) => `${level} ${name}`);
  expect(outline()).toEqual(["1 input", "1 p.json", "2 iso", "3 late", "3 save"]);
  await set(editor, "iso", { input: "late" });
  expect(outline()).toEqual(["1 input", "1 p.json", "2 late", "3 iso", "4 save"]);
});
