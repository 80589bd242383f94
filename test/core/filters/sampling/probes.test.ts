import { describe, expect, test } from "vitest";
import { overlappingAmr } from "../../../../core/data/amr.ts";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { EMPTY_UNSTRUCTURED } from "../../../../core/data/empty.ts";
import { image, rectilinearGrid } from "../../../../core/data/grids.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import {
  PlotOverLine,
  ProbeLocation,
  ResampleToImage,
  ResampleWithDataset,
} from "../../../../core/filters/sampling/index.ts";
import { CELLS, expectClose, moved, pieceOf, singleCell, warped } from "../../../support/cells.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const f = (x, y, z) => 7 + 2 * x - 3 * y + 5 * z;
const MASK = "vtkValidPointMask";
const PORTS = { sourceDataArrays: "source", destinationMesh: "mesh" };
const cloud = (points) => polyData({ points: Float64Array.from(points.flat()) });
const sample = (source, points, properties = {}) =>
  run(ResampleWithDataset(PORTS, properties), { source, mesh: cloud(points) });
const expectField = (output, tolerance = 1e-8) =>
  expectClose(
    valuesOf(output, "f"),
    pointList(output).map((point) => f(...point)),
    tolerance,
  );

describe("ResampleWithDataset", () => {
  test.each(Object.keys(CELLS))(
    "gives back the value at each point of a %s, and a linear field between",
    (type) => {
      const cell = moved(singleCell(type), (x, y, z) => [2 * x + y, y - z, 3 * z + x]);
      const points = pointList(cell);
      const own = points.map((_, id) => id * id);
      const source = withPointData(withFields(cell, { f }), dataArray("own", Float64Array.from(own)));
      expectClose(valuesOf(sample(source, points), "own"), own, 1e-4);
      const between = (a, b, c) => a.map((_, axis) => 0.7 * a[axis] + 0.2 * b[axis] + 0.1 * c[axis]);
      expectField(sample(source, [between(points[0], points[1], points.at(-1))]));
      expect(
        valuesOf(
          sample(source, [
            [-0.1, 0, 0],
            [Number.NaN, 0, 0],
          ]),
          MASK,
        ),
      ).toEqual([0, 0]);
    },
  );

  test("follows a turned image, and axes that fall", () => {
    const turned = image({
      dimensions: [3, 3, 3],
      spacing: [1, -1, 1],
      direction: [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1],
    });
    expectField(sample(withFields(turned, { f }), [[1.3, 0.1, 0.4]]));
    expectField(
      sample(withFields(rectilinearGrid({ x: [9, 1, 0.5, 0], y: [0, 1], z: [2] }), { f }), [
        [0.7, 0.3, 2],
        [9, 1, 2],
      ]),
    );
  });

  test.each(["image", "hexahedra"])("reaches as far outside %s as the tolerance says", (kind) => {
    const valid = (properties) =>
      valuesOf(
        sample(
          withFields(VOLUMES[kind](2)),
          [1.001, 1.05, 1.2].map((x) => [x, 0.3, 0.3]),
          properties,
        ),
        MASK,
      );
    expect(valid({})).toEqual([1, 0, 0]);
    expect(valid({ computeTolerance: false })).toEqual([0, 0, 0]);
    expect(valid({ computeTolerance: false, tolerance: 0.1 })).toEqual([1, 1, 0]);
  });

  test("keeps the type of every array, and labels whole when they are categorical", () => {
    const source = image({
      dimensions: [2, 1, 1],
      pointData: { n: Uint8Array.of(10, 20), id: BigInt64Array.of(1n, 2n ** 60n + 1n) },
      cellData: { label: ["steel"] },
    });
    const values = (properties) =>
      ["n", "id", "label"].flatMap((name) => valuesOf(sample(source, [[0.68, 0, 0]], properties), name));
    expect(values({})).toEqual([17, 2n ** 60n + 1n, "steel"]);
    expect(values({ categoricalData: true })[0]).toBe(20);
  });

  test("joins blocks whose arrays differ in type, and gives partial arrays when asked", () => {
    const left = image({ dimensions: [2, 1, 1], pointData: { a: Int32Array.of(4, 4), b: [1, 1] } });
    const right = image({
      dimensions: [2, 1, 1],
      origin: [1, 0, 0],
      pointData: { a: Float32Array.of(0.5, 0.5) },
    });
    const at = (properties) =>
      sample(
        multiBlock([left, right]),
        [
          [0.5, 0, 0],
          [1.5, 0, 0],
        ],
        properties,
      );
    expect(at({}).pointData.map(({ name }) => name)).toEqual(["a", MASK]);
    expect(valuesOf(at({}), "a")).toEqual([4, 0.5]);
    expect(valuesOf(at({ passPartialArrays: true }), "b")).toEqual([1, Number.NaN]);
  });

  test("takes the finest level of AMR, up to its boundary", () => {
    const coarse = image({ dimensions: [3, 2, 2], cellData: { level: [0, 0] } });
    const fine = image({
      dimensions: [3, 3, 3],
      origin: [1, 0, 0],
      spacing: [0.5, 0.5, 0.5],
      cellData: { level: Array(8).fill(1) },
    });
    const points = [0.5, 0.9999, 1, 1.5].map((x) => [x, 0.3, 0.3]);
    expect(valuesOf(sample(overlappingAmr([[coarse], [fine]]), points), "level")).toEqual([0, 0, 1, 1]);
  });

  test("each rank's blocks get their values from whichever rank has them", () => {
    const source = withFields(VOLUMES.tetrahedra(2), { f });
    const outputs = onRanks(3, (communicator) => {
      const meshes = [0, 1, 2].map((at) =>
        at < communicator.rank ? null : cloud([[0.3, -0.2, 0.9 - 0.8 * at]]),
      );
      return run(
        ResampleWithDataset(PORTS),
        { source: pieceOf(source, communicator), mesh: multiBlock(meshes) },
        { communicator },
      );
    });
    const blocks = outputs.flatMap((output) => output.blocks.flatMap(({ data }) => data ?? []));
    expect(blocks).toHaveLength(6);
    for (const block of blocks) expectField(block);
  });
});

