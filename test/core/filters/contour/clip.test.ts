import { describe, expect, test } from "vitest";
import { Clip } from "../../../../core/filters/contour/clip.ts";
import { IsoVolume } from "../../../../core/filters/contour/iso-volume.ts";
import { image } from "../../../../core/index.ts";
import {
  seededRandom,
  signedVolume,
  totalArea,
  totalLength,
  unsharedFaces,
} from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const clip = (grid, properties) => run(Clip("input", properties), grid);
const bothSides = (grid, properties) => [true, false].map((invert) => clip(grid, { ...properties, invert }));

describe.each(Object.entries(VOLUMES))("on %s", (_, volume) => {
  test("a plane cuts off a corner of the right volume, and the two sides sum to the whole", () => {
    const sides = bothSides(volume(4), { clipType: { origin: [0.7, -1, -1], normal: [1, 1, 1] } });
    expect(signedVolume(sides[0])).toBeCloseTo(1.7 ** 3 / 6, 10);
    expect(signedVolume(sides[1])).toBeCloseTo(8 - 1.7 ** 3 / 6, 10);
  });

  test.each([[[1, 0, 0]], [[1, 1, 0]], [[1, 1, 1]], [[1, 2, 3]]])(
    "a plane through grid points, facing %j, halves it cleanly",
    (normal) => {
      for (const side of bothSides(volume(4), { clipType: { normal } })) {
        expect(signedVolume(side)).toBeCloseTo(4, 10);
        expect(new Set(pointList(side).map(String)).size).toBe(pointList(side).length);
      }
    },
  );

  test("noise gives two sides that fill the whole, whose only open faces are on the level or the boundary", () => {
    const random = seededRandom(3);
    const sides = bothSides(withFields(volume(6), { f: random }), {
      clipType: "Scalar",
      scalars: "f",
      value: 0.5,
    });
    expect(signedVolume(sides[0]) + signedVolume(sides[1])).toBeCloseTo(8, 9);
    for (const side of sides) {
      const [f, points] = [valuesOf(side, "f"), pointList(side)];
      const isOuter = (face) =>
        face.every((id) => Math.abs(f[id] - 0.5) < 1e-9) ||
        [0, 1, 2].some((axis) => face.every((id) => Math.abs(points[id][axis]) > 1 - 1e-9));
      expect(unsharedFaces(side).filter((face) => !isOuter(face))).toEqual([]);
    }
  });

  test("an isovolume of a linear field is a slab", () => {
    const grid = withFields(volume(3), { f: (x) => x });
    const slab = run(IsoVolume("input", { inputScalars: "f", thresholdRange: [-0.1, 0.2] }), grid);
    expect(signedVolume(slab)).toBeCloseTo(1.2, 10);
    expect(slab.pointData.map(({ name }) => name)).toEqual(["f"]);
  });
});

test("an exact box keeps its edges", () => {
  const clipType = { type: "Box", position: [0, -0.6, -0.4], length: [0.7, 0.6, 0.9], rotation: [5, 10, 30] };
  expect(signedVolume(clip(VOLUMES.image(5), { clipType, exact: true }))).toBeCloseTo(0.7 * 0.6 * 0.9, 9);
  expect(() => Clip("input", { exact: true })).toThrow(/only cuts out the inside of a box/);
});

test("flat grids and lines are clipped in their own dimension", () => {
  const clipType = { origin: [1.5, 0, 0], normal: [1, 1, 0] };
  expect(bothSides(image({ dimensions: [3, 3] }), { clipType }).map(totalArea)).toEqual(
    [1.125, 2.875].map((area) => expect.closeTo(area, 9)),
  );
  expect(bothSides(image({ dimensions: [5] }), { clipType }).map(totalLength)).toEqual([1.5, 2.5]);
});

test("a cell array and a crinkle clip keep whole cells", () => {
  const grid = withFields(image({ dimensions: [5, 2] }));
  const kept = (properties) => valuesOf(clip(grid, properties), "cell", "CELLS");
  expect(kept({ clipType: "Scalar", scalars: "cell", value: 2, invert: false })).toEqual([2, 3]);
  expect(kept({ clipType: { origin: [1.5, 0, 0] }, crinkleClip: true })).toEqual([0, 1]);
});

test("cells that touch NaN, and blanked ones, are dropped", () => {
  const pointData = { f: [0, 0, Number.NaN, 0, 0, 0] };
  const grid = image({
    dimensions: [6],
    pointData,
    cellData: { vtkGhostType: Uint8Array.of(0, 0, 0, 32, 1) },
  });
  const left = clip(grid, { clipType: "Scalar", value: 1 });
  expect(cellList(left).length).toBe(2);
  expect(valuesOf(left, "vtkGhostType", "CELLS")).toEqual([0, 1]);
});
