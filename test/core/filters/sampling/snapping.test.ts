import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { polyData, ResampleWithDataset } from "../../../../core/index.ts";
import { NearestPlace } from "../../../../core/kernels/locate/nearest-place.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { bareShare } from "../../../support/shares.ts";

const f = (x, y, z) => x + 2 * y + 3 * z + 7;
/** Scattered in and around the cube from -1 to 1. */
const PLACES = Array.from({ length: 60 }, (_, n) =>
  [1, 2.3, 0.7].map((rate) => 2.5 * Math.sin(rate * n * n + 1)),
);
const clamped = (place) => place.map((value) => Math.max(-1, Math.min(1, value)));

function snapped(source, places, properties = { computeTolerance: false }, options = {}) {
  const ports = { sourceDataArrays: "source", destinationMesh: "places" };
  const node = ResampleWithDataset(ports, { snapToCellWithClosestPoint: true, ...properties });
  return run(node, { source, places: polyData({ points: places.flat() }) }, options);
}

function expectNearest(result) {
  expect(valuesOf(result, "vtkValidPointMask")).toEqual(PLACES.map(() => 1));
  expect(valuesOf(result, "f")).toEqual(PLACES.map((place) => expect.closeTo(f(...clamped(place)), 6)));
}

test.each(["hexahedra", "tetrahedra", "polyhedra"])(
  "a point outside %s gets the value at the nearest place",
  (kind) => {
    expectNearest(snapped(withFields(VOLUMES[kind](4), { f }), PLACES));
  },
);

test("the nearest place may be on another rank", () => {
  const source = withFields(VOLUMES.hexahedra(2), { f });
  const [first] = onRanks(2, (communicator) => {
    const { rank } = communicator;
    return snapped(bareShare(source, rank, 2), rank === 0 ? PLACES : [], undefined, { communicator });
  });
  expectNearest(first);
});

test("with a computed tolerance, only what is near is snapped", () => {
  // The reach is 0.316% of the diagonal, or 0.011.
  const places = [1.01, 1.012].map((x) => [x, 0, 0]);
  const result = snapped(withFields(VOLUMES.hexahedra(4), { f }), places, {});
  expect(valuesOf(result, "vtkValidPointMask")).toEqual([1, 0]);
  expect(valuesOf(result, "f")).toEqual([8, 0]);
});

test("lines and vertices are snapped to, and an image is not", () => {
  const points = [0, 0, 0, 1, 0, 0, 5, 5, 5];
  const wire = polyData({
    points,
    verts: { connectivity: [2], size: 1 },
    lines: { connectivity: [0, 1], size: 2 },
  });
  const places = [
    [0.25, 1, -1],
    [6, 6, 6],
  ];
  expect(valuesOf(snapped(withFields(wire, { f }), places), "f")).toEqual([7.25, 37]);
  expect(valuesOf(snapped(withFields(VOLUMES.image(2), { f }), [[3, 0, 0]]), "vtkValidPointMask")).toEqual([
    0,
  ]);
});

test("the tree finds what a look at each triangle finds", () => {
  const corners = Float64Array.from(
    { length: 9 * 131 },
    (_, at) => Math.sin(Math.floor(at / 9) ** 2 * (1 + (at % 3))) + 0.2 * Math.sin(at * at),
  );
  const distance = (search, place) => {
    expect(search.find(Float64Array.from(place), Infinity)).toBe(true);
    return Math.hypot(...place.map((value, axis) => value - search.place[axis]));
  };
  const singles = Array.from(
    { length: 131 },
    (_, at) => new NearestPlace(corners.subarray(9 * at, 9 * at + 9), heap),
  );
  const tree = new NearestPlace(corners, heap);
  for (const place of PLACES.slice(0, 20))
    expect(distance(tree, place)).toBe(Math.min(...singles.map((single) => distance(single, place))));
});
