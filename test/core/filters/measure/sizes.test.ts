import { describe, expect, test } from "vitest";
import { overlappingAmr } from "../../../../core/data/amr.ts";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image } from "../../../../core/data/grids.ts";
import { unstructuredGrid } from "../../../../core/data/meshes.ts";
import { CellCenters, CellSize, IntegrateVariables } from "../../../../core/filters/measure/index.ts";
import {
  CELLS,
  expectClose,
  moved,
  pieceOf,
  prismPolyhedron,
  singleCell,
  warped,
} from "../../../support/cells.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const NAMES = ["VertexCount", "Length", "Area", "Volume"];
const linear = { f: (x, y, z) => 2 + x - 3 * y + z };
const integrate = (data, properties = {}, options = {}) =>
  run(IntegrateVariables("input", properties), data, options);
const sizesOf = (data) => {
  const output = run(CellSize("input"), data);
  return NAMES.map((name) => valuesOf(output, name, "CELLS"));
};

describe("CellSize", () => {
  test.each(Object.keys(CELLS))("measures a %s that is turned and far from the origin", (type) => {
    const [dimension, size] = CELLS[type];
    const turned = moved(singleCell(type), (x, y, z) => [
      1e6 + 0.6 * x - 0.8 * z,
      y - 1e6,
      0.8 * x + 0.6 * z,
    ]);
    expectClose(
      sizesOf(turned),
      NAMES.map((_, at) => (at === dimension ? size : 0)),
      1e-8,
    );
  });

  test("measures a concave polyhedron whose faces are wound both ways", () => {
    expectClose(sizesOf(prismPolyhedron(CELLS.polygon[2]))[3], 5);
  });

  test("gives warped hexahedra the volumes that quadrature gives, and they add up", () => {
    const grid = warped(VOLUMES.hexahedra(3));
    const volumes = sizesOf(grid)[3];
    expectClose(
      volumes.reduce((sum, volume) => sum + volume),
      8,
    );
    expectClose(volumes[0], valuesOf(integrate(pieceOf(grid, { rank: 1, size: 28 })), "Volume", "CELLS"));
  });

  test("follows a curved edge", () => {
    const bulged = CELLS.quadraticTriangle[2].with(3, [0.5, -0.3, 0]);
    expectClose(sizesOf(singleCell("quadraticTriangle", bulged))[2], 1 / 2 + (2 / 3) * 0.3);
  });

  test("keeps the dimensions of a mixed grid apart, and an inverted solid positive", () => {
    const grid = unstructuredGrid({
      points: CELLS.tetra[2].flat(),
      types: [10, 2, 0, 3, 5],
      connectivity: [0, 2, 1, 3, 0, 1, 2, 0, 1, 0, 1, 2],
      offsets: [0, 4, 7, 7, 9, 12],
    });
    expectClose(sizesOf(grid), [
      [0, 3, 0, 0, 0],
      [0, 0, 0, 1, 0],
      [0, 0, 0, 0, 1 / 2],
      [1 / 6, 0, 0, 0, 0],
    ]);
  });

  test("sums count ghost cells once", () => {
    const sums = onRanks(3, (communicator) => {
      const piece = pieceOf(VOLUMES.wedges(2), communicator, true);
      return valuesOf(
        run(CellSize("input", { computeSum: true }), piece, { communicator }),
        "Volume",
        "FIELD",
      );
    });
    expectClose(sums, [8, 8, 8]);
  });

  test("refuses a cell type that it cannot measure", () => {
    const grid = unstructuredGrid({
      points: CELLS.tetra[2].flat(),
      types: [64],
      connectivity: [0, 1, 2, 3],
      offsets: [0, 4],
    });
    expect(() => sizesOf(grid)).toThrow("type 64");
  });
});

