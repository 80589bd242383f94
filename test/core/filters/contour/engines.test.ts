import { describe, expect, test } from "vitest";
import { mapArrays } from "../../../../core/data/map-arrays.ts";
import { bytesOf, classOf } from "../../../../core/data/memory.ts";
import {
  Clip,
  Contour,
  curvilinearGrid,
  IsoVolume,
  image,
  Processor,
  rectilinearGrid,
  releaseSharedArray,
  Slice,
  sharedArray,
  unstructuredGrid,
} from "../../../../core/index.ts";
import { seededRandom } from "../../../../core/kernels/math/random.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";

function latticePoints([nx, ny, nz], place) {
  return Array.from({ length: nx * ny * nz }, (_, at) =>
    place(at % nx, Math.floor(at / nx) % ny, Math.floor(at / (nx * ny))),
  );
}

/** A wavy field with specks of noise and, if `awkward`, of NaN, infinities and values on the level, and ghost cells. */
function arraysFor(dimensions, cells, Type, awkward) {
  const random = seededRandom(7);
  const specks = [0.5, -0.5, ...(awkward ? [0.25, 0.25, Number.NaN, Infinity, -Infinity] : [])];
  const wave = (i, j, k) =>
    random() < 0.01
      ? specks[Math.floor(random() * specks.length)]
      : Math.sin(i / 9 + 1) + Math.cos(j / 7) * Math.sin(k / 8 + 2);
  const f = Type.from(latticePoints(dimensions, wave));
  const ghosts = awkward && { vtkGhostType: new Uint8Array(cells).map(() => Number(random() < 0.1)) };
  return {
    pointData: {
      f,
      v: { values: new Type(3 * f.length).map(random), components: 3 },
      count: new Int16Array(f.length).map((_, at) => at),
      tag: new BigInt64Array(f.length).map((_, at) => BigInt(at)),
    },
    cellData: { number: new Int32Array(cells).map((_, at) => at), ...ghosts },
  };
}

const cellsOf = (dimensions) => dimensions.reduce((cells, points) => cells * Math.max(1, points - 1), 1);
const bent = (i, j, k) => [i + 0.2 * Math.sin(j), j + 0.2 * Math.sin(k), k + 0.2 * Math.sin(i)];

/** By type, the corners of a voxel that the cells in it have. The last hexahedron and tetrahedron are mirrored. */
const FILLINGS = [
  [[12, 0, 1, 3, 2, 4, 5, 7, 6]],
  [[11, 0, 1, 2, 3, 4, 5, 6, 7]],
  [
    [13, 0, 2, 1, 4, 6, 5],
    [13, 1, 2, 3, 5, 6, 7],
  ],
  [
    [14, 0, 1, 3, 2, 7],
    [10, 0, 4, 5, 7],
    [10, 0, 4, 6, 7],
  ],
  [[12, 4, 5, 7, 6, 0, 1, 3, 2]],
  [[9, 0, 1, 3, 2], [8, 4, 5, 6, 7], [5, 0, 1, 5], [3, 0, 7], [1, 3], [0]],
];
const POLYGON = [[7, 0, 1, 5, 7, 2]];

function meshOptions(Type, awkward, fillings = FILLINGS) {
  const dimensions = [21, 19, 18];
  const [nx, ny, nz] = dimensions;
  const random = seededRandom(3);
  const [types, offsets, connectivity] = [[], [0], []];
  latticePoints([nx - 1, ny - 1, nz - 1], (i, j, k) => {
    for (const [type, ...corners] of fillings[Math.floor(random() * fillings.length)]) {
      types.push(type);
      for (const c of corners)
        connectivity.push(i + (c & 1) + nx * (j + ((c >> 1) & 1) + ny * (k + (c >> 2))));
      offsets.push(connectivity.length);
    }
  });
  return {
    points: Type.from(latticePoints(dimensions, awkward ? (...place) => place : bent).flat()),
    types: Uint8Array.from(types),
    offsets: Int32Array.from(offsets),
    connectivity: Int32Array.from(connectivity),
    ...arraysFor(dimensions, types.length, Type, awkward),
  };
}

const contour = (more) => Contour("input", { contourBy: "f", isosurfaces: [0.25], ...more });
const plane = (normal) => ({ type: "Plane", origin: [7, 8, 9], normal });
const VARIANTS = [
  [Float32Array, true],
  [Float64Array, false],
];

describe.each(VARIANTS)(
  "a mesh of mixed cells in %o, awkward: %s, gives the same bytes everywhere",
  (Type, awkward) => {
    const mesh = unstructuredGrid(meshOptions(Type, awkward));
    test.each([
      ["a contour", contour({ isosurfaces: [0.25, -0.6] }), "makeSimplices"],
      ["a slice", Slice("input", { sliceType: plane([1, 2, -3]) }), "makeSimplices"],
      ["a slice on the lowest side", Slice("input", { sliceType: { type: "Plane" } }), "sortBySides"],
      ["a clip by a plane", Clip("input", { clipType: plane([1, 1, 0]) }), "copyWholes"],
      [
        "a clip by a scalar",
        Clip("input", { clipType: "Scalar", scalars: "f", value: 0.25, invert: false }),
        "makePieces",
      ],
      [
        "a volume between two levels",
        IsoVolume("input", { inputScalars: "f", thresholdRange: [-0.5, 0.25] }),
        "makePieces",
      ],
    ])("for %s", (_, node, kernel) => {
      expect(expectSameEverywhere(node, mesh)).toContain(kernel);
    });
  },
);

