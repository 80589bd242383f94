import { expect, test } from "vitest";
import { ExtractSurface, image, rectilinearGrid, Threshold } from "../../../../core/index.ts";
import { SOLID_FACES } from "../../../../core/kernels/cells/cell-shapes.ts";
import { mixedMesh, withAwkwardFields, withSomeGhosts } from "../../../support/awkward.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";
import { cellList } from "../../../support/grids.ts";
import { run } from "../../../support/run.ts";

const ticks = (length) => Array.from({ length }, (_, at) => at ** 1.5);
const RANGE = { lowerThreshold: -0.3, upperThreshold: 0.9 };

test.each([
  ["an image", image({ dimensions: [47, 43, 37] }), Float64Array, { scalars: "f" }, "writeRuns"],
  [
    "short rows",
    image({ dimensions: [7, 90, 50] }),
    Float32Array,
    { scalars: "f", allScalars: false },
    "writeRuns",
  ],
  [
    "a sheet",
    rectilinearGrid({ x: ticks(200), y: [1], z: ticks(150) }),
    Float32Array,
    { scalars: "c" },
    "writeRuns",
  ],
  [
    "mixed cells",
    mixedMesh(26, Float32Array, 1, true),
    Float64Array,
    { scalars: "v", invert: true },
    "copyPicked",
  ],
])("a threshold of %s is the same on any number of threads", (_, grid, Type, settings, kernel) => {
  const data = withSomeGhosts(withAwkwardFields(grid, Type, 2), 3);
  expect(expectSameEverywhere(Threshold("input", { ...RANGE, ...settings }), data)).toEqual(
    expect.arrayContaining(["findSides", "lookUp", "listMasked", kernel]),
  );
});

test.each([
  ["in three lanes", mixedMesh(37, Float32Array, 4)],
  [
    "with ghosts and polyhedra",
    withSomeGhosts(withAwkwardFields(mixedMesh(20, Float64Array, 5, true), Float32Array, 6), 7),
  ],
])("the surface of mixed cells %s is the same on any number of threads", (_, data) => {
  expect(expectSameEverywhere(ExtractSurface("input"), data)).toEqual(
    expect.arrayContaining(["stampCells", "listCandidates", "matchFaces"]),
  );
});

test("the surface of mixed cells has just the faces that no other solid has, collapsed ones too", () => {
  const mesh = mixedMesh(13, Float64Array, 8, true);
  const uses = new Map();
  let quads = 0;
  for (const { type, ids } of cellList(mesh)) {
    if (type === 9) quads++;
    for (const face of SOLID_FACES[type === 42 ? 12 : type] ?? []) {
      const points = [...new Set(face.map((corner) => ids[corner]))].sort();
      if (points.length > 2) uses.set(points.join(), (uses.get(points.join()) ?? 0) + 1);
    }
  }
  const { polys } = run(ExtractSurface("input"), mesh);
  expect(polys.offsets.length - 1 - quads).toBe([...uses.values()].filter((count) => count === 1).length);
});
