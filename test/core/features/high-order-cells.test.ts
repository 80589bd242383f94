import { describe, expect, test } from "vitest";
import * as filters from "../../../core/algorithms.ts";
import { cellCount } from "../../../core/data/counts.ts";
import { heap } from "../../../core/data/memory.ts";
import { unstructuredGrid } from "../../../core/data/meshes.ts";
import { appendDatasets } from "../../../core/kernels/meshes/append.ts";
import { expectClose } from "../../support/cells.ts";
import { isWatertight, signedVolume } from "../../support/geometry.ts";
import { pointList, withFields } from "../../support/grids.ts";
import {
  cloud,
  highOrderMesh,
  integralOf,
  kindOf,
  measureOf,
  quarterRing,
} from "../../support/high-order.ts";
import { run, valuesOf } from "../../support/run.ts";

const { AppendDatasets, Contour, ExtractSurface, Gradient, Slice, Tessellate } = filters;
const atLevel = (nonlinearSubdivisionLevel) => ({ nonlinearSubdivisionLevel });
const probeAt = (source, input, places) =>
  run(filters.ResampleWithDataset({ sourceDataArrays: source, destinationMesh: "places" }), {
    input,
    places: cloud(places),
  });

describe("a rational quarter of a ring", () => {
  const ring = quarterRing({ x: (x) => x, v: (x, y) => [x, y, 0] });
  const VOLUME = 0.75 * Math.PI;

  test("has its true volume and integrals", () => {
    expectClose([measureOf(ring), integralOf(ring, "x")], [VOLUME, 7 / 3]);
  });

  test("is probed and differentiated up to its curved sides, and no further", () => {
    const at = (radius) => [radius * Math.cos(0.6), radius * Math.sin(0.6), 0.4];
    const probed = probeAt(
      Gradient("input", { scalarArray: "x" }),
      ring,
      [1.0001, 1.9999, 0.99, 2.01].map(at),
    );
    expect(valuesOf(probed, "vtkValidPointMask")).toEqual([1, 1, 0, 0]);
    expectClose(valuesOf(probed, "x").slice(0, 2), [at(1.0001)[0], at(1.9999)[0]]);
    expectClose(valuesOf(probed, "Gradient").slice(0, 6), [1, 0, 0, 1, 0, 0]);
    expect(probed.pointData.map(({ name }) => name)).not.toContain("w");
  });

  test("comes four times nearer to its volume with each level, on points that lie on its sides", () => {
    const surfaces = [2, 3, 4].map((level) => run(ExtractSurface("input", atLevel(level)), ring));
    const gaps = surfaces.map((surface) => VOLUME - signedVolume(surface));
    expectClose([gaps[0] / gaps[1], gaps[1] / gaps[2]], [4, 4], 0.03);
    const onSides = pointList(surfaces[0]).filter(([x, y, z]) => x * y * z > 0 && z < 1);
    expect(new Set(onSides.map(([x, y]) => Math.hypot(x, y).toFixed(10)))).toEqual(
      new Set(["1.0000000000", "2.0000000000"]),
    );
  });

  test("is tessellated to within the chord error, as a solid, as faces and as edges", () => {
    const sizes = [3, 2, 1].map((outputDimension) =>
      measureOf(run(Tessellate("input", { outputDimension, chordError: 0.005 }), ring)),
    );
    expectClose(sizes, [VOLUME, 3 * Math.PI + 2, 3 * Math.PI + 8], 0.02);
  });

  test("keeps its shape beside cells that have no degrees and no weights", () => {
    const others = [
      highOrderMesh(kindOf("bezier", "Wedge", 2)),
      highOrderMesh(kindOf("lagrange", "Hexahedron", 3)),
    ];
    const joined = run(AppendDatasets(["a", "input", "b"]), { input: ring, a: others[0], b: others[1] });
    expectClose([measureOf(joined)], [VOLUME + 2]);
    expect(valuesOf(joined, "HigherOrderDegrees", "CELLS")).toEqual([2, 2, 2, 2, 2, 2, 1, 2, 1, 3, 3, 3]);
  });
});

test("the flow through a curved surface and its normals come from its basis", () => {
  const map = (x, y) => [x, y, x * x];
  const sheet = highOrderMesh(kindOf("lagrange", "Triangle", 4), {
    map,
    fields: { v: (x) => [x ** 3, 0, 1] },
  });
  // The normal is (-2x, 0, 1), and flow against it counts.
  expectClose(valuesOf(run(filters.SurfaceFlow("input"), sheet), "Surface Flow"), [2 / 5 - 1]);
  const across = run(filters.SurfaceVectors("input", { constraintMode: "PerpendicularScale" }), sheet);
  expectClose(
    valuesOf(across, "Perpendicular Scale"),
    pointList(sheet).map(([x]) => (2 * x ** 4 - 1) / Math.hypot(2 * x, 1)),
  );
});

