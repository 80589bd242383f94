import fc from "fast-check";
import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { mergePoints } from "../../../../core/kernels/geometry/merge-points.ts";

test.each([Float32Array, Float64Array])("only finite points at one place merge, and -0 is 0 (%#)", (Type) => {
  const coordinate = fc.constantFrom(0, -0, 1, -1, 1 + 2 ** -40, Infinity, Number.NaN);
  const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { maxLength: 200, size: "max" });
  fc.assert(
    fc.property(points, (given) => {
      const names = given.map((point, id) => (point.every(Number.isFinite) ? Type.from(point).join() : id));
      const distinct = [...new Set(names)];
      const { pointIds, newIds } = mergePoints(Type.from(given.flat()), 0, heap);
      expect([...newIds]).toEqual(names.map((name) => distinct.indexOf(name)));
      expect([...pointIds]).toEqual(distinct.map((name) => names.indexOf(name)));
    }),
    { seed: 4, numRuns: 30 },
  );
});
