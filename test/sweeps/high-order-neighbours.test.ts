// High-order cells beside cells of other degrees and types, and beside other pieces.
import { describe, expect, test } from "vitest";
import * as filters from "../../core/algorithms.ts";
import { multiPiece } from "../../core/data/blocks.ts";
import { leavesOf } from "../../core/data/composite.ts";
import { cellCount } from "../../core/data/counts.ts";
import { heap } from "../../core/data/memory.ts";
import { unstructuredGrid } from "../../core/data/meshes.ts";
import { appendDatasets } from "../../core/kernels/meshes/append.ts";
import { shareOf } from "../../core/kernels/pieces/share.ts";
import { expectClose, prismPolyhedron } from "../support/cells.ts";
import { isWatertight, signedVolume, totalLength } from "../support/geometry.ts";
import { pointList, withFields } from "../support/grids.ts";
import { cloud, highOrderMesh, kindOf, measureOf, quarterRing } from "../support/high-order.ts";
import { runOnPieces } from "../support/pieces.ts";
import { onRanks } from "../support/ranks.ts";
import { run, valuesOf } from "../support/run.ts";

const { Contour, ExtractEdges, ExtractSurface, Gradient, Slice, Tessellate } = filters;
const atLevel = (nonlinearSubdivisionLevel) => ({ nonlinearSubdivisionLevel });
const probeAt = (source, input, places) =>
  run(filters.ResampleWithDataset({ sourceDataArrays: source, destinationMesh: "places" }), {
    input,
    places: cloud(places),
  });

describe("no cracks open", () => {
  const map = (x, y, z) => [x + 0.1 * y * z, y + 0.1 * x * z, z + 0.1 * x * y];
  const fields = { f: (x, y, z) => Math.hypot(x - 1, y - 1, z - 1) };
  const ball = (level) => Contour("input", { contourBy: "f", isosurfaces: [0.81], ...atLevel(level) });
  const linear = { type: 12, degrees: [1, 1, 1] };
  const kinds = [
    kindOf("lagrange", "Hexahedron", 3),
    kindOf("bezier", "Hexahedron", 2),
    linear,
    { type: 25, degrees: [2, 2, 1] },
    { type: 37, size: 19, degrees: [2, 2, 3] },
    kindOf("lagrange", "Hexahedron", 4),
  ];

  test.each([1, 2])("between cells of different types and degrees, at level %i", (level) => {
    const mesh = highOrderMesh((i, j, k) => kinds[(i + 2 * j + 4 * k) % 6], {
      boxes: [2, 2, 2],
      map,
      fields,
      seed: 11,
    });
    expect(isWatertight(run(ball(level), mesh))).toBe(true);
    const surface = run(ExtractSurface("input", atLevel(level)), mesh);
    expect(isWatertight(surface)).toBe(true);
    expectClose([signedVolume(surface)], [measureOf(mesh)]);
  });

  test.each(["Hexahedron", "Tetra", "Wedge"])(
    "between pieces, whose Bezier %s agree to the last bit",
    (figure) => {
      const options = (x) => ({ boxes: [1, 2, 2], from: [x, 0, 0], map, fields, seed: 2 + x });
      const pieces = [0, 1].map((x) => highOrderMesh(kindOf("bezier", figure, 3), options(x)));
      const cut = (piece) => pointList(run(filters.Tetrahedralize("input"), piece)).map(String);
      const [left, right] = pieces.map(cut);
      expect(left.filter((point) => right.includes(point))).toHaveLength(7 * 7);
    },
  );

  test("between blocks and ranks of different degrees", () => {
    const pieces = [linear, kinds[0]].map((kind, x) => highOrderMesh(kind, { from: [x, 0, 0], map, fields }));
    const across = Slice("input", {
      sliceType: { origin: [0, 0, 0.45], normal: [0, 0, 1] },
      triangulateTheSlice: false,
    });
    const counts = runOnPieces(across, pieces).map(cellCount);
    expect(counts).toEqual(run(across, multiPiece(pieces)).blocks.map(({ data }) => cellCount(data)));
    expect(Math.min(...counts)).toBeGreaterThanOrEqual(9);
    const surfaces = runOnPieces(ExtractSurface("input"), pieces);
    expect(surfaces.map(cellCount)).toEqual([45, 45]);
  });
});