test("crossed cells of no fixed shape are left to the general method", () => {
  const mesh = unstructuredGrid(meshOptions(Float64Array, false, [FILLINGS[0], POLYGON]));
  for (const node of [contour(), Clip("input", { clipType: plane([1, 2, 3]) })]) {
    const kernels = expectSameEverywhere(node, mesh);
    expect(kernels).toContain("keyCrossed");
    expect(kernels).not.toContain("tallyKeys");
  }
});

describe("a structured grid gives the same bytes everywhere", () => {
  const imageOf = (dimensions, Type, awkward, spacing) =>
    image({ dimensions, spacing, ...arraysFor(dimensions, cellsOf(dimensions), Type, awkward) });
  const dimensions = [33, 67, 62];
  test.each(VARIANTS)("for a contour in %o, awkward: %s", (Type, awkward) => {
    const grid = imageOf(dimensions, Type, awkward, [1, awkward ? -2 : 2, 1]);
    const kernels = ["edgeGradients", "fillSlab", "locateLevel", "markChunk", "placePoints"];
    expect(expectSameEverywhere(contour({ computeGradients: true }), grid)).toEqual(
      expect.arrayContaining(kernels),
    );
  });

  test("for lines in a plane, and for a bent grid", () => {
    expect(expectSameEverywhere(contour(), imageOf([1, 400, 340], Float32Array, false))).toContain(
      "fillSlab",
    );
    const points = Float32Array.from(latticePoints(dimensions, bent).flat());
    const grid = curvilinearGrid({
      dimensions,
      points,
      ...arraysFor(dimensions, cellsOf(dimensions), Float32Array, false),
    });
    expect(expectSameEverywhere(Slice("input", { sliceType: plane([3, 1, 1]) }), grid)).toContain("fillSlab");
  });

  test.each([[[1, 2, 3]], [[-1, 40, 0.3]], [[0, 0, 1]], [[-1, 0, 0]]])(
    "for a plane with the normal %j",
    (normal) => {
      const [x, y, z] = dimensions.map((length) =>
        Float64Array.from({ length }, (_, at) => at + (at > 9 ? (at - 9) ** 2 / 50 : 0)),
      );
      const grid = rectilinearGrid({
        x,
        y,
        z,
        ...arraysFor(dimensions, cellsOf(dimensions), Float64Array, false),
      });
      const slice = Slice("input", { sliceType: plane(normal), sliceOffsetValues: [0, 2.5] });
      expect(expectSameEverywhere(slice, grid)).toEqual(expect.arrayContaining(["fillSlab", "findTurns"]));
    },
  );
});

test("a slice that is kept in the arena follows the fields, and the geometry once that is declared anew", () => {
  const slice = Slice("input", { sliceType: plane([1, 2, 3]) });
  const gridAt = (step) => {
    const values = new Float64Array(70 ** 3).map((_, at) => (at % 97) * step);
    const spacing = step < 3 ? 0.2 : 0.25;
    return image({ dimensions: [70, 70, 70], spacing: [spacing, 0.2, 0.2], pointData: { values } });
  };
  const results = [false, true].map((isStatic) => {
    const seen = [];
    const processor = new Processor({ strict: true, threads: 2 });
    processor.addPipeline({ coProcess: (_, context) => void seen.push(context.data(slice)) });
    for (const step of [1, 2, 3, 4]) {
      if (isStatic && step % 2 === 1) processor.declareStatic("geometry");
      processor.process({ step }, () => gridAt(step));
    }
    processor.finalize();
    return seen.map((surface) =>
      mapArrays(surface, (array) => Buffer.from(bytesOf(array)).toString("base64")),
    );
  });
  expect(results[1]).toEqual(results[0]);
});

test.each([
  ["connectivity", 1e9, '"connectivity" holds 1000000000 at 5000'],
  ["connectivity", -3, '"connectivity" holds -3 at 5000'],
  ["offsets", 2e9, '"offsets" falls at 5001'],
])("compiled kernels refuse %s that holds %d, and say where", (list, value, message) => {
  const options = meshOptions(Float64Array, false);
  options[list][5000] = value;
  const copies = [];
  const mesh = mapArrays(unstructuredGrid(options), (array) => {
    copies.push(sharedArray(classOf(array), array.length));
    copies.at(-1).set(array);
    return copies.at(-1);
  });
  for (const node of [contour(), Clip("input", { clipType: plane([1, 2, 3]) })]) {
    const processor = new Processor({ strict: true, threads: 2 });
    processor.addPipeline({ coProcess: (_, context) => void context.data(node) });
    expect(() => processor.process({ step: 0 }, () => mesh)).toThrow(message);
    processor.finalize();
  }
  copies.forEach(releaseSharedArray);
});
