import fc from "fast-check";
import { expect, test } from "vitest";
import { cellCount } from "../../../../core/data/counts.ts";
import { heap } from "../../../../core/data/memory.ts";
import { CellTree } from "../../../../core/kernels/locate/cell-tree.ts";
import { USUAL_REACH } from "../../../../core/kernels/locate/locator.ts";
import { MeshLocator } from "../../../../core/kernels/locate/mesh-locator.ts";
import { extractCells } from "../../../../core/kernels/meshes/extract-cells.ts";
import { expectClose, moved, warped } from "../../../support/cells.ts";
import { cellList, pointList, VOLUMES } from "../../../support/grids.ts";

const inCube = fc.array(fc.integer({ min: -60, max: 60 }), { minLength: 3, maxLength: 3 });

/** The cells in an order in which no two neighbours follow each other. */
const scattered = (data) =>
  extractCells(
    data,
    Int32Array.from({ length: cellCount(data) }, (_, cell) => (cell * 101) % cellCount(data)),
    heap,
  );

test("every cell whose box is around a position is found, in a scattered and steeply graded mesh far from zero", () => {
  const grade = (...xyz) => xyz.map((value) => 1e6 + value ** 7);
  const mesh = scattered(moved(VOLUMES.hexahedra(10), grade));
  const tree = new CellTree(mesh, { relative: 0, absolute: 0 }, heap);
  const points = pointList(mesh);
  const cells = cellList(mesh);
  const property = fc.property(inCube, (steps) => {
    const position = grade(...steps.map((step) => step / 60));
    const spans = ({ ids }) =>
      position.every(
        (value, axis) =>
          ids.some((id) => points[id][axis] <= value) && ids.some((id) => points[id][axis] >= value),
      );
    const expected = cells.flatMap((cell, id) => (spans(cell) ? [id] : []));
    const count = tree.around(Float64Array.from(position));
    expect(expected).not.toEqual([]);
    expect(tree.found.slice(0, count)).toEqual(expect.arrayContaining(expected));
    expect(count).toBeLessThan(cells.length / 5);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test.each(["hexahedra", "tetrahedra", "curvilinear"])(
  "weights in warped %s give the position back, whatever was searched before",
  (kind) => {
    const mesh = warped(VOLUMES[kind](6));
    const points = pointList(mesh);
    const tree = new CellTree(mesh, USUAL_REACH, heap);
    const used = new MeshLocator(mesh, tree, USUAL_REACH, heap);
    const anywhere = fc.oneof(
      inCube.map((steps) => steps.map((step) => step / 60)),
      fc.constantFrom(...points),
    );
    const property = fc.property(anywhere, (position) => {
      const [first, again] = [new MeshLocator(mesh, tree, USUAL_REACH, heap), used].map((locator) => {
        expect(locator.find(Float64Array.from(position))).toBe(true);
        const { cell, distance, size, ids, weights } = locator;
        return { cell, distance, ids: [...ids.subarray(0, size)], weights: [...weights.subarray(0, size)] };
      });
      expect(again).toEqual(first);
      expect(first.distance).toBe(0);
      expect(Math.min(...first.weights)).toBeGreaterThanOrEqual(0);
      const along = (axis) =>
        first.ids.reduce((sum, id, at) => sum + first.weights[at] * points[id][axis], 0);
      expectClose([0, 1, 2].map(along), position, 1e-7);
    });
    fc.assert(property, { seed: 4, numRuns: 80 });
  },
);

test("a tree for a region finds the same cells there, also those that are only within reach", () => {
  const mesh = warped(VOLUMES.tetrahedra(4));
  const reach = { relative: 0.1, absolute: 0 };
  const whole = new CellTree(mesh, reach, heap);
  const property = fc.property(inCube, inCube, (steps, others) => {
    const position = Float64Array.from(steps, (step) => step / 55);
    const region = others.flatMap((step, axis) => [position[axis], step / 55].sort((a, b) => a - b));
    const [expected, actual] = [whole, new CellTree(mesh, reach, heap, region)].map((tree) => {
      const locator = new MeshLocator(mesh, tree, reach, heap);
      return locator.find(position) && [locator.cell, locator.distance];
    });
    expect(actual).toEqual(expected);
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});