test("the two halves of a ring share their corners, and not their curved sides", () => {
  const map = (x, y, z) => [(1 + x) * Math.cos(Math.PI * y), (1 + x) * Math.sin(Math.PI * y), z];
  const open = highOrderMesh(kindOf("lagrange", "Hexahedron", 1, 10, 1), { boxes: [1, 2, 1], map });
  const ring = run(filters.CleanToGrid("input", { tolerance: 1e-9 }), withFields(open, { x: (x) => x }));
  expect(ring.points.tuples).toBe(80);
  const surface = run(ExtractSurface("input", atLevel(3)), ring);
  expect(isWatertight(surface)).toBe(true);
  expectClose(
    [signedVolume(surface), totalLength(run(ExtractEdges("input", atLevel(3)), ring))],
    [3 * Math.PI, 12 * Math.PI + 8],
    0.015,
  );
  const places = Array.from({ length: 24 }, (_, at) => map(0.02 + at / 25, at / 12.5, 0.5));
  expectClose(
    valuesOf(probeAt("input", ring, places), "x"),
    places.map(([x]) => x),
  );
});

describe("pieces of which only one has degrees and weights", () => {
  const ring = quarterRing({ x: (x) => x });
  const beside = highOrderMesh(kindOf("bezier", "Hexahedron", 1), {
    from: [1, -1, 0],
    fields: { x: (x) => x },
  });
  const pieces = [{ ...beside, cellData: [] }, ring];
  const quietly = { onWarning() {} };

  test("lend each other ghost cells in their true shape", () => {
    const gradient = Gradient("input", { scalarArray: "x" });
    const onTwo = onRanks(2, (communicator) =>
      run(gradient, pieces[communicator.rank], { communicator, ...quietly }),
    );
    for (const results of [onTwo, leavesOf(run(gradient, multiPiece(pieces), quietly))]) {
      expectClose(results.map(measureOf), [1, 0.75 * Math.PI]);
      for (const result of results)
        expectClose(
          valuesOf(result, "Gradient"),
          pointList(result).flatMap(() => [1, 0, 0]),
        );
    }
  });

  test("keep their shape when they are merged", () => {
    expectClose(
      [measureOf(run(filters.MergeBlocks("input"), multiPiece(pieces), quietly))],
      [1 + 0.75 * Math.PI],
    );
  });
});

test("the number of ranks changes no gradient, cut or boundary", () => {
  const map = (x, y, z) => [x + 0.1 * Math.sin(y), y + 0.1 * x * z, z];
  const mesh = highOrderMesh(kindOf("bezier", "Wedge", 2), {
    boxes: [3, 2, 1],
    map,
    fields: { f: (x, y, z) => Math.sin(x * y) + z },
    seed: 4,
  });
  const nodes = [
    Gradient("input", { scalarArray: "f" }),
    Contour("input", { contourBy: "f", isosurfaces: [0.8], ...atLevel(2) }),
    ExtractEdges("input"),
  ];
  const shares = [0, 1, 2].map((rank) => shareOf(mesh, rank, 3));
  const figuresOf = ({ pointData }) => pointData.flatMap(({ buffers }) => [...buffers[0]]);
  for (const node of nodes) {
    const integrals = filters.IntegrateVariables(node);
    expectClose(figuresOf(runOnPieces(integrals, shares)[0]), figuresOf(run(integrals, mesh)), 1e-6);
  }
});

test("a polyhedron meets the curved cell beside it, and lines and strips come along", () => {
  const fields = { f: (x, y, z) => Math.hypot(x - 1, y - 0.5, z - 0.5), x: (x) => x };
  const curved = highOrderMesh(kindOf("lagrange", "Hexahedron", 3), { from: [1, 0, 0], fields });
  const box = withFields(
    prismPolyhedron([
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [-1, 0.5],
    ]),
    fields,
  );
  const solids = run(filters.CleanToGrid("input"), appendDatasets([box, curved], heap));
  const surface = run(ExtractSurface("input"), solids);
  expect(isWatertight(surface)).toBe(true);
  expect(isWatertight(run(Contour("input", { contourBy: "f", isosurfaces: [0.45] }), solids))).toBe(true);
  expectClose([signedVolume(surface), measureOf(run(Tessellate("input"), solids))], [2.5, 2.5]);
  const points = [0, 0, 5, 1, 0, 5, 0, 1, 5, 1, 1, 5];
  const flat = unstructuredGrid({
    points,
    types: [2, 4, 6],
    connectivity: [0, 1, 0, 1, 3, 0, 1, 2, 3],
    offsets: [0, 2, 5, 9],
  });
  const all = appendDatasets([solids, withFields(flat, fields)], heap);
  const sizes = [ExtractSurface("input"), filters.Tetrahedralize("input")].map((node) =>
    measureOf(run(node, all)),
  );
  expectClose(sizes, [measureOf(surface) + 5, 2.5 + 5]);
});
