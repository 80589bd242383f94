// Meshes of every cell type of the feature HighOrderCells, on the unit line, square or cube.
import { CellSize, IntegrateVariables } from "../../core/algorithms.ts";
import { polyData, unstructuredGrid } from "../../core/data/meshes.ts";
import { inverse } from "../../core/kernels/bases/basis.ts";
import { linearTypeOf } from "../../core/kernels/bases/cell-bases.ts";
import { valuesAt } from "../../core/kernels/bases/factors.ts";
import { highOrderShape } from "../../core/kernels/bases/high-order-shapes.ts";
import { shapeOf } from "../../core/kernels/bases/shapes.ts";
import { seededRandom, sum } from "./geometry.ts";
import { run, valuesOf } from "./run.ts";

const triangular = (p) => ((p + 1) * (p + 2)) / 2;
const FIGURES = {
  Curve: [0, (p) => p + 1],
  Triangle: [1, triangular],
  Quad: [2, (p, q) => (p + 1) * (q + 1)],
  Tetra: [3, (p) => (triangular(p) * (p + 3)) / 3],
  Hexahedron: [4, (p, q, r) => (p + 1) * (q + 1) * (r + 1)],
  Wedge: [5, (p, _, r) => triangular(p) * (r + 1)],
};

/** With one degree, the cell's number of points must tell it. With three, they are stated. */
export function kindOf(family, figure, ...degrees) {
  const [offset, count] = FIGURES[figure];
  const all = degrees.length > 1 ? degrees : [degrees[0], degrees[0], degrees[0]];
  return {
    name: `${family}${figure} ${degrees}`,
    type: (family === "bezier" ? 75 : 68) + offset,
    size: count(...all),
    degrees: all,
    isStated: degrees.length > 1,
  };
}

const fixed = (name, type, size, degree = 2) => ({ name, type, size, degrees: [degree, degree, degree] });

export const KINDS = [
  ...["lagrange", "bezier"].flatMap((family) => [
    ...Object.keys(FIGURES).flatMap((figure) => [1, 2, 3, 5].map((degree) => kindOf(family, figure, degree))),
    kindOf(family, "Quad", 2, 3, 1),
    kindOf(family, "Hexahedron", 3, 2, 4),
    kindOf(family, "Wedge", 4, 4, 2),
  ]),
  fixed("lagrangeTriangle of 7", 69, 7),
  fixed("lagrangeTetra of 15", 71, 15),
  fixed("lagrangeWedge of 21", 73, 21),
  fixed("quadraticLinearQuad", 30, 6, 1),
  fixed("quadraticLinearWedge", 31, 12, 1),
  fixed("biquadraticQuadraticWedge", 32, 18),
  fixed("biquadraticQuadraticHexahedron", 33, 24),
  fixed("biquadraticTriangle", 34, 7),
  fixed("cubicLine", 35, 4, 3),
  fixed("triquadraticPyramid", 37, 19),
];

export function referenceOf({ type, size, degrees, isStated }) {
  const axes = type === 70 || type === 77 ? 2 : 3;
  return shapeOf(type) ?? highOrderShape(type, size, isStated ? degrees.slice(0, axes) : []);
}

/** By linear type, the cells that fill a unit box: an origin and the ends of its axes, as corners with a bit for each axis. */
const FILLINGS = {
  3: ["01"],
  5: ["013", "032"],
  9: ["012"],
  10: ["0137", "0517", "0327", "0267", "0457", "0647"],
  12: ["0124"],
  13: ["0134", "0324"],
  14: ["012", "465", "041", "236", "024", "153"],
};
const LINEAR_TYPES = { 22: 5, 24: 10, 25: 12, 29: 12 };

const cornerAt = (corner) => [corner & 1, (corner >> 1) & 1, corner >> 2];

/** The same cell, numbered from another corner. An odd number of swaps and flips turns it inside out. */
function turned([r, s, t], { dimension, simplexAxes }, isEven, picks) {
  const place = [r, s, t];
  if (simplexAxes > 1) {
    const all = [...place.slice(0, simplexAxes), 1 - r - s - (simplexAxes > 2 ? t : 0)];
    for (let axis = 0; axis < simplexAxes; axis++) place[axis] = all[(axis + picks[0]) % all.length];
  }
  for (let axis = simplexAxes > 1 ? simplexAxes : 0; axis < dimension; axis++)
    if (picks[axis + 1] & 1) place[axis] = 1 - place[axis];
  return isEven && picks[0] & 1 && simplexAxes < 2 && dimension > 1 ? [place[1], place[0], place[2]] : place;
}

/**
 * `boxes` unit boxes along each axis, filled with cells and moved by `map`. `kind` may be a function of a box's corner.
 * With a `seed`, each cell is numbered from a corner of its own, either way round. `fields` take the moved position.
 */
