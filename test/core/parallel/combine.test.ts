import { expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import {
  combineByKey,
  distinctEverywhere,
  joinEverywhere,
  sumsOver,
} from "../../../core/parallel/combine.ts";
import { askFirst } from "../../../core/parallel/gather.ts";
import { onRanks } from "../../support/ranks.ts";

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const each = (size, work) =>
  onRanks(size, (communicator) => work(communicator.rank, { ...heap, communicator }));

// With 33 ranks the tree has a second level, whose second branch is one rank.
test.each([1, 3, 33, 70])("%i ranks combine their values in the order of their ranks", (size) => {
  const all = upTo(size);
  expect(each(size, (rank, ranks) => joinEverywhere(rank % 2 ? [] : [rank], ranks))).toEqual(
    all.map(() => all.filter((rank) => rank % 2 === 0)),
  );
  expect(each(size, (rank, ranks) => distinctEverywhere([[rank >> 5], [0]], ranks))).toEqual(
    all.map(() => upTo(Math.ceil(size / 32)).map((item) => [item])),
  );
  expect(each(size, (rank, ranks) => sumsOver(2 * rank + 1, ranks))).toEqual(
    all.map((rank) => ({ before: rank ** 2, total: size ** 2 })),
  );
  expect(
    each(size, (rank, ranks) => combineByKey([[rank % 5, `${rank}`]], (a, b) => `${a},${b}`, ranks)),
  ).toEqual(all.map((rank) => new Map([[rank % 5, all.filter((other) => other % 5 === rank % 5).join()]])));
  expect(each(size, (rank, ranks) => askFirst(rank, (values) => values.toReversed(), ranks))).toEqual(
    all.toReversed(),
  );
});
