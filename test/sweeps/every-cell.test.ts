// Every filter over every linear and quadratic type of cell and every kind of grid, numbered either way round.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { STLLoader } from "three/addons/loaders/STLLoader.js";
import { describe, expect, it } from "vitest";
import { GLTFWriter, PPLYWriter, PSTLWriter } from "../../core/algorithms.ts";
import { dataArray } from "../../core/data/array.ts";
import { withCellData } from "../../core/data/attributes.ts";
import { leavesOf } from "../../core/data/composite.ts";
import { heap } from "../../core/data/memory.ts";
import { floats } from "../../core/data/values.ts";
import { CELLS, expectClose, moved, singleCell } from "../support/cells.ts";
import { momentsOf, skinOf, through } from "../support/concave.ts";
import { everyFilter } from "../support/every-filter.ts";
import { centreOf, dot, sum, volumeUnder, wedgesOf } from "../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../support/grids.ts";
import { run, valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { MIRRORED_GRIDS, mirrorImage, renumbered } from "../support/shapes.ts";

const SLOPES = [1, 0.5, -0.25];
const linear = (...point) => dot(SLOPES, point);

/** Its arrays depend on position alone. They are linear, so that it does not matter how a cell is split. */
function filled(data) {
  const points = pointList(data);
  const ofCells = cellList(data).map(({ ids }) => 0.1 + linear(...centreOf(ids.map((id) => points[id]))));
  return withCellData(
    withFields(data, { f: linear, v: (x, y) => [-y, x, 0.2] }),
    dataArray("cell", Float64Array.from(ofCells)),
  );
}

/** The same cells in the same places, numbered the other way round. */
const turned = (data) => mirrorImage(through(data, ["Reflect", { plane: "X", copyInput: false }]));
const shifted = (data) => moved(data, (x, y, z) => [x - 0.21, y - 0.23, z - 0.27]);

/** A name, the dimension, the size, and the same shape both ways round. */
const CASES = [
  ...Object.entries(CELLS).map(([type, [dimension, size]]) => {
    const cell = shifted(singleCell(type));
    return [type, dimension, size, cell, turned(cell)];
  }),
  ...["tetrahedra", "pyramids", "wedges", "hexahedra"].map((kind) => {
    const mesh = VOLUMES[kind](2);
    return [`${kind} of both orders`, 3, 8, mesh, renumbered(mesh, (cell) => cell % 3 > 0)];
  }),
  ["polyhedra", 3, 8, VOLUMES.polyhedra(2), turned(VOLUMES.polyhedra(2))],
  ...Object.entries(MIRRORED_GRIDS).map(([name, make]) => {
    const plain = make(3).kind === "rectilinear" ? rising(make(3)) : VOLUMES[make(3).kind](3);
    return [name, 3, 8, plain, make(3)];
  }),
].map(([name, dimension, size, ...ways]) => [name, dimension, size, ways.map(filled)]);

function rising(grid) {
  return {
    ...grid,
    coordinates: grid.coordinates.map((ticks) => dataArray(ticks.name, floats(ticks, heap).toReversed())),
  };
}

/** These go by the numbers of points or cells, or are there to show the order. */
const BY_NUMBER = ["ExtractSubset", "GenerateIds", "MaskPoints", "MeshQuality", "RandomVectors"];

/** A mirrored grid numbers its cells anew, and these report those numbers or give a tie to the first cell. */
const BY_CELL_NUMBER = ["ExtractEdges", "ExtractSelection", "ResampleWithDataset"];
/** A flat cell faces the other way once it is turned, and a formula that is not linear shows how it was split. */
const BY_SIDE = ["NormalGlyphs", "Calculator"];

/** What no order of points or cells changes, or else why the filter refuses. */
function summaryOf(node, data, isSolid) {
  let result: unknown;
  try {
    result = run(node, data, { onWarning() {} });
  } catch (error) {
    if (!error.reason) throw error;
    return error.reason;
  }
  return leavesOf(result).flatMap((leaf) => {
    if (leaf.kind === "table")
      return leaf.rowData.flatMap((column) => (column.type === "String" ? [] : [...floats(column, heap)]));
    const total = through(leaf, "IntegrateVariables");
    const isCloud = cellList(leaf).length === 0;
    const arrays = (isCloud ? leaf.pointData : [...total.pointData, ...total.cellData]).filter(
      ({ type }) => type !== "String",
    );
    const sums = arrays.map((array) =>
      sum([...floats(array, heap)].map((value, at) => (value || 0) * (1 + (at % array.components)))),
    );
    const places = isCloud
      ? [0, 1, 2].map((axis) => sum(pointList(leaf).map((point) => point[axis])))
      : momentsOf(leaf);
    const hasFaces = cellList(leaf).every(({ ids }) => ids.length > 2);
    return [...places, ...sums, ...(isSolid && hasFaces ? skinOf(leaf) : [])];
  });
}

/** The loader of three.js drops faces of more than four points. */
function plyVolume(text) {
  const [header, body] = text.split("end_header\n");
  const rows = body
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" ").map(Number));
  const faces = rows.slice(Number(/element vertex (\d+)/.exec(header)[1]));
  return sum(
    faces
      .flatMap(([size, ...ids]) => wedgesOf(ids.slice(0, size).map((id) => rows[id].slice(0, 3))))
      .map(volumeUnder),
  );
}

