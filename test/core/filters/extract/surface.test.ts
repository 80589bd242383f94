import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CELL_SIZES } from "../../../../core/data/cell-types.ts";
import { heap } from "../../../../core/data/memory.ts";
import { ExtractEdges, ExtractSurface } from "../../../../core/filters/extract/index.ts";
import { curvilinearGrid, image, rectilinearGrid, unstructuredGrid } from "../../../../core/index.ts";
import { subdivisionOf } from "../../../../core/kernels/cells/quadratic-cells.ts";
import { extractCells } from "../../../../core/kernels/meshes/extract-cells.ts";
import { toUnstructured } from "../../../../core/kernels/meshes/to-unstructured.ts";
import { Processor } from "../../../../core/processor.ts";
import {
  isWatertight,
  polygonList,
  signedVolume,
  sum,
  totalArea,
  totalLength,
  unsharedFaces,
} from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { centresOf, runOnPieces, slabsWithGhosts, withGhostCells } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const surfaceOf = (data, settings) => run(ExtractSurface("input", settings), data);
const edgesOf = (data) => run(ExtractEdges("input"), data);

function shapesOf(data, faces) {
  const points = pointList(data);
  return faces
    .map((face) =>
      face
        .map((id) => String(points[id]))
        .sort()
        .join(" "),
    )
    .sort();
}

describe.each(Object.entries(VOLUMES))("%s", (_, make) => {
  const grid = withFields(make(3), { at: (...point) => point });

  test("the surface is closed, looks outwards, and has the arrays of what lies under it", () => {
    const surface = surfaceOf(grid);
    expect(isWatertight(surface)).toBe(true);
    expect([totalArea(surface), signedVolume(surface)]).toEqual([
      expect.closeTo(24, 9),
      expect.closeTo(8, 9),
    ]);
    expect(valuesOf(surface, "at")).toEqual(pointList(surface).flat());
    const [cells, points, own] = [cellList(grid), pointList(grid), pointList(surface)];
    const liesOn = (cell, face) =>
      face.every((id) => cells[cell].ids.some((at) => `${points[at]}` === `${own[id]}`));
    const sources = valuesOf(surface, "cell", "CELLS");
    expect(polygonList(surface).every((face, at) => liesOn(sources[at], face))).toBe(true);
  });

  test("whichever cells are blanked, the surface is the faces that only one of the others has", () => {
    const count = cellList(grid).length;
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: count, maxLength: count }), (shown) => {
        let cell = 0;
        const surface = surfaceOf(withGhostCells(grid, () => (shown[cell++] ? 0 : 32)));
        const rest = extractCells(
          grid,
          Int32Array.from(shown.keys()).filter((id) => shown[id]),
          heap,
        );
        expect(shapesOf(surface, polygonList(surface))).toEqual(shapesOf(rest, unsharedFaces(rest)));
      }),
      { seed: 2, numRuns: 4 },
    );
  });

  test("the edges fit Euler's formula for a ball", () => {
    const faces = (polygonList(grid).length + unsharedFaces(grid).length) / 2;
    expect(pointList(grid).length - cellList(edgesOf(grid)).length + faces - cellList(grid).length).toBe(1);
  });
});

test("a mirrored grid's faces look outwards too", () => {
  const flipped = image({ dimensions: [3, 3, 3], spacing: [1, -1, 1] });
  const descending = rectilinearGrid({ x: [2, 1, 0], y: [0, 2], z: [0, 2] });
  const leftHanded = curvilinearGrid({ dimensions: [3, 3, 3], points: pointList(flipped).flat() });
  for (const grid of [flipped, descending, leftHanded])
    expect(signedVolume(surfaceOf(grid))).toBeCloseTo(8, 9);
});

test("grids of fewer dimensions are their own surface", () => {
  expect(totalArea(surfaceOf(image({ dimensions: [4, 1, 3] })))).toBeCloseTo(6, 12);
  expect(totalLength(surfaceOf(image({ dimensions: [1, 5, 1] })))).toBe(4);
  expect(cellList(surfaceOf(image({ dimensions: [1, 1, 1] })))).toEqual([{ type: 1, ids: [0] }]);
  expect(cellList(surfaceOf(image({ dimensions: [0, 0, 0] })))).toEqual([]);
});

test("hexahedra that are collapsed into pyramids still meet", () => {
  const pyramids = VOLUMES.pyramids(2);
  const connectivity = cellList(pyramids).flatMap(({ ids }) => [...ids, ids[4], ids[4], ids[4]]);
  const collapsed = (cells) =>
    unstructuredGrid({
      points: pyramids.points,
      types: "hexahedron",
      connectivity: connectivity.slice(0, 8 * cells),
    });
  for (const cells of [1, 2, 48]) {
    const surface = surfaceOf(collapsed(cells));
    expect(isWatertight(surface)).toBe(true);
    expect(signedVolume(surface)).toBeCloseTo(cells / 6, 9);
  }
  expect(cellList(edgesOf(collapsed(1)))).toHaveLength(8);
});