describe("ResampleToImage", () => {
  test.each(Object.keys(VOLUMES))("finds every point of %s, on faces and edges too", (kind) => {
    const node = ResampleToImage("input", {
      useInputBounds: false,
      samplingBounds: [-1, 1, -1, 1, -1, 1],
      samplingDimensions: [7, 5, 6],
    });
    for (const grid of [VOLUMES[kind](3), warped(VOLUMES[kind](3))])
      expectField(run(node, withFields(grid, { f })), 1e-6);
  });

  test("fills an image of several batches", () => {
    expectField(
      run(
        ResampleToImage("input", { samplingDimensions: [130, 130, 1] }),
        withFields(VOLUMES.image(2), { f }),
      ),
    );
  });

  test("hides what lies outside, and flattens with its input", () => {
    const output = run(
      ResampleToImage("input", { samplingDimensions: [3, 2, 9] }),
      withFields(singleCell("quad"), { f }),
    );
    expect(valuesOf(output, "vtkGhostType")).toEqual([0, 0, 0, 0, 0, 2]);
    expect(valuesOf(output, "vtkGhostType", "CELLS")).toEqual([0, 32]);
  });

  test("refuses a huge image and reversed bounds before it runs", () => {
    expect(() => ResampleToImage("input", { samplingDimensions: [2000, 2000, 2000] })).toThrow(
      "the limit is",
    );
    expect(() =>
      ResampleToImage("input", { useInputBounds: false, samplingBounds: [1, 0, 0, 1, 0, 1] }),
    ).toThrow("ends before");
  });

  test("the ranks' slabs cover the image once, also when there are more ranks than layers", () => {
    const grid = withFields(VOLUMES.hexahedra(2), { f });
    const node = ResampleToImage("input", { samplingDimensions: [2, 4, 3] });
    const slabs = onRanks(4, (communicator) => run(node, pieceOf(grid, communicator), { communicator }));
    expect(slabs.map(({ extent }) => extent.slice(2, 4))).toEqual([
      [0, 1],
      [1, 2],
      [2, 3],
      [0, -1],
    ]);
    for (const slab of slabs) expectField(slab);
  });
});

describe("ProbeLocation", () => {
  test("samples the middle of the bounds by default, and nothing in an empty grid", () => {
    expectClose(valuesOf(run(ProbeLocation("input"), withFields(VOLUMES.wedges(3), { f })), "f"), 7);
    expect(valuesOf(run(ProbeLocation("input"), EMPTY_UNSTRUCTURED), MASK)).toEqual([0]);
  });

  test.each(["image", "hexahedra"])(
    "the rank that owns the cell of %s answers, not one with a ghost of it",
    (kind) => {
      const node = ProbeLocation("input", { probeType: { center: [0.5, 0.5, 0.5] } });
      const answers = onRanks(3, (communicator) => {
        const piece = pieceOf(VOLUMES[kind](2), communicator, true);
        return valuesOf(
          run(node, withFields(piece, { rank: () => communicator.rank }), { communicator }),
          "rank",
        );
      });
      expect(answers).toEqual([[2], [], []]);
    },
  );
});

describe("PlotOverLine", () => {
  const ends = { point1: [-2, 0.3, 0.3], point2: [0.5, 0.3, 0.3] };
  const plot = (grid, properties, options = {}) =>
    run(PlotOverLine("input", { ...ends, ...properties }), grid, options);

  test("gives distances, and NaN outside", () => {
    const output = plot(withFields(VOLUMES.image(2), { f: (x) => x }), { resolution: 5 });
    expectClose(valuesOf(output, "arc_length"), [0, 0.5, 1, 1.5, 2, 2.5]);
    expect(valuesOf(output, "f").slice(0, 2)).toEqual([Number.NaN, Number.NaN]);
    expectClose(valuesOf(output, "f").slice(2), [-1, -0.5, 0, 0.5]);
  });

  test.each(["image", "hexahedra"])("finds where the line crosses the cells of %s", (kind) => {
    const grid = withFields(VOLUMES[kind](2));
    const steps = plot(grid, { samplingPattern: "Sample At Cell Boundaries", resolution: 1 });
    expectClose(valuesOf(steps, "arc_length"), [0, 1, 1, 2, 2, 2.5], 1e-6);
    expect(valuesOf(steps, "cell")).toEqual([0, 0, 6, 6, 7, 7]);
    expectClose(
      valuesOf(plot(grid, { samplingPattern: "Sample At Segment Centers" }), "arc_length"),
      [0, 0.5, 1.5, 2.25, 2.5],
      1e-6,
    );
  });

  test("finds the same crossings on several ranks", () => {
    const grid = withFields(VOLUMES.tetrahedra(2), { f });
    const properties = {
      point1: [-0.9, -0.7, -0.8],
      point2: [0.6, 0.9, 0.7],
      samplingPattern: "Sample At Segment Centers",
      resolution: 9,
    };
    const [output] = onRanks(3, (communicator) =>
      plot(pieceOf(grid, communicator), properties, { communicator }),
    );
    expectClose(valuesOf(output, "f"), valuesOf(plot(grid, properties), "f"), 1e-5);
  });
});
