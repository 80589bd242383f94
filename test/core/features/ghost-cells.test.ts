// The suite in test/mpi holds every filter to its serial result. Here are those that promise something else.
import { expect, test } from "vitest";
import { cellCount, pointCount } from "../../../core/data/counts.ts";
import { EMPTY_UNSTRUCTURED } from "../../../core/data/empty.ts";
import { heap } from "../../../core/data/memory.ts";
import {
  D3,
  Decimate,
  MaskPoints,
  QuadricClustering,
  TriangleStrips,
  Triangulate,
} from "../../../core/index.ts";
import { appendPolyData } from "../../../core/kernels/append.ts";
import { extractCells } from "../../../core/kernels/extract-cells.ts";
import { polygonList, signedVolume, totalArea } from "../../support/geometry.ts";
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
