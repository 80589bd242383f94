import fc from "fast-check";
import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { BoxTree } from "../../../../core/kernels/locate/box-tree.ts";

test("finds just the boxes around a position, with repeated boxes and far from the origin", () => {
  const corner = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 3, maxLength: 3 });
  const boxes = fc.array(fc.tuple(corner, fc.integer({ min: 0, max: 4 })), { maxLength: 200, size: "max" });
  const property = fc.property(boxes, fc.array(corner, { minLength: 5 }), (cubes, positions) => {
    const tree = new BoxTree(cubes.length, heap);
    for (const [id, [low, side]] of cubes.entries())
      tree.add(id, Float64Array.from(low.flatMap((at) => [1e9 + at, 1e9 + at + side])));
    for (const position of positions) {
      const count = tree.around(Float64Array.from(position, (at) => 1e9 + at));
      const expected = cubes.flatMap(([low, side], id) =>
        low.every((at, axis) => at <= position[axis] && position[axis] <= at + side) ? [id] : [],
      );
      expect(tree.found.slice(0, count).sort((a, b) => a - b)).toEqual(expected);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