export function highOrderMesh(
  kind,
  { boxes = [1, 1, 1], from = [0, 0, 0], map = (...xyz) => xyz, fields = {}, seed = 0 } = {},
) {
  const random = seededRandom(seed);
  const numbers = new Map();
  const rows = [];
  const [types, connectivity, offsets, stated] = [[], [], [0], []];
  let isStated = false;
  const sample = (place) => {
    const xyz = map(...place);
    return [xyz, ...Object.values(fields).map((field) => field(...xyz))].flat();
  };
  function addCell(own, corner, word) {
    const shape = referenceOf(own);
    const isPyramid = linearTypeOf(own.type) === 14;
    const [origin, ...ends] = Array.from(word, (digit) => cornerAt(Number(digit)));
    const picks = [0, 1, 2, 3].map((at) =>
      seed && !(isPyramid && at === 3) ? Math.floor(12 * random()) : 0,
    );
    const places = shape.nodes.map((node) => {
      const local = turned(node, shape, !own.isStated && own.type !== 30, picks);
      const flat = origin.map((start, axis) =>
        ends.reduce((sum, end, at) => sum + local[at] * (end[axis] - start), start),
      );
      const height = isPyramid ? (local[2] > 0.99 ? 1 : local[2]) : 0;
      return flat.map((value, axis) => corner[axis] + value + height * (0.5 - value));
    });
    let values = places.map(sample);
    if (shape.isBezier) {
      shape.controls ??= inverse(valuesAt(shape.nodes, shape.size, shape.evaluate));
      values = shape.controls.map((row) =>
        values[0].map(
          (_, column) =>
            Math.round(2 ** 40 * row.reduce((sum, weight, at) => sum + weight * values[at][column], 0)) /
            2 ** 40,
        ),
      );
    }
    for (const [node, place] of places.entries()) {
      // Only cells of one basis can share more than their corners.
      const isCorner = place.every((value) => Math.abs(value - Math.round(value)) < 1e-9);
      const key = `${place.map((value) => Math.round(1e6 * value))} ${isCorner ? "" : [shape.isBezier, own.degrees]}`;
      if (!numbers.has(key)) numbers.set(key, rows.push(values[node]) - 1);
      connectivity.push(numbers.get(key));
    }
    types.push(own.type);
    offsets.push(connectivity.length);
    stated.push(...own.degrees);
    isStated ||= own.isStated;
  }
  for (let box = 0; box < boxes[0] * boxes[1] * boxes[2]; box++) {
    const steps = [
      box % boxes[0],
      Math.floor(box / boxes[0]) % boxes[1],
      Math.floor(box / boxes[0] / boxes[1]),
    ];
    const corner = steps.map((step, axis) => step + from[axis]);
    const own = typeof kind === "function" ? kind(...corner) : kind;
    for (const word of FILLINGS[linearTypeOf(own.type) ?? LINEAR_TYPES[own.type] ?? own.type])
      addCell(own, corner, word);
  }
  let column = 3;
  const pointData = Object.entries(fields).map(([name, field]) => {
    const components = [field(0, 0, 0)].flat().length;
    column += components;
    return [
      name,
      {
        components,
        values: Float64Array.from(rows.flatMap((row) => row.slice(column - components, column))),
      },
    ];
  });
  return unstructuredGrid({
    points: Float64Array.from(rows.flatMap((row) => row.slice(0, 3))),
    ...{ types, connectivity, offsets },
    pointData: Object.fromEntries(pointData),
    cellData: {
      cell: Float64Array.from(types.keys()),
      ...(isStated && {
        degrees: { values: Float64Array.from(stated), components: 3, active: "higherOrderDegrees" },
      }),
    },
  });
}

/** A quarter of the ring between the radii 1 and 2, of height 1, exactly: one rational hexahedron. */
export function quarterRing(fields = {}) {
  const arc = [
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const { nodes } = highOrderShape(79, 12, [1, 2, 1]);
  const points = nodes.map(([r, s, t]) => [...arc[2 * s].map((value) => value * (1 + r)), t]);
  const linear = Object.entries(fields).map(([name, field]) => [
    name,
    {
      values: Float64Array.from(points.flatMap((xyz) => field(...xyz))),
      components: [field(0, 0, 0)].flat().length,
    },
  ]);
  return unstructuredGrid({
    points: Float64Array.from(points.flat()),
    types: "bezierHexahedron",
    connectivity: [...nodes.keys()],
    offsets: [0, 12],
    pointData: {
      w: {
        values: Float64Array.from(nodes, ([, s]) => (s === 0.5 ? Math.SQRT1_2 : 1)),
        active: "rationalWeights",
      },
      ...Object.fromEntries(linear),
    },
    cellData: { p: { values: Int32Array.of(1, 2, 1), components: 3, active: "higherOrderDegrees" } },
  });
}

/** Points without cells. */
export const cloud = (places) => polyData({ points: Float64Array.from(places.flat()) });

/** The total of the sizes of all cells. That of a vertex is 1. */
export function measureOf(data) {
  const { fieldData } = run(CellSize("input", { computeSum: true }), data);
  return sum(fieldData.slice(-4).map(({ buffers }) => buffers[0][0]));
}

export const integralOf = (data, name) => valuesOf(run(IntegrateVariables("input"), data), name)[0];
