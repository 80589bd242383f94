import { expect, test } from "vitest";
import { leavesOf } from "../../../core/data/composite.ts";
import { image, multiBlock, overlappingAmr, polyData, unstructuredGrid } from "../../../core/index.ts";
import { LINEAR_DIMENSIONS } from "../../../core/kernels/cells/cell-shapes.ts";
import { everyFilter, FIELDS } from "../../support/every-filter.ts";
import { cellList, VOLUMES, withFields } from "../../support/grids.ts";
import { run } from "../../support/run.ts";

const NANS = { f: (x, y, z) => (x > 0 ? Number.NaN : y + z), v: (x, y) => [x < 0 ? Number.NaN : y, 1, 0] };
const triangles = (points, connectivity) => polyData({ points, polys: { connectivity, size: 3 } });
const SQUARE = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0];

const GRIDS = {
  "an empty image": image({ dimensions: [0, 0, 0] }),
  "an empty mesh": unstructuredGrid({ points: [], types: "tetra", connectivity: [] }),
  "an empty surface": polyData({ points: [] }),
  "one point": image({ dimensions: [1] }),
  "one voxel": VOLUMES.image(1),
  "one hexahedron": VOLUMES.hexahedra(1),
  "one polyhedron": VOLUMES.polyhedra(1),
  "one triangle": triangles(SQUARE.slice(0, 9), [0, 1, 2]),
  "a line of cells": image({ dimensions: [4], origin: [-1] }),
  "a flat image": image({ dimensions: [4, 1, 3], origin: [-1, 0, -1] }),
  "a flat mesh": unstructuredGrid({ points: SQUARE, types: "quad", connectivity: [0, 1, 2, 3] }),
};

const INPUTS = {
  ...Object.fromEntries(Object.entries(GRIDS).map(([name, grid]) => [name, withFields(grid, FIELDS)])),
  "NaN in an image": withFields(VOLUMES.image(2), NANS),
  "NaN in tetrahedra": withFields(VOLUMES.tetrahedra(2), NANS),
  "NaN on a surface": withFields(triangles(SQUARE, [0, 1, 2, 0, 2, 3]), NANS),
  "no block": multiBlock([null, multiBlock([])]),
  "blocks of surfaces": multiBlock([
    withFields(triangles(SQUARE, [0, 1, 2]), FIELDS),
    null,
    polyData({ points: [] }),
  ]),
  "one AMR block": overlappingAmr([[withFields(VOLUMES.image(2), FIELDS)]]),
};

const isAmr = ({ kind }) => kind === "amr";
const hasNoSolid = (data) =>
  leavesOf(data).every((leaf) => cellList(leaf).every(({ type }) => LINEAR_DIMENSIONS[type] < 3));

/** What some filters ask of their input, beyond the kinds that their ports name. */
const DEMANDS = {
  ExtractAMRBlocks: isAmr,
  ExtractLevel: isAmr,
  LevelScalars: isAmr,
  SurfaceFlow: hasNoSolid,
  SurfaceVectors: hasNoSolid,
};

function takes({ declaration }, input) {
  const kinds = leavesOf(input).map(({ kind }) => kind);
  const fits = ({ accepts = kinds }) => kinds.every((kind) => accepts.includes(kind));
  return Object.values(declaration.ports).every(fits) && (DEMANDS[declaration.name]?.(input) ?? true);
}

// `run` also checks that the input is unchanged, and that the output is a valid grid.
test.each(everyFilter())(
  "%s gives a valid result for awkward input, or refuses its kind with a remedy",
  (_, node) => {
    const faults = Object.entries(INPUTS).flatMap(([name, input]) => {
      try {
        run(node, input, { onWarning() {} });
        return takes(node, input) ? [] : `${name}: not refused`;
      } catch (error) {
        return !takes(node, input) && error.details?.remedy ? [] : `${name}: ${error.message}`;
      }
    });
    expect(faults).toEqual([]);
  },
);
