// Draws a dataset, a way to divide it, and some filters to put before the one that is tried.
import { dataArray } from "../../../core/data/array.ts";
import { withCellData } from "../../../core/data/attributes.ts";
import { isStructured } from "../../../core/data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../../core/data/empty.ts";
import { heap } from "../../../core/data/memory.ts";
import * as catalyze from "../../../core/index.ts";
import { scramble, seededRandom } from "../../../core/kernels/math/random.ts";
import { cropGrid } from "../../../core/kernels/meshes/subgrid.ts";
import { divide, pick } from "../../support/divisions.ts";
import { everyFilter, FIELDS } from "../../support/every-filter.ts";
import { cellList, VOLUMES, withFields } from "../../support/grids.ts";
import { cutInTriangles, mesh, miswound, sheet } from "../../support/surfaces.ts";

export const MOST_RANKS = 3;

const HILL = sheet(7, 6, (u, v) => [2 * u - 1, 2 * v - 1, 0.3 * Math.sin(3 * u) * Math.cos(2 * v)]);
const volume = (kind, cells) => withFields(VOLUMES[kind](cells), FIELDS);
const FLAT = catalyze.image({ dimensions: [7, 6, 1], origin: [-1, -1, 0], spacing: [0.375, 0.375, 1] });

function withMass(data) {
  const mass = Float64Array.from(cellList(data), (_, cell) => 2 + Math.sin(cell));
  return withCellData(data, dataArray("mass", mass));
}

const WHOLES = Object.entries({
  image: volume("image", 4),
  "flat image": withFields(FLAT, FIELDS),
  rectilinear: volume("rectilinear", 4),
  curvilinear: volume("curvilinear", 4),
  hexahedra: volume("hexahedra", 4),
  tetrahedra: volume("tetrahedra", 3),
  polyhedra: volume("polyhedra", 3),
  triangles: mesh(cutInTriangles(HILL), FIELDS),
  "miswound triangles": mesh(miswound(cutInTriangles(HILL)), FIELDS),
}).map(([kind, data]) => [kind, withMass(data)]);

const BEFORE = {
  MergeBlocks: {},
  CleanToGrid: {},
  AppendDatasets: {},
  D3: { minimumNumberOfGhostLevels: 1 },
  Threshold: { scalars: "f", lowerThreshold: -0.4 },
  Clip: { clipType: { origin: [0.13, 0, 0], normal: [1, 0.3, 0.2] } },
  Slice: { sliceType: { origin: [0.13, 0, 0], normal: [1, 0.3, 0.2] } },
  Contour: { contourBy: "f", isosurfaces: [0.1] },
  ExtractSurface: {},
  Gradient: { scalarArray: "f" },
  CellDataToPointData: { passCellData: true, processAllArrays: false, cellDataArrayToProcess: ["mass"] },
  WarpByVector: { vectors: "v", scaleFactor: 0.2 },
};

function create(name, input, settings) {
  const declaration = catalyze.Processor.registry.algorithms.get(name);
  return declaration.create(declaration.ports.input.multiple ? [input] : input, settings);
}

/** Settings that read the neighbours in other ways than those of `everyFilter` do. */
const VARIANTS = [
  ["Contour", "of a cell array", { contourBy: ["CELLS", "mass"], isosurfaces: [2.1] }],
  [
    "Contour",
    "of a cell array, bare",
    { contourBy: ["CELLS", "mass"], isosurfaces: [2.1], computeNormals: false },
  ],
  ["WarpByScalar", "of a cell array", { scalars: ["CELLS", "mass"] }],
  ["ComputeDerivatives", "of a cell array", { scalars: ["CELLS", "mass"], vectors: "v" }],
  ["Gradient", "of a cell array", { scalarArray: ["CELLS", "mass"] }],
  [
    "Glyph",
    "of mixed arrays",
    { glyphType: "Line", scaleArray: ["CELLS", "mass"], orientationArray: "v", glyphMode: "All Points" },
  ],
  ["Glyph", "on every third", { glyphType: "Line", glyphMode: "Every Nth Point", stride: 3 }],
  ["Histogram", "of a cell array", { selectInputArray: ["CELLS", "mass"] }],
  ["NormalGlyphs", "wound one way", { consistency: true }],
  ["MaskPoints", "of all", { onRatio: 1 }],
  ["Median", "of five", { selectInputScalars: "f", kernelSize: [5, 3, 2] }],
  ["ExtractSubset", "of every third", { sampleRateI: 3, sampleRateJ: 2, includeBoundary: true }],
  ["ExtractSubset", "of a plane", { voi: [2, 2, 0, 9, 0, 9] }],
  ["Connectivity", "of the largest", { extractionMode: "Extract Largest Region" }],
];

/** The name and node of each filter to try after `source`. */
export function filtersAfter(source) {
  const variants = VARIANTS.map(([name, how, settings]) => [
    `${name} ${how}`,
    create(name, source, settings),
  ]);
  return [...everyFilter(undefined, source), ...variants];
}

/** A rank with no cells gives a grid with no points and no arrays. */
function nothingOf(data) {
  if (isStructured(data))
    return { ...cropGrid(data, [0, -1, 0, -1, 0, -1], heap), pointData: [], cellData: [] };
  return data.kind === "polydata" ? EMPTY_POLYDATA : EMPTY_UNSTRUCTURED;
}

/** The same on every rank for one seed. `holds(rank)` is what that rank hands over. */
export function drawCase(seed) {
  const random = seededRandom(scramble(seed));
  const [kind, whole] = pick(random, WHOLES);
  const ranks = 1 + pick(random, [...Array(MOST_RANKS).keys()]);
  const isMultiPiece = ranks === 1 || random() < 0.5;
  const division = {
    pieces: isMultiPiece ? pick(random, [2, 3, 5, 8]) : pick(random, [2, ranks]),
    layers: pick(random, [0, 1, 1, 2]),
    byFace: random() < 0.3,
    pointMarks: pick(random, ["none", "none", "outer", "all"]),
    stale: random() < 0.5,
  };
  const pieces = divide(whole, division, random);
  const first = pick(random, [0, 1, 2]);
  const holders = pieces.map((_, at) => (isMultiPiece ? Math.floor(random() * ranks) : (first + at) % ranks));
  const isBlock = random() < 0.25;
  const placed = (data) => (isBlock ? catalyze.multiBlock([null, data]) : data);
  const share = (rank) =>
    isMultiPiece
      ? catalyze.multiPiece(pieces.map((piece, at) => (holders[at] === rank ? piece : null)))
      : (pieces[holders.indexOf(rank)] ?? nothingOf(whole));
  const before = Array.from({ length: pick(random, [0, 0, 1, 1, 2]) }, () =>
    pick(random, Object.keys(BEFORE)),
  );
  const source = before.reduce((input, name) => create(name, input, BEFORE[name]), "input");
  return {
    whole: placed(whole),
    ranks,
    holds: (rank) => placed(share(rank)),
    source,
    story: { seed, kind, before, ranks, isMultiPiece, isBlock, ...division },
  };
}
