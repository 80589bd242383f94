import { expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { scramble } from "../../../core/kernels/math/random.ts";
import { neighboursWithin } from "../../../core/parallel/neighbours.ts";
import { onRanks } from "../../support/ranks.ts";

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const span = (low, side) => [low, low + side];

/** How a box lies along an axis. `pick(n)` gives a whole number below n, so that many boxes just touch. */
const SPANS = {
  "of one size": (pick) => span(pick(12), 1),
  "of very different sizes": (pick) => span(pick(64) / 4, 2 ** (pick(10) - 6)),
  "that are slabs": (pick, axis) => (axis === 1 ? span(pick(50), 1) : [0, 100]),
  "that are points": (pick) => span(pick(3), 0),
  "in a plane far from zero": (pick, axis) => (axis === 2 ? [7, 7] : span(1e12 + pick(9), 1)),
  "that are empty or endless": (pick) =>
    [
      [1, 0],
      [0, Infinity],
      [-Infinity, 2],
    ][pick(20)] ?? span(pick(6), 1),
};

test.each(Object.keys(SPANS))("boxes %s meet just those that a search of all pairs finds", (name) => {
  for (const [size, margin] of [
    [1, 0],
    [5, 0],
    [7, 1],
  ]) {
    let state = size;
    const pick = (count) => (scramble(++state * 7919) >>> 0) % count;
    const all = upTo(120).map(() => ({
      group: pick(2),
      camp: [0, 1][pick(4)],
      box: [0, 1, 2].flatMap((axis) => SPANS[name](pick, axis)),
      holder: pick(size),
    }));
    const held = upTo(size).map((rank) => all.filter(({ holder }) => holder === rank));
    const meet = (a, b) =>
      a !== b &&
      a.group === b.group &&
      (a.camp === undefined || a.camp !== b.camp) &&
      [0, 2, 4].every((low) =>
        [a, b].every((p) => [a, b].every((q) => p.box[low] <= q.box[low + 1] + (p === q ? 0 : margin))),
      );
    const addresses = (box) =>
      held.flatMap((list, rank) => list.flatMap((other, at) => (meet(box, other) ? `${rank} ${at}` : [])));
    const found = onRanks(size, (communicator) =>
      neighboursWithin(held[communicator.rank], margin, { ...heap, communicator }).map((others) =>
        others.map(({ rank, piece }) => `${rank} ${piece}`),
      ),
    );
    expect(found.flat(2).length).toBeGreaterThan(0);
    expect(found).toEqual(held.map((list) => list.map(addresses)));
  }
});