/** The same solids with a point amid each edge, and amid each face and body if the type has those. */
function elevated(grid, type) {
  const corners = pointList(grid);
  const points = new Map();
  const connectivity = cellList(grid).flatMap(({ ids }) =>
    subdivisionOf(type)
      .nodes.slice(0, CELL_SIZES[type])
      .map((around) => {
        const key = String(
          [0, 1, 2].map((axis) => sum(around.map((at) => corners[ids[at]][axis])) / around.length),
        );
        return points.get(key) ?? points.set(key, points.size).get(key);
      }),
  );
  const xyz = [...points.keys()].join().split(",").map(Number);
  return unstructuredGrid({ points: xyz, types: grid.types.map(() => type), connectivity });
}

test.each([
  ["tetrahedra", 24],
  ["hexahedra", 25],
  ["wedges", 26],
  ["pyramids", 27],
  ["hexahedra", 29],
])("quadratic %s of type %i give four faces and two edges for one", (name, type) => {
  const linear = VOLUMES[name](2);
  const grid = elevated(linear, type);
  for (const level of [0, 1]) {
    const surface = surfaceOf(grid, { nonlinearSubdivisionLevel: level });
    expect(cellList(surface)).toHaveLength(4 ** level * unsharedFaces(linear).length);
    expect(isWatertight(surface)).toBe(true);
    expect(signedVolume(surface)).toBeCloseTo(8, 9);
  }
  expect(cellList(edgesOf(grid))).toHaveLength(2 * cellList(edgesOf(linear)).length);
  expect(totalLength(edgesOf(grid))).toBeCloseTo(totalLength(edgesOf(linear)), 9);
});

test("cells that are not solids pass into their parts of polydata, with their data", () => {
  const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1];
  const cells = [[0, 1, 2, 3], [0, 1, 2, 4], [0, 1, 2, 3], [0, 4], [3]];
  const grid = unstructuredGrid({
    points,
    types: [6, 10, 8, 3, 1],
    connectivity: cells.flat(),
    offsets: [0, 4, 8, 12, 14, 15],
  });
  const surface = surfaceOf(withFields(grid));
  expect(valuesOf(surface, "cell", "CELLS")).toEqual([4, 3, 2, 1, 1, 1, 1, 0]);
  expect(cellList(surface)[2]).toEqual({ type: 9, ids: [0, 1, 3, 2] });
});

test("a cell type that it does not know is refused", () => {
  const grid = unstructuredGrid({
    points: [0, 0, 0, 1, 0, 0],
    types: [60],
    connectivity: [0, 1],
    offsets: [0, 2],
  });
  for (const filter of [surfaceOf, edgesOf]) expect(() => filter(grid)).toThrow(/VTK type 60/);
});

test("on a static mesh the faces are found once, and arrays and blanking still follow each step", () => {
  const node = ExtractSurface("input");
  const surfaces = [];
  const processor = new Processor({ strict: true });
  processor.declareStatic("geometry");
  processor.addPipeline({ coProcess: (_, context) => void surfaces.push(context.data(node)) });
  const mesh = VOLUMES.hexahedra(2);
  for (const step of [0, 1, 2]) {
    const grid = withFields(mesh, { step: () => step });
    processor.process(
      { step, time: 0 },
      { input: () => (step < 2 ? grid : withGhostCells(grid, (x) => (x < 0 ? 32 : 0))) },
    );
  }
  expect(surfaces[1].polys).toBe(surfaces[0].polys);
  expect(
    surfaces.map((surface) => [valuesOf(surface, "step")[0], Math.round(signedVolume(surface))]),
  ).toEqual([
    [0, 8],
    [1, 8],
    [2, 4],
  ]);
});

test("ghost cells leave no inner walls, and each edge is on one rank", () => {
  const slabs = slabsWithGhosts(4, [1, 3]);
  for (const pieces of [slabs, slabs.map((slab) => toUnstructured(slab, heap))]) {
    expect(sum(runOnPieces(ExtractSurface("input"), pieces).map(totalArea))).toBeCloseTo(6 * 16, 9);
    const middles = runOnPieces(ExtractEdges("input"), pieces).flatMap(centresOf).map(String);
    expect([middles.length, new Set(middles).size]).toEqual([3 * 4 * 25, 3 * 4 * 25]);
    expect(signedVolume(surfaceOf(pieces[1], { removeGhostInterfaces: false }))).toBeCloseTo(64, 9);
  }
});

test("pieces that know the whole extent need no ghost cells", () => {
  const pieces = [0, 2].map((x) =>
    image({ extent: [x, x + 2, 0, 4, 0, 4], wholeExtent: [0, 4, 0, 4, 0, 4] }),
  );
  expect(sum(pieces.map((piece) => totalArea(surfaceOf(piece))))).toBeCloseTo(6 * 16, 9);
});
