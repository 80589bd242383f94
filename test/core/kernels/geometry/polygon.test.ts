import fc from "fast-check";
import { expect, test } from "vitest";
import { PolygonTriangulator } from "../../../../core/kernels/geometry/polygon.ts";
import { sum } from "../../../support/geometry.ts";

const cross = ([ax, ay], [bx, by], [cx, cy]) => ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
const shoelace = (ring) => sum(ring.map((point, at) => cross([0, 0], point, ring[(at + 1) % ring.length])));

const PLANES = [(x, y) => [x, y, 0], (x, y) => [y, 7, x], (x, y) => [x + y, 2 * y - x, 5 - 3 * x]];

/** The signed area of each triangle, in the ring's own plane. */
function cut(ring, place = PLANES[0]) {
  const xyz = Float64Array.from(ring.flatMap((point) => place(...point)));
  const target = new Int32Array(3 * ring.length - 6);
  const end = new PolygonTriangulator(xyz).triangulate(
    Int32Array.from(ring.keys()),
    0,
    ring.length,
    target,
    0,
  );
  expect(end).toBe(target.length);
  expect(new Set(target).size).toBe(ring.length);
  return ring
    .slice(2)
    .map((_, at) => cross(...Array.from(target.subarray(3 * at, 3 * at + 3), (id) => ring[id])));
}

const star = (radii) =>
  radii.map((radius, at) => [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * at) / radii.length)));
const rotated = (ring, by) => ring.map((_, at) => ring[(at + by) % ring.length]);

test("the triangles of a star cover it once, in any plane and either winding", () => {
  const radii = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 3, maxLength: 200, size: "max" });
  const property = fc.property(
    radii,
    fc.constantFrom(...PLANES),
    fc.boolean(),
    (lengths, place, reversed) => {
      const ring = reversed ? star(lengths).reverse() : star(lengths);
      expect(sum(cut(ring, place).map(Math.abs))).toBeCloseTo(Math.abs(shoelace(ring)), 8);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("a skyline with corners on straight sides gives no flat triangle", () => {
  const heights = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 12 });
  const property = fc.property(heights, fc.nat(), (columns, start) => {
    const ground = [...columns, 0].map((_, x) => [x, 0]);
    const roofs = columns.flatMap((y, x) => [...(y === columns[x - 1] ? [] : [[x, y]]), [x + 1, y]]);
    const areas = cut(rotated([...ground, ...roofs.reverse()], start));
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(sum(areas)).toBe(sum(columns));
  });
  fc.assert(property, { seed: 1 });
});

const ringOf = (text) => text.split(" ").map((point) => [...point].map(Number));

test.each([
  ["a dart whose short diagonal lies outside", "09 40 89 47", 28],
  ["a narrow dart", "39 40 59 47", 7],
  ["a frame with a slit to its hole", "00 40 44 04 00 11 13 33 31 11", 12],
  ["repeated points", "00 00 40 44 44 44 21 04", 10],
  ["a spike of no width", "00 40 42 92 42 44 04", 16],
  ["points on one line", "00 11 22 33 44 22", 0],
])("%s is covered once, wherever its list starts", (_, text, area) => {
  const ring = ringOf(text);
  for (const start of ring.keys()) expect(sum(cut(rotated(ring, start)).map(Math.abs))).toBe(area);
});

test("a polygon that crosses itself or holds NaN still keeps every corner", () => {
  expect(sum(cut(ringOf("00 44 40 04 02")))).toBe(0);
  expect(cut(ringOf("00 40 x4 24 04"))).toHaveLength(3);
});

test("a long strip with corners all along its sides gives no flat triangle", () => {
  const side = Array.from({ length: 2000 }, (_, x) => x);
  const areas = cut([...side.map((x) => [x, 0]), ...side.toReversed().map((x) => [x, 1])]);
  expect(new Set(areas)).toEqual(new Set([0.5]));
});