async function writtenVolumes(data) {
  const outputDirectory = scratch();
  for (const writer of [
    PSTLWriter("input", { fileName: "a" }),
    PPLYWriter("input", { fileName: "a", fileType: "Ascii" }),
    GLTFWriter("input", { fileName: "a" }),
  ])
    run(writer, data, { outputDirectory, onWarning() {} });
  const bytes = (name) => new Uint8Array(readFileSync(join(outputDirectory, name))).buffer;
  const { scene } = await new GLTFLoader().parseAsync(bytes("a.glb"), "");
  const meshes = [new STLLoader().parse(bytes("a.stl")), scene.getObjectByProperty("isMesh", true).geometry];
  const volumes = meshes.map((mesh) => {
    const { array } = (mesh.index ? mesh.toNonIndexed() : mesh).attributes.position;
    const triangle = (first) => [0, 3, 6].map((at) => [...array.subarray(first + at, first + at + 3)]);
    return sum(Array.from({ length: array.length / 9 }, (_, at) => volumeUnder(triangle(9 * at))));
  });
  return [...volumes, plyVolume(readFileSync(join(outputDirectory, "a.ply"), "utf8"))];
}

describe.each(CASES)("%s", (_, dimension, size, ways) => {
  const plane = { type: "Plane", normal: SLOPES, origin: [0.05, 0, 0] };
  const sizeOf = (data, ...filters) => momentsOf(through(data, ...filters))[0];

  it("gives the same in every filter, either way round", () => {
    const others = [
      ...BY_NUMBER,
      ...("extent" in ways[0] ? BY_CELL_NUMBER : []),
      ...(dimension === 2 ? BY_SIDE : []),
    ];
    const differences = everyFilter().flatMap(([name, node]) => {
      if (others.includes(name)) return [];
      const [wanted, got] = ways.map((data) => summaryOf(node, data, dimension === 3));
      const isSame =
        typeof wanted === "string"
          ? got === wanted
          : got.length === wanted.length &&
            wanted.every((value, at) => Math.abs(got[at] - value) < 1e-5 || Object.is(got[at], value));
      return isSame ? [] : `${name}: ${got} for ${wanted}`;
    });
    expect(differences).toEqual([]);
  });

  it("keeps its size through the filters that should, and its halves add up", () => {
    for (const data of ways) {
      const name = ["Length", "Area", "Volume"][dimension - 1];
      expectClose(sum(valuesOf(through(data, "CellSize"), name, "CELLS")), size);
      for (const filter of ["PassArrays", "Tetrahedralize", "Tessellate", "CleanToGrid", "MergeBlocks", "D3"])
        expectClose(sizeOf(data, filter), size);
      expectClose(sizeOf(data, "Reflect"), 2 * size);
      expectClose(sizeOf(data, "Shrink"), size / 2 ** dimension);
      expectClose(sizeOf(data, ["Transform", { transform: { scale: [-2, -2, -2] } }]), size * 2 ** dimension);
      const [below, above] = [true, false].map((invert) =>
        sizeOf(data, ["Clip", { clipType: plane, invert }]),
      );
      expect(Math.min(below, above)).toBeGreaterThan(0);
      expectClose(below + above, size);
      expectClose(sizeOf(data, ["IsoVolume", { inputScalars: "f", thresholdRange: [0.05, 9] }]), above);
    }
  });

  it.runIf(dimension > 1)("has a slice as large as the rate at which a clip grows", () => {
    // Flat cells lie in a plane across z.
    const slope = Math.hypot(...SLOPES.slice(0, dimension));
    for (const data of ways) {
      const [less, more] = [0.04999, 0.05001].map((value) =>
        sizeOf(data, ["Clip", { clipType: "Scalar", scalars: "f", value }]),
      );
      const cuts = [
        ["Slice", { sliceType: plane }],
        ["Contour", { contourBy: "f", isosurfaces: [0.05] }],
      ];
      for (const cut of cuts) expectClose(sizeOf(data, cut), (slope * (more - less)) / 0.00002, 1e-4);
    }
  });

  it("integrates, differentiates and probes a linear field exactly", () => {
    for (const data of ways) {
      expectClose(valuesOf(through(data, "IntegrateVariables"), "f"), linear(...momentsOf(data).slice(1)));
      const gradients = valuesOf(through(data, ["Gradient", { scalarArray: "f" }]), "Gradient");
      expectClose(
        gradients,
        gradients.map((_, at) => (at % 3 < dimension ? SLOPES[at % 3] : 0)),
        1e-7,
      );
      const corners = pointList(ways[0]);
      // Of a flat cell, the first three points make a triangle within it.
      const inside = centreOf(dimension === 3 ? corners : corners.slice(0, 3));
      expectClose(
        valuesOf(through(data, ["ProbePoints", { points: [inside] }]), "f"),
        linear(...inside),
        1e-7,
      );
    }
  });

  it.runIf(dimension === 3)("faces outwards in STL, PLY and glTF, also after a clip", async () => {
    const half = through(ways[1], ["Clip", { clipType: plane }]);
    expectClose(await writtenVolumes(ways[1]), Array(3).fill(size), 1e-5);
    expectClose(await writtenVolumes(half), Array(3).fill(momentsOf(half)[0]), 1e-5);
  });
});
