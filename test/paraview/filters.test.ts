// Holds catalyze to the figures that ParaView gave for the cases in cases/. docs/testing.md says how to add one.
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { describe, expect, test } from "vitest";
import { readDataFile } from "../../core/io/reader/read.ts";
import { Processor } from "../../core/processor.ts";
import { everyFilter } from "../support/every-filter.ts";
import { run } from "../support/run.ts";
import { figuresOf } from "./figures.ts";

/** ParaView computes many results in single precision. */
const TOLERANCE = 1e-5;
const NOISE = 1e-7;
const RECORD = "Run: pvpython test/paraview/record/main.py";

const pathOf = (...names) => join(import.meta.dirname, ...names);
const readJson = (...names) => JSON.parse(readFileSync(pathOf(...names), "utf8"));
const GRIDS = Object.fromEntries(
  readdirSync(pathOf("grids"))
    .filter((file) => parse(file).ext)
    .map((file) => [parse(file).name, readDataFile(pathOf("grids", file))]),
);
const DECLARATIONS = [...Processor.registry.algorithms.values()];
const FILES = readdirSync(pathOf("cases"));

/** One run for each grid of each case, with the differences that it is allowed. */
function runsOf(file) {
  return Object.entries(readJson("cases", file)).flatMap(([name, { on = [undefined], steps, except = [] }]) =>
    on.map((grid) => ({
      title: grid ? `${name}, on ${grid}` : name,
      grid,
      steps,
      exceptions: except.filter((exception) => exception.on?.includes(grid) ?? true),
    })),
  );
}

function resultOf(steps, grid) {
  const inputs = {};
  let last = grid;
  const connect = (names) => {
    if (Array.isArray(names)) return names.map(connect);
    if (typeof names === "object")
      return Object.fromEntries(Object.entries(names).map(([port, name]) => [port, connect(name)]));
    const source = names === "input" ? last : names;
    if (typeof source === "string") inputs[source] = GRIDS[source];
    return source;
  };
  for (const { type, input = "input", ...properties } of steps) {
    const declaration = DECLARATIONS.find(({ name }) => name === type);
    last = declaration.create(last && connect(input), properties);
  }
  return run(last, inputs);
}

/** Each number may be off by a share of the largest one in its figure. */
function agree(ours, theirs, share) {
  if (ours?.length !== theirs?.length) return false;
  const reach = NOISE + share * Math.max(...theirs.map(Math.abs));
  return theirs.every((value, at) => Math.abs(ours[at] - value) <= reach);
}

/** "POINTS" stands for every point array, and so on. */
const covers = ({ figures }, name) => figures.includes(name) || figures.includes(name.split(" ")[0]);

describe.each(FILES)("%s", (file) => {
  const runs = runsOf(file);
  const recorded = () => readJson("figures", file);

  test("has figures for its cases and no others", () => {
    expect(Object.keys(recorded()), RECORD).toEqual(runs.map(({ title }) => title));
  });

  test.each(runs.map((one) => [one.title, one]))("%s", (title, { grid, steps, exceptions }) => {
    const theirs = recorded()[title];
    expect(
      theirs?.points?.[0] ?? theirs?.rows?.[0] ?? 0,
      `ParaView's result has data. ${RECORD}`,
    ).toBeGreaterThan(0);
    const { totals, summaries } = figuresOf(resultOf(steps, grid));
    const ours = { ...totals, ...summaries };
    // catalyze may add arrays, but no cells of another dimension.
    const unlike = Object.keys({ ...theirs, ...totals }).filter(
      (name) => !agree(ours[name], theirs[name], TOLERANCE),
    );
    const isExcused = (name) =>
      exceptions.some(
        (exception) =>
          covers(exception, name) &&
          (exception.within === undefined || agree(ours[name], theirs[name], exception.within)),
      );
    const report = (name) => `${name}: [${ours[name] ?? ""}], where ParaView has [${theirs[name] ?? ""}]`;
    const faults = unlike.filter((name) => !isExcused(name));
    expect(faults, faults.map(report).join("\n")).toEqual([]);
    const isIdle = (exception) => !exception.because || !unlike.some((name) => covers(exception, name));
    expect(exceptions.filter(isIdle), "exceptions that are not needed, or give no reason").toEqual([]);
  });
});

test("every filter has a case or a stated reason for none, and not both", () => {
  const compared = new Set(FILES.flatMap(runsOf).flatMap(({ steps }) => steps.map(({ type }) => type)));
  const excused = readJson("not-compared.json");
  const filters = everyFilter().map(([name]) => name);
  expect(filters.filter((name) => compared.has(name) === name in excused)).toEqual([]);
});
