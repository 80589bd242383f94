// VTK 9.7 measures with a sign, so it tells whether the cells that filters make are the right way round.
import { join } from "node:path";
import { expect, test } from "vitest";
import { XMLWriter } from "../../core/algorithms.ts";
import { expectClose } from "../support/cells.ts";
import { momentsOf, through } from "../support/concave.ts";
import { VOLUMES } from "../support/grids.ts";
import { run } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { BLOCKS, blockPair, MIRRORED_GRIDS, renumbered } from "../support/shapes.ts";
import { withVtk } from "../support/vtk.ts";

const MEASURE = `
import json, sys, vtk
from vtk.util.numpy_support import vtk_to_numpy
def volumes(file):
    reader = vtk.vtkXMLUnstructuredGridReader(); reader.SetFileName(file)
    sizes = vtk.vtkCellSizeFilter(); sizes.SetInputConnection(reader.GetOutputPort()); sizes.Update()
    return vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume")).tolist()
print(json.dumps([volumes(file) for file in sys.argv[1:]]))
`;

function expectSameInVtk(grids) {
  const outputDirectory = scratch();
  for (const [at, grid] of grids.entries())
    run(XMLWriter("input", { fileName: `${at}.vtu` }), grid, { outputDirectory });
  const found = withVtk(MEASURE, ...grids.map((_, at) => join(outputDirectory, `${at}.vtu`)));
  expect(Math.min(...found.flat())).toBeGreaterThan(0);
  expectClose(
    found.map((volumes) => volumes.reduce((a, b) => a + b)),
    grids.map((grid) => momentsOf(grid)[0]),
    1e-6,
  );
}

test("its own wedges, and what a clip leaves of them, have the same volumes in both programs", () => {
  const wedges = renumbered(VOLUMES.wedges(3), () => true);
  const clipType = { origin: [0.1, 0, 0], normal: [1, 2, 3] };
  expectSameInVtk([wedges, through(wedges, ["Clip", { clipType }]), through(wedges, "Tetrahedralize")]);
});

test("it finds positive volumes in the cells that are made of mirrored grids and concave cells", () => {
  const mirrored = Object.values(MIRRORED_GRIDS).map((make) => make(2));
  const others = [renumbered(VOLUMES.pyramids(2), (cell) => cell % 2), blockPair(BLOCKS.cup, 1)[0]];
  expectSameInVtk([
    ...mirrored.map((grid) => through(grid, "CleanToGrid")),
    ...[...mirrored, ...others].map((grid) => through(grid, "Tetrahedralize")),
  ]);
});
