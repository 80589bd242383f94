// Generates grids and meshes that fill the unit cube.
import { overlappingAmr } from "../../core/data/amr.ts";
import { cellCount } from "../../core/data/counts.ts";
import { heap } from "../../core/data/memory.ts";
import {
  curvilinearGrid,
  image,
  multiBlock,
  rectilinearGrid,
  table,
  unstructuredGrid,
} from "../../core/index.ts";
import { everyId } from "../../core/kernels/ids/id-lists.ts";
import { scramble } from "../../core/kernels/math/random.ts";
import { extractCells } from "../../core/kernels/meshes/extract-cells.ts";
import { fieldsOn, gyroid, scalarsAt } from "./fields.mjs";

/** @typedef {import("./fields.mjs").Recipe} Recipe */
/** @typedef {import("./fields.mjs").Floats} Floats */
/** @typedef {import("../../core/index.ts").DataObject} DataObject */
/** @typedef {import("../../core/index.ts").Image} Image */
/** @typedef {(recipe: Recipe) => DataObject} Generator */

/** The cells in a cube, as corners x + 2 y + 4 z. Neighbouring cubes take the two splits into tetrahedra in turn. */
const SPLITS = {
  voxel: [[0, 1, 2, 3, 4, 5, 6, 7]],
  hexahedron: [[0, 1, 3, 2, 4, 5, 7, 6]],
  tetra: [
    [0, 1, 2, 4, 3, 2, 1, 7, 5, 4, 7, 1, 6, 7, 4, 2, 1, 2, 4, 7],
    [1, 3, 0, 5, 2, 0, 3, 6, 4, 6, 5, 0, 7, 5, 6, 3, 0, 3, 6, 5],
  ],
};

/** The x, y and z of each node of a quadratic hexahedron, in halves of its edge. */
const QUADRATIC_NODES =
  "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split(" ");

/** @type {(cells: number, recipe: Recipe) => number} */
const scaled = (cells, { scale }) => Math.max(2, Math.round(cells * Math.cbrt(scale)));

/** `side` points along each axis. */
/** @type {(side: number, spacing: number, recipe: Recipe, origin?: number[]) => Floats} */
function lattice(side, spacing, { Coordinates }, origin = [0, 0, 0]) {
  const points = new Coordinates(3 * side ** 3);
  for (let k = 0, at = 0; k < side; k++) {
    for (let j = 0; j < side; j++) {
      for (let i = 0; i < side; i++) {
        points[at++] = origin[0] + i * spacing;
        points[at++] = origin[1] + j * spacing;
        points[at++] = origin[2] + k * spacing;
      }
    }
  }
  return points;
}

/** A lattice whose inside is bent, so that no cell is a box and no face is flat. */
/** @type {(cells: number, recipe: Recipe) => Floats} */
function bentLattice(cells, recipe) {
  const points = lattice(cells + 1, 1 / cells, recipe);
  const bend = scalarsAt(points, Float32Array, (x, y, z) => x * (1 - x) * y * (1 - y) * z * (1 - z));
  return points.map((value, at) => value + bend[Math.floor(at / 3)] * (1 + (at % 3)));
}

/** @type {(cells: number, type: keyof typeof SPLITS) => Int32Array} */
function connect(cells, type) {
  const side = cells + 1;
  const splits = SPLITS[type].map((corners) =>
    corners.map((corner) => (corner & 1) + side * ((corner >> 1) & 1) + side * side * (corner >> 2)),
  );
  const connectivity = new Int32Array(cells ** 3 * splits[0].length);
  for (let k = 0, at = 0; k < cells; k++) {
    for (let j = 0; j < cells; j++) {
      for (let i = 0; i < cells; i++) {
        const first = i + side * (j + side * k);
        for (const step of splits[(i + j + k) % splits.length]) connectivity[at++] = first + step;
      }
    }
  }
  return connectivity;
}

/** @type {(cells: number, spacing: number, origin?: number[]) => Parameters<typeof image>[0]} */
const cube = (cells, spacing, origin) => ({
  dimensions: Array(3).fill(cells + 1),
  spacing: Array(3).fill(spacing),
  origin,
});

/** @type {(cells: number, spacing: number, recipe: Recipe, origin?: number[]) => Image} */
function block(cells, spacing, recipe, origin) {
  const points = lattice(cells + 1, spacing, recipe, origin);
  return image({ ...cube(cells, spacing, origin), ...fieldsOn(points, cells ** 3, recipe) });
}

/** `count` blocks along each axis, which fill a cube of edge `width` at the origin. */
/** @type {(count: number, cells: number, width: number, recipe: Recipe) => Image[]} */
function tiles(count, cells, width, recipe) {
  const origins = lattice(count, width / count, { ...recipe, Coordinates: Float64Array });
  return Array.from({ length: count ** 3 }, (_, at) =>
    block(cells, width / count / cells, recipe, [...origins.subarray(3 * at, 3 * at + 3)]),
  );
}

/** @type {(cellsAtFirst: number) => Generator} */
const gyroidImage = (cellsAtFirst) => (recipe) => {
  const cells = scaled(cellsAtFirst, recipe);
  const f = scalarsAt(lattice(cells + 1, 1 / cells, recipe), recipe.Values);
  return image({ ...cube(cells, 1 / cells), pointData: { f } });
};

