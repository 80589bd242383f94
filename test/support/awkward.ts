// Seeded data that is large enough for several chunks, and has what kernels get wrong.
import { dataArray } from "../../core/data/array.ts";
import { withCellData, withPointData } from "../../core/data/attributes.ts";
import { cellCount, pointCount } from "../../core/data/counts.ts";
import { DUPLICATE, GHOST_ARRAY, HIDDEN_CELL } from "../../core/data/ghosts.ts";
import { unstructuredGrid } from "../../core/data/meshes.ts";
import { SOLID_FACES } from "../../core/kernels/cells/cell-shapes.ts";
import { seededRandom } from "./geometry.ts";

const cellsOf = (type, text) => text.split(" ").map((cell) => [type, [...cell].map(Number)]);

/** Ways to fill a box. The last ones are collapsed, flat, or no solids. */
const FILLINGS = [
  cellsOf(12, "01234567"),
  cellsOf(11, "01324576"),
  cellsOf(10, "0126 0236 0376 0746 0456 0516"),
  cellsOf(13, "021465 032476"),
  cellsOf(14, "01236 04516 03746"),
  cellsOf(12, "01224566 02334677"),
  [...cellsOf(10, "0122"), ...cellsOf(9, "0123"), ...cellsOf(3, "06")],
];

/** The first layers hold hexahedra, the next tetrahedra, and the rest anything. `polyhedra` adds some of those. */
export function mixedMesh(n, Type, seed, polyhedra = false) {
  const random = seededRandom(seed);
  const side = n + 1;
  const indexOf = (id, axis, along) => Math.floor(id / along ** axis) % along;
  const points = Type.from(
    { length: 3 * side ** 3 },
    (_, at) => indexOf(Math.floor(at / 3), at % 3, side) + 0.3 * random(),
  );
  const corners = [0, 1, side + 1, side].concat([0, 1, side + 1, side].map((step) => step + side * side));
  const [types, connectivity, offsets] = [[], [], [0]];
  const faces = { connectivity: [], size: 4, cellOffsets: [0] };
  for (let box = 0; box < n ** 3; box++) {
    const [i, j, k] = [0, 1, 2].map((axis) => indexOf(box, axis, n));
    const filling = k < n / 4 ? 0 : k < n / 2 ? 2 : Math.floor(random() * FILLINGS.length);
    for (const [type, own] of FILLINGS[filling]) {
      const ids = own.map((corner) => i + side * (j + side * k) + corners[corner]);
      const isPolyhedron = polyhedra && filling === 0 && random() < 0.1;
      if (isPolyhedron) faces.connectivity.push(...SOLID_FACES[12].flat().map((corner) => ids[corner]));
      faces.cellOffsets.push(faces.connectivity.length / 4);
      types.push(isPolyhedron ? 42 : type);
      offsets.push(connectivity.push(...ids));
    }
  }
  return unstructuredGrid({ points, types, connectivity, offsets, ...(polyhedra && { faces }) });
}

/** Adds a scalar "f", a vector "v", a tuple of five "w" and whole numbers "n" to the points, and "c" to the cells. */
export function withAwkwardFields(data, Type, seed) {
  const random = seededRandom(seed);
  const odd = [Number.NaN, Infinity, -Infinity, -0];
  function field(name, tuples, components) {
    const value = (_, at) =>
      random() < 0.001 ? odd[at % 4] : Math.sin(at / components / 9) + 0.1 * random();
    return dataArray(name, Type.from({ length: tuples * components }, value), components);
  }
  const points = pointCount(data);
  const whole = dataArray(
    "n",
    Int32Array.from({ length: points }, () => 1000 * random()),
  );
  const arrays = [field("f", points, 1), field("v", points, 3), field("w", points, 5), whole];
  return withCellData(withPointData(data, ...arrays), field("c", cellCount(data), 3));
}

export function withSomeGhosts(data, seed) {
  const random = seededRandom(seed);
  const mark = () => [DUPLICATE, HIDDEN_CELL][Math.floor(40 * random())] ?? 0;
  return withCellData(data, dataArray(GHOST_ARRAY, Uint8Array.from({ length: cellCount(data) }, mark)));
}
