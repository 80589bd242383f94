import fc from "fast-check";
import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { Tetrahedralize } from "../../../../core/filters/tetrahedra/index.ts";
import { cellSizes } from "../../../../core/kernels/elements/sizes.ts";
import {
  CELLS,
  expectClose,
  moved,
  pieceOf,
  prismPolyhedron,
  singleCell,
  warped,
} from "../../../support/cells.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const split = (data) => run(Tetrahedralize("input"), data);

function expectToFill(grid, size) {
  const sizes = Array.from(cellSizes(grid, heap));
  expect(Math.min(...sizes)).toBeGreaterThan(1e-6);
  expectClose(
    sizes.reduce((sum, part) => sum + part),
    size,
  );
}

/** How many triangles belong to one tetrahedron only, going by positions. */
function outerTriangles(grids) {
  const open = new Set();
  for (const grid of grids) {
    const points = pointList(grid).map(String);
    for (const { ids } of cellList(grid)) {
      for (const left of ids) {
        const face = ids
          .filter((id) => id !== left)
          .map((id) => points[id])
          .sort()
          .join(" ");
        if (!open.delete(face)) open.add(face);
      }
    }
  }
  return open.size;
}

test.each(Object.keys(CELLS))("a %s becomes simplices of the same size", (type) => {
  const [dimension, size] = CELLS[type];
  const output = split(singleCell(type));
  expect(new Set(output.types)).toEqual(new Set([[3, 5, 10][dimension - 1]]));
  expectToFill(output, size);
});

test.each(Object.keys(VOLUMES))("%s keep their volume and meet face to face, also across ranks", (kind) => {
  for (const grid of [VOLUMES[kind](3), warped(VOLUMES[kind](3))]) {
    expectToFill(split(grid), 8);
    expect(outerTriangles([split(grid)])).toBe(6 * 9 * 2);
    expect(outerTriangles([1, 2].map((rank) => split(pieceOf(grid, { rank, size: 3 }))))).toBe(6 * 9 * 2);
  }
});

test("tetrahedra meet face to face however the grid is turned", () => {
  const angle = fc.double({ min: 0, max: 7, noNaN: true });
  const turn = (a, b, by) => [a * Math.cos(by) - b * Math.sin(by), a * Math.sin(by) + b * Math.cos(by)];
  const property = fc.property(
    fc.constantFrom("hexahedra", "wedges", "pyramids", "polyhedra"),
    angle,
    angle,
    (kind, yaw, roll) => {
      const grid = moved(VOLUMES[kind](2), (x, y, z) => [
        turn(x, y, yaw)[0],
        ...turn(turn(x, y, yaw)[1], z, roll),
      ]);
      expect(outerTriangles([split(grid)])).toBe(6 * 4 * 2);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("a polyhedron with a dent, or with a point on a straight edge, gets a centre that carries the fields", () => {
  const dented = [
    [0, 0],
    [2, 1],
    [4, 0],
    [4, 4],
    [0, 4],
  ];
  for (const [ring, size] of [
    [dented, 14],
    [dented.with(1, [2, 0]), 16],
  ]) {
    const output = split(withFields(prismPolyhedron(ring), { f: (x, y, z) => x + 2 * y + 3 * z }));
    expectToFill(output, size);
    expect(output.points.tuples).toBe(11);
    expectClose(
      valuesOf(output, "f"),
      pointList(output).map(([x, y, z]) => x + 2 * y + 3 * z),
    );
  }
});

test("a hexahedron that repeats points gives no flat tetrahedra", () => {
  const grid = singleCell("hexahedron", CELLS.quadraticHexahedron[2].slice(0, 8));
  grid.cells.connectivity.set([0, 1, 2, 2, 4, 5, 6, 6]);
  expectToFill(split(grid), 1 / 2);
});

test("each tetrahedron has the cell data of its solid", () => {
  const output = split(withFields(VOLUMES.image(2)));
  expect(valuesOf(output, "cell", "CELLS")).toEqual(
    Array.from({ length: 48 }, (_, at) => Math.floor(at / 6)),
  );
});