/** @type {(cellsAtFirst: number, types: keyof typeof SPLITS) => Generator} */
const gyroidMesh = (cellsAtFirst, types) => (recipe) => {
  const cells = scaled(cellsAtFirst, recipe);
  const points = lattice(cells + 1, 1 / cells, recipe);
  const pointData = { f: scalarsAt(points, recipe.Values) };
  return unstructuredGrid({ points, types, connectivity: connect(cells, types), pointData });
};

/** @type {(cellsAtFirst: number, types: keyof typeof SPLITS) => Generator} */
const bentMesh = (cellsAtFirst, types) => (recipe) => {
  const cells = scaled(cellsAtFirst, recipe);
  const points = bentLattice(cells, recipe);
  const fields = fieldsOn(points, cells ** 3 * (types === "tetra" ? 5 : 1), recipe);
  return unstructuredGrid({ points, types, connectivity: connect(cells, types), ...fields });
};

/** Two levels, of which the finer covers an eighth of the cube. */
/** @type {(recipe: Recipe) => Image[][]} */
const levels = (recipe) => [1, 0.5].map((width) => tiles(2, scaled(40, recipe), width, recipe));

/** Fills the gyroid's crests with separate lumps of a material, as the cell arrays "fraction" and "mass". */
/** @type {(grid: Image, recipe: Recipe) => DataObject} */
function material({ extent, spacing, origin }, recipe) {
  const centers = lattice(
    extent[1],
    spacing[0],
    recipe,
    origin.map((low) => low + spacing[0] / 2),
  );
  const fraction = scalarsAt(centers, recipe.Values, (x, y, z) =>
    Math.min(1, Math.max(0, 4 * gyroid(x, y, z) - 3)),
  );
  const [x, y, z] = origin.map((low) =>
    new Float64Array(extent[1] + 1).map((_, at) => low + at * spacing[0]),
  );
  return rectilinearGrid({ x, y, z, cellData: { fraction, mass: fraction.map((share) => 3 * share) } });
}

/** @satisfies {Record<string, Generator>} */
export const VOLUME_DATA = {
  // These four have the scalar "f" alone.
  image256: gyroidImage(255),
  image128: gyroidImage(127),
  hex1M: gyroidMesh(100, "voxel"),
  tet1M: gyroidMesh(59, "tetra"),

  image: (recipe) => block(scaled(100, recipe), 1 / scaled(100, recipe), recipe),
  hex: bentMesh(100, "hexahedron"),
  /** For filters that take ParaView from a quarter of a minute to a minute on "hex". */
  hex100k: bentMesh(46, "hexahedron"),
  tet: bentMesh(59, "tetra"),
  /** Hexahedra with a point in the middle of each edge, which split into about a million tetrahedra. */
  quadratic(recipe) {
    const cells = scaled(27, recipe);
    const side = 2 * cells + 1;
    const points = bentLattice(2 * cells, recipe);
    const steps = QUADRATIC_NODES.map(([i, j, k]) => Number(i) + side * (Number(j) + side * Number(k)));
    const connectivity = new Int32Array(steps.length * cells ** 3).map((_, at) => {
      const cell = Math.floor(at / steps.length);
      const [i, j, k] = [1, cells, cells * cells].map((stride) => Math.floor(cell / stride) % cells);
      return 2 * (i + side * (j + side * k)) + steps[at % steps.length];
    });
    return unstructuredGrid({
      points,
      types: "quadraticHexahedron",
      connectivity,
      ...fieldsOn(points, cells ** 3, recipe),
    });
  },
  /** The same tetrahedra, in an order that has nothing to do with where they are. */
  scattered(recipe) {
    const mesh = /** @type {import("../../core/index.ts").Dataset} */ (bentMesh(59, "tetra")(recipe));
    const order = everyId(cellCount(mesh), heap).sort((a, b) => scramble(a) - scramble(b));
    return extractCells(mesh, order, heap);
  },
  /** ParaView's Median takes only active scalars. */
  scalars(recipe) {
    const grid = /** @type {Image} */ (gyroidImage(100)(recipe));
    return { ...grid, pointData: grid.pointData.map((array) => ({ ...array, roles: ["scalars"] })) };
  },
  rectilinear(recipe) {
    const cells = scaled(100, recipe);
    const stretch = (/** @type {number} */ position) => (position * (1 + position)) / 2;
    const x = new recipe.Coordinates(cells + 1).map((_, at) => stretch(at / cells));
    const points = lattice(cells + 1, 1 / cells, recipe).map(stretch);
    return rectilinearGrid({ x, y: x, z: x, ...fieldsOn(points, cells ** 3, recipe) });
  },
  curvilinear(recipe) {
    const cells = scaled(100, recipe);
    const points = bentLattice(cells, recipe);
    return curvilinearGrid({
      dimensions: Array(3).fill(cells + 1),
      points,
      ...fieldsOn(points, cells ** 3, recipe),
    });
  },
  blocks: (recipe) => multiBlock(tiles(4, scaled(25, recipe), 1, recipe)),
  amr: (recipe) => overlappingAmr(levels(recipe)),
  materials: (recipe) =>
    multiBlock(tiles(2, scaled(50, recipe), 1, recipe).map((grid) => material(grid, recipe))),
  table: (recipe) => table({ f: scalarsAt(bentLattice(scaled(99, recipe), recipe), recipe.Values) }),
};
