import fc from "fast-check";
import { expect, test } from "vitest";
import { image, multiBlock, polyData, RenderView, Show, Sphere } from "../../../core/index.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { distance, draw, FROM_ABOVE, fromAbove } from "../../support/pictures.ts";

const WHITE = { color: [1, 1, 1], lighting: false };
const GRAY = { colorMap: "Grayscale", colorLegend: false, lighting: false };
const polygons = (points, size, more = {}) =>
  polyData({
    points,
    polys: { connectivity: Array.from({ length: points.length / 3 }, (_, at) => at), size },
    ...more,
  });
/** Over the whole view, at the height that `z` gives for each x. */
const sheet = (z, reach = 2) =>
  polygons(
    [-1, -1, 1, -1, 1, 1, -1, 1].flatMap((_, at, xy) =>
      at % 2 ? [] : [reach * xy[at], reach * xy[at + 1], z(reach * xy[at])],
    ),
    4,
  );
const coveredPixels = (picture) => picture.reds().reduce((sum, red) => sum + red / 255, 0);
const coordinate = fc.integer({ min: -95, max: 95 }).map((hundredths) => hundredths / 100);

test.each([1, 2, 4, 8, 16])("with %i samples, a triangle covers its own area", (multiSamples) => {
  const picture = draw(
    fromAbove([Show("input", WHITE)], { multiSamples }),
    polygons([-0.9, -0.8, 0, 0.83, -0.31, 0, 0.1, 0.92, 0], 3),
  );
  const area = (400 * (1.73 * 1.72 - 1 * 0.49)) / 2;
  expect(Math.abs(coveredPixels(picture) - area)).toBeLessThan(4 / multiSamples + 0.5);
  expect(new Set(picture.reds()).size).toBe(multiSamples + 1);
});

test("triangles that share edges cover every sample once, wherever their corners fall", () => {
  const view = fromAbove([Show("input", { ...WHITE, opacity: 0.4 })], { multiSamples: 2 });
  const onSamples = fc.integer({ min: -70, max: 70 }).map((quarters) => quarters / 80);
  const rim = [
    [-2, -2],
    [2, -2],
    [2, 2],
    [-2, 2],
  ];
  fc.assert(
    fc.property(fc.oneof(coordinate, onSamples), fc.oneof(coordinate, onSamples), (x, y) => {
      const fan = rim.flatMap((corner, at) => [x, y, 0, ...corner, 0, ...rim[(at + 1) % 4], 0]);
      expect(new Set(draw(view, polygons(fan, 3)).reds())).toEqual(new Set([102]));
    }),
    { seed: 7, numRuns: 25 },
  );
});

test.each([1, 0.6])(
  "where surfaces of opacity %d cross, the nearer is on top on each side, in any order",
  (opacity) => {
    const shows = [
      Show("a", { color: [1, 0, 0], lighting: false, opacity }),
      Show("b", { color: [0, 0, 1], lighting: false, opacity }),
    ];
    const [near, far] = [opacity, opacity * (1 - opacity)].map((share) => Math.round(255 * share));
    for (const order of [shows, shows.toReversed()]) {
      const picture = draw(fromAbove(order), { a: sheet((x) => x), b: sheet((x) => -x) });
      expect([picture.at(19, 5), picture.at(20, 5)]).toEqual([
        [far, 0, near],
        [near, 0, far],
      ]);
    }
  },
);

test("values follow perspective on a floor that passes behind the camera", () => {
  const floor = withFields(polygons([-50, -1, 5, 50, -1, 5, 50, -1, -50, -50, -1, -50], 4), {
    depth: (_x, _y, z) => -z,
  });
  const camera = {
    cameraParallelProjection: false,
    cameraPosition: [0, 0, 0],
    cameraFocalPoint: [0, 0, -1],
    cameraViewAngle: 90,
  };
  const picture = draw(
    fromAbove([Show("input", { ...GRAY, colorBy: "depth", colorRange: [0, 5] })], {
      ...camera,
      multiSamples: 1,
    }),
    floor,
  );
  for (const y of [25, 30, 39])
    expect(picture.at(7, y)[0]).toBe(Math.floor((256 * (20 / (y + 0.5 - 20))) / 5));
  expect(picture.at(7, 19)).toEqual([0, 0, 0]);
});

