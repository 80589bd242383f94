import { expect, test } from "vitest";
import { nameOf, propertiesAt } from "../../bench/filters/case.mjs";
import { GROUPS } from "../../bench/filters/groups.mjs";
import { missesOf } from "../../bench/filters/verdict.mjs";
import { Processor } from "../../core/processor.ts";
import { everyFilter } from "../support/every-filter.ts";

const groups = Object.values(GROUPS);
const cases = groups.flatMap((group) => group.cases);

test("every filter has a case or a stated reason for none, and not both", () => {
  const timed = new Set(cases.map(({ type }) => type));
  const excused = groups.flatMap((group) => Object.keys(group.untimed ?? {}));
  const filters = everyFilter().map(([name]) => name);
  expect(filters.filter((name) => timed.has(name) === excused.includes(name))).toEqual([]);
});

test("every case has a name of its own in its group, and is a valid node", () => {
  for (const group of groups) expect(new Set(group.cases.map(nameOf)).size).toBe(group.cases.length);
  const declarations = [...Processor.registry.algorithms.values()];
  for (const workload of cases) {
    const declaration = declarations.find(({ name }) => name === workload.type);
    expect(
      () => declaration.create(workload.input, propertiesAt(workload, 1)),
      nameOf(workload),
    ).not.toThrow();
  }
});

test("each target can be missed on its own", () => {
  const ours = { milliseconds: 100, amount: 1000, data: 1e8, beyond: 4e7 };
  const met = {
    ours,
    theirs: { milliseconds: 300, amount: 1100 },
    before: { ...ours, milliseconds: 9, data: 1e7 },
  };
  const misses = (change) => missesOf({ ...met, ...change }, { ratio: 3 });
  expect(misses({})).toEqual([]);
  expect(misses({ theirs: { milliseconds: 299, amount: 1000 } })).toEqual(["ratio under 3"]);
  expect(misses({ theirs: { milliseconds: 300, amount: 0 } })).toEqual([
    expect.stringContaining("but ParaView 0"),
  ]);
  expect(misses({ ours: { ...ours, beyond: 6e7 } })).toEqual(["memory"]);
  expect(misses({ before: { ...met.before, milliseconds: 5 } })).toEqual(["growth"]);
});
