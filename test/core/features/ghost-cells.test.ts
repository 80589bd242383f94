// The suite in test/mpi holds every filter to its serial result. Here are those that promise something else.
import { expect, test } from "vitest";
import { dataArray } from "../../../core/data/array.ts";
import { withPointData } from "../../../core/data/attributes.ts";
import { cellCount, pointCount } from "../../../core/data/counts.ts";
import { EMPTY_UNSTRUCTURED } from "../../../core/data/empty.ts";
import { heap } from "../../../core/data/memory.ts";
import {
  D3,
  Decimate,
  FeatureEdges,
  MaskPoints,
  QuadricClustering,
  Slice,
  TriangleStrips,
  Triangulate,
  unstructuredGrid,
} from "../../../core/index.ts";
import { appendPolyData } from "../../../core/kernels/meshes/append.ts";
import { extractCells } from "../../../core/kernels/meshes/extract-cells.ts";
import { polygonList, signedVolume, totalArea, totalLength } from "../../support/geometry.ts";
import { pointList, VOLUMES } from "../../support/grids.ts";
import { runOnPieces } from "../../support/pieces.ts";
import { run } from "../../support/run.ts";
import { bareShare } from "../../support/shares.ts";
import { cutInTriangles, mesh, sum, torus } from "../../support/surfaces.ts";

const RING = mesh(cutInTriangles(torus(24, 12)));
const HALVES = [0, 1].map((rank) => bareShare(RING, rank, 2));

function edgesOf(surface) {
  const points = pointList(surface).map(String);
  return polygonList(surface).flatMap((ids) =>
    ids.map((id, at) => [points[id], points[ids.at(at - 1)]].sort().join(" ")),
  );
}

test.each([
  ["Decimate", Decimate("input", { targetReduction: 0.6, preserveTopology: true })],
  ["QuadricClustering", QuadricClustering("input", { numberOfDimensions: [8, 8, 4] })],
])("%s thins each piece, and leaves no crack between them", (_, node) => {
  const pieces = runOnPieces(node, HALVES);
  expect(sum(pieces.map(cellCount))).toBeLessThan(0.8 * cellCount(RING));
  const ofSecond = new Set(edgesOf(HALVES[1]));
  const seam = edgesOf(HALVES[0]).filter((edge) => ofSecond.has(edge));
  expect(seam.length).toBeGreaterThan(20);
  for (const piece of pieces) {
    expect(edgesOf(piece)).toEqual(expect.arrayContaining(seam));
  }
});

test("a slice midway between points with global ids has no seam, though ranks number their points differently", () => {
  const slab = (x, flip) => {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((id) => id ^ flip);
    const points = corners.map((id) => [x + (id & 1), (id >> 1) & 1, id >> 2]);
    const ids = Int32Array.from(points, ([i, j, k]) => i + 3 * j + 6 * k);
    const grid = unstructuredGrid({ points: points.flat(), types: "voxel", connectivity: corners });
    return withPointData(grid, dataArray("id", ids, 1, ["globalIds"]));
  };
  const middle = Slice("input", { sliceType: { origin: [0, 0, 0.5], normal: [0, 0, 1] } });
  const rims = runOnPieces(FeatureEdges(middle), [slab(0, 0), slab(1, 4)]);
  expect(sum(rims.map(totalLength))).toBeCloseTo(6, 9);
});

test("MaskPoints counts a shared point once", () => {
  const pieces = runOnPieces(MaskPoints("input", { onRatio: 1 }), HALVES);
  expect(sum(pieces.map(pointCount))).toBe(pointCount(RING));
});

test("the strips of all ranks cover the surface once", () => {
  const strips = appendPolyData(runOnPieces(TriangleStrips("input"), HALVES), heap);
  expect(totalArea(run(Triangulate("input"), strips))).toBeCloseTo(totalArea(RING), 4);
});

test("D3 evens out the cells, and joins the points of parts that meet", () => {
  const pieces = runOnPieces(D3("input"), [VOLUMES.polyhedra(2), EMPTY_UNSTRUCTURED]);
  expect(pieces.map(cellCount)).toEqual([4, 4]);
  const columns = [0, 1].map((rank) =>
    extractCells(
      VOLUMES.hexahedra(2),
      Int32Array.of(0, 2, 4, 6).map((id) => id + rank),
      heap,
    ),
  );
  const layers = runOnPieces(D3("input"), columns);
  expect(layers.map(pointCount)).toEqual([18, 18]);
  for (const layer of layers) expect(signedVolume(layer)).toBeCloseTo(4, 9);
});