test("skipping hidden triangles changes nothing, and one that is not finite is left out", () => {
  const random = fc.sample(coordinate, { seed: 3, numRuns: 5000 * 12 });
  const points = Array.from(
    { length: 5000 * 9 },
    (_, at) => random[45000 + 3 * Math.floor(at / 9) + (at % 3)] + random[at] / 5,
  );
  const tone = Float32Array.from({ length: 5000 }, (_, at) => (at * 37) % 256);
  const soup = (values) => polygons(values, 3, { cellData: { tone } });
  const style = { ...GRAY, colorBy: "tone" };
  const picture = draw(
    fromAbove([Show("input", style)], { multiSamples: 1 }),
    soup(points.with(0, Number.NaN).with(10, Infinity)),
  );
  function nearestTone(x, y) {
    let best = [-Infinity, 0];
    for (let at = 18; at < points.length; at += 9) {
      const [ax, ay, az, bx, by, bz, cx, cy, cz] = points.slice(at, at + 9);
      const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
      const [u, v] = [
        ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area,
        ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area,
      ];
      const z = az + u * (bz - az) + v * (cz - az);
      if (u >= 0 && v >= 0 && u + v <= 1 && z > best[0]) best = [z, tone[at / 9]];
    }
    return best[1];
  }
  const pixels = Array.from({ length: 200 }, (_, at) => [(7 * at) % 40, Math.floor(at / 5)]);
  const wrong = pixels.filter(
    ([x, y]) => picture.at(x, y)[0] !== nearestTone((x + 0.5) / 20 - 1, 1 - (y + 0.5) / 20),
  );
  // A sample on an edge may go to either triangle.
  expect(wrong.length).toBeLessThan(4);
});

test("a surface that faces the camera is as bright as the light kit's cosines say, from both sides", () => {
  const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);
  const red = 0.75 * cosine(50) * cosine(10) + 0.25 * 0.908 * cosine(75) * cosine(10) + 0.25;
  for (const z of [10, -10]) {
    const view = fromAbove([Show("input", { color: [1, 1, 1] })], { cameraPosition: [0, 0, z] });
    expect(
      draw(
        view,
        sheet(() => 0),
      ).at(9, 9)[0],
    ).toBe(Math.round(255 * red));
  }
});

test("normals shade a ball smoothly, and Flat shows its facets", () => {
  const shades = (interpolation) =>
    new Set(
      draw(
        fromAbove([Show(Sphere({ radius: 1 }), { color: [1, 1, 1], interpolation })], { multiSamples: 1 }),
      ).reds(),
    ).size;
  expect(shades("Flat")).toBeLessThan(50);
  expect(shades("Gouraud")).toBeGreaterThan(120);
});

test("lines and points have their widths in pixels, which grow with magnification", () => {
  const points = [-2, 0.5, 0, 2, 0.5, 0, 0, -0.5, 0];
  const marks = polyData({
    points,
    verts: { connectivity: [2], size: 1 },
    lines: { connectivity: [0, 1], size: 2 },
  });
  const view = fromAbove([Show("input", { ...WHITE, lineWidth: 3, pointSize: 4 })]);
  expect(coveredPixels(draw(view, marks))).toBeCloseTo(3 * 40 + 16, 0);
  expect(coveredPixels(draw(view, marks, { magnification: 2 }))).toBeCloseTo(4 * (3 * 40 + 16), 0);
});

test("a line on a slanted surface stays whole, and one behind it stays hidden", () => {
  const line = (z) => polyData({ points: [0, -2, z, 0, 2, z], lines: { connectivity: [0, 1], size: 2 } });
  const view = fromAbove([Show("line", { ...WHITE, lineWidth: 2 }), Show("slope", { color: [0, 0, 1] })]);
  expect(
    [0, -0.5].map((z) => coveredPixels(draw(view, { line: line(z), slope: sheet((x) => 2 * x) }))),
  ).toEqual([80, 0]);
});

test("every kind of solid shows the same faces", () => {
  const view = RenderView([Show("input", { colorBy: "f", opacity: 0.7 })], { viewSize: [120, 60] });
  const [first, ...others] = Object.values(VOLUMES).map((volume) =>
    draw(view, withFields(volume(2), { f: (x, y) => x + 2 * y })),
  );
  for (const other of others) expect(distance(first, other).mean).toBeLessThan(0.2);
});

test("no data, a lone point and a tiny view all give a picture", () => {
  const settings = { viewSize: [20, 20], background: [0, 0, 0], orientationAxesVisibility: false };
  const covered = (data, more = {}) =>
    coveredPixels(
      draw(
        RenderView([Show("input", { ...WHITE, representation: "Points" })], { ...settings, ...more }),
        data,
      ),
    );
  expect([polyData({ points: [] }), multiBlock([])].map((data) => covered(data))).toEqual([0, 0]);
  expect(covered(polyData({ points: [1e9, 5, 5] }))).toBeCloseTo(4, 1);
  const tiny = draw(
    RenderView([Show("input")], { viewSize: [1, 1] }),
    withFields(image({ dimensions: [2, 2, 2] })),
  );
  expect([tiny.width, tiny.height]).toEqual([1, 1]);
});

test("data far from the origin, or very small, looks the same", () => {
  const view = RenderView([Show("input", { color: [1, 1, 1] })], {
    viewSize: FROM_ABOVE.viewSize,
    background: [0, 0, 0],
  });
  const [usual, ...others] = [
    [0, 1],
    [6.4e6, 1],
    [0, 1e-12],
    [0, 1e20],
  ].map(([origin, size]) =>
    draw(view, image({ dimensions: [3, 3, 3], origin: [origin, origin, 0], spacing: [size, size, size] })),
  );
  for (const other of others) expect(distance(usual, other).mean).toBeLessThan(0.05);
});