describe("cells without shape functions", () => {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => [corner & 1, (corner >> 1) & 1, corner >> 2]);
  const hanging = [
    [1, 0.5, 0.5],
    [1, 0.5, 0],
    [1, 0.5, 1],
    [1, 0, 0.5],
    [1, 1, 0.5],
  ];

  test.each([Float64Array, Float32Array])(
    "convex point sets in any order are their hulls, in either precision",
    (Type) => {
      const points = [...corners, ...hanging, [2, 0.5, 0.5]];
      const turned = points.flatMap(([x, y, z]) => [x, 0.6 * y - 0.8 * z + 7, 0.8 * y + 0.6 * z]);
      const connectivity = [7, 8, 0, 3, 12, 5, 1, 9, 6, 2, 10, 4, 11, 13, 1, 3, 5, 7, 8, 9, 10, 11, 12];
      const grid = withFields(
        unstructuredGrid({ points: Type.from(turned), types: [41, 41], connectivity, offsets: [0, 13, 23] }),
        { x: (x) => x },
      );
      const surface = run(ExtractSurface("input"), grid);
      expect(isWatertight(surface)).toBe(true);
      const cuts = [
        Contour("input", { contourBy: "x", isosurfaces: [1.5] }),
        filters.Clip("input", { clipType: { origin: [0.5, 0, 0] } }),
      ];
      const sizes = [
        grid,
        ...[...cuts, filters.Reflect("input"), Tessellate("input")].map((node) => run(node, grid)),
      ].map(measureOf);
      expectClose([signedVolume(surface), ...sizes], [4 / 3, 4 / 3, 0.25, 0.5, 8 / 3, 4 / 3], 1e-5);
      const probed = probeAt(Gradient("input", { scalarArray: "x" }), grid, [[0.3, 6.9, 0.7]]);
      expectClose([...valuesOf(probed, "x"), ...valuesOf(probed, "Gradient")], [0.3, 1, 0, 0], 1e-5);
    },
  );

  test("a quadratic polygon goes through the middles of its edges, and finer levels follow their parabolas", () => {
    const points = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, -0.3, 0, 1, 0.5, 0, 0.5, 1, 0, 0, 0.5, 0];
    const polygon = unstructuredGrid({
      points,
      types: [36],
      connectivity: [0, 1, 2, 3, 4, 5, 6, 7],
      offsets: [0, 8],
    });
    const areas = [0, 1, 6].map((level) => measureOf(run(ExtractSurface("input", atLevel(level)), polygon)));
    const mirrored = run(filters.Reflect("input", { copyInput: false }), polygon);
    expectClose([measureOf(polygon), measureOf(mirrored), ...areas], [1.15, 1.15, 1, 1.15, 1.2], 1e-4);
  });
});

test("the common quadratic cells follow a level too", () => {
  const cell = highOrderMesh({ type: 24, degrees: [2, 2, 2] });
  expect([1, 2, 3].map((level) => cellCount(run(ExtractSurface("input", atLevel(level)), cell)))).toEqual([
    48, 192, 768,
  ]);
});

test.each([
  [{ size: 24 }, /Cell 0 has 24 points, which fits no cell of VTK type 72.*"HigherOrderDegrees"/s],
  [
    { size: 27, degrees: [3, 2, 1] },
    /Cell 0 has 27 points, which fits no cell of VTK type 72 with the degrees \[3, ?2, ?1\]/,
  ],
  [{ size: 22, type: 68 }, /a degree from 1 to 20/],
  [{ size: 8, type: 79, weight: 0 }, /Point 0 of cell 0 has the rational weight 0/],
  [{ size: 5, type: 41 }, /cell 0, a convex point set, enclose no volume/],
  [{ size: 5, type: 36 }, /a quadratic polygon of 5 points/],
  [{ size: 5, type: 74 }, /cannot treat cells of VTK type 74/],
])("a cell that is not sound is refused: %o", ({ size, type = 72, degrees, weight = 1 }, message) => {
  const ids = [...Array(size).keys()];
  const grid = unstructuredGrid({
    points: ids.flatMap((id) => [id, id * id, 0]),
    ...{ types: [type], connectivity: ids, offsets: [0, size] },
    pointData: { w: { values: new Float64Array(size).fill(weight), active: "rationalWeights" } },
    cellData: degrees ? { HigherOrderDegrees: { values: Int32Array.from(degrees), components: 3 } } : {},
  });
  for (const node of [filters.CellSize("input"), Slice("input"), ExtractSurface("input")])
    expect(() => run(node, grid)).toThrow(message);
});

test("a level that would fill the memory is refused before anything is made", () => {
  const mesh = appendDatasets(Array(4).fill(highOrderMesh(kindOf("lagrange", "Hexahedron", 8))), heap);
  expect(() => run(Slice("input", atLevel(6)), mesh)).toThrow(/Lower "nonlinearSubdivisionLevel"/);
});
