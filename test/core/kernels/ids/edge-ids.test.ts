import fc from "fast-check";
import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { EdgeIds } from "../../../../core/kernels/ids/edge-ids.ts";

test("edges are numbered as they are first met, from either end, however far the table must grow", () => {
  const point = fc.nat(40);
  fc.assert(
    fc.property(fc.array(fc.tuple(point, point), { maxLength: 400, size: "max" }), (pairs) => {
      const edges = new EdgeIds(1, 0, heap);
      const names = pairs.map((pair) => pair.toSorted((a, b) => a - b).join());
      const distinct = [...new Set(names)];
      expect(pairs.map(([a, b]) => edges.idOf(a, b))).toEqual(names.map((name) => distinct.indexOf(name)));
      expect(edges.ends.finish().join()).toBe(distinct.join());
    }),
    { seed: 3, numRuns: 30 },
  );
});