describe("IntegrateVariables", () => {
  test.each(Object.keys(VOLUMES))(
    "is exact for a linear field on %s, however the inside is warped",
    (kind) => {
      const plain = VOLUMES[kind](3);
      for (const grid of [plain, warped(plain)]) {
        const output = integrate(withFields(grid, linear));
        expectClose(
          [valuesOf(output, "Volume", "CELLS"), valuesOf(output, "f"), pointList(output)[0]],
          [8, 16, 0, 0, 0],
        );
      }
    },
  );

  test("is exact for a quadratic field on quadratic cells", () => {
    const integralOf = (type) =>
      valuesOf(integrate(withFields(singleCell(type), { f: (x, y, z) => x * y + z * z })), "f");
    expectClose(["quadraticTetra", "quadraticHexahedron", "quadraticWedge"].map(integralOf), [
      1 / 120 + 1 / 60,
      1 / 4 + 1 / 3,
      1 / 24 + 1 / 6,
    ]);
  });

  test("finds the area and centroid of a flat, turned image with a negative spacing", () => {
    const flat = image({
      dimensions: [3, 1, 5],
      origin: [1, 2, 3],
      spacing: [-1, 7, 2],
      direction: [0, -1, 0, 1, 0, 0, 0, 0, 1],
    });
    const output = integrate(withFields(flat, linear), { divideCellDataByVolume: true });
    expectClose([valuesOf(output, "Area", "CELLS"), pointList(output)[0]], [16, 1, 1, 7]);
    expectClose([valuesOf(output, "f"), valuesOf(output, "cell", "CELLS")], [16 * linear.f(1, 1, 7), 3.5]);
  });

  test("takes the highest dimension, the arrays that its blocks share, and any type of number", () => {
    const solid = withPointData(
      VOLUMES.image(1),
      dataArray("f", new BigInt64Array(8).fill(3n)),
      dataArray("own", new Float32Array(8)),
    );
    const output = integrate(
      multiBlock([singleCell("quad"), solid, null, withFields(VOLUMES.tetrahedra(1), linear)]),
    );
    expect(output.pointData.map(({ name }) => name)).toEqual(["f"]);
    expectClose([valuesOf(output, "Volume", "CELLS"), valuesOf(output, "f")], [16, 24 + 16]);
  });

  test("leaves out what a finer level covers, even NaN", () => {
    const coarse = image({ dimensions: [3, 2, 2], cellData: { c: [Number.NaN, 1] } });
    const fine = image({
      dimensions: [3, 3, 3],
      spacing: [0.5, 0.5, 0.5],
      cellData: { c: Array(8).fill(5) },
    });
    expectClose(valuesOf(integrate(overlappingAmr([[coarse], [fine]])), "c", "CELLS"), 6);
  });

  test.each([false, true])(
    "gives the first rank the same integral on any number of ranks (ghosts: %s)",
    (ghosts) => {
      const grid = withFields(VOLUMES.tetrahedra(2), linear);
      for (const size of [2, 4]) {
        const outputs = onRanks(size, (communicator) =>
          integrate(pieceOf(grid, communicator, ghosts), {}, { communicator }),
        );
        expectClose(
          outputs.map((output) => valuesOf(output, "f")),
          16,
        );
        expect(outputs[0].points.tuples).toBe(1);
      }
    },
  );
});

describe("CellCenters", () => {
  test.each(["image", "curvilinear", "hexahedra", "polyhedra"])(
    "puts the cell arrays of %s at the middles",
    (kind) => {
      const output = run(CellCenters("input", { vertexCells: true }), withFields(VOLUMES[kind](2)));
      const ids = valuesOf(output, "cell");
      expect(ids).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
      expectClose(
        pointList(output),
        ids.map((id) => [0, 1, 2].map((axis) => ((id >> axis) & 1) - 0.5)),
      );
      expect(valuesOf(output, "cell", "CELLS")).toEqual(ids);
    },
  );

  test("leaves out ghost cells", () => {
    const piece = pieceOf(withFields(VOLUMES.image(2)), { rank: 2, size: 3 }, true);
    expect(valuesOf(run(CellCenters("input"), piece), "cell")).toEqual([4, 5, 6, 7]);
  });
});
