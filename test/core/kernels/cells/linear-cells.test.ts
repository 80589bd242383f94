import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { unstructuredGrid } from "../../../../core/index.ts";
import { linearCells } from "../../../../core/kernels/cells/linear-cells.ts";
import { signedVolume, totalArea, unsharedFaces } from "../../../support/geometry.ts";
import { cellList, pointList, withFields } from "../../../support/grids.ts";
import { valuesOf } from "../../../support/run.ts";

/** The nodes of VTK's cells in their order, as doubled coordinates. */
const HEXAHEDRON = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021";
const nodesOf = (text) => text.split(" ").flatMap((node) => Array.from(node, Number));
const quadratic = (x, y, z) => x * x - 2 * x * y + y * z + z * z;

function linear(types, points, connectivity = Array.from({ length: points.length / 3 }, (_, id) => id)) {
  return linearCells(withFields(unstructuredGrid({ points, types, connectivity }), { f: quadratic }), heap)
    .grid;
}

test.each([
  ["quadraticTetra", "000 200 020 002 100 110 010 001 101 011", 8 / 6, 16],
  ["quadraticHexahedron", HEXAHEDRON, 8, 24],
  ["triquadraticHexahedron", `${HEXAHEDRON} 011 211 101 121 110 112 111`, 8, 24],
  ["quadraticWedge", "000 020 200 002 022 202 010 110 100 012 112 102 001 021 201", 4, 20],
  ["quadraticPyramid", "000 200 220 020 002 100 210 120 010 001 101 111 011", 8 / 3, 20],
])(
  "a %s is filled by upright linear cells, with a quadratic field exact on their points",
  (type, nodes, volume, faces) => {
    const grid = linear(type, nodesOf(nodes));
    expect(signedVolume(grid)).toBeCloseTo(volume, 12);
    expect(unsharedFaces(grid).length).toBe(faces);
    expect(valuesOf(grid, "f")).toEqual(
      pointList(grid).map((point) => expect.closeTo(quadratic(...point), 12)),
    );
  },
);

test.each([
  ["quadraticTriangle", "000 200 020 100 110 010", 2],
  ["quadraticQuad", "000 200 220 020 100 210 120 010", 4],
])("a %s becomes four cells of its area", (type, nodes, area) => {
  const grid = linear(type, nodesOf(nodes));
  expect([cellList(grid).length, totalArea(grid)]).toEqual([4, expect.closeTo(area, 12)]);
});

test("neighbours share the centre of their common face", () => {
  const nodes = [0, 2].flatMap((shift) =>
    HEXAHEDRON.split(" ").map((node) => `${Number(node[0]) + shift}${node.slice(1)}`),
  );
  const distinct = [...new Set(nodes)];
  const grid = linear(
    "quadraticHexahedron",
    nodesOf(distinct.join(" ")),
    nodes.map((node) => distinct.indexOf(node)),
  );
  expect(pointList(grid).length).toBe(5 * 3 * 3);
});
