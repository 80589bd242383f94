// A group of ranks may fill no box, and their pieces may have ghost cells. VTK must still read the whole grid.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { seededRandom } from "../../../core/kernels/math/random.ts";
import { divide } from "../../support/divisions.ts";
import { pointList, VOLUMES, withFields } from "../../support/grids.ts";
import { onRanks } from "../../support/ranks.ts";
import { valuesOf } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { withVtk } from "../../support/vtk.ts";
import { writeXml } from "../../support/xml-files.ts";

const READ = `
import json, sys, vtk
said = vtk.vtkStringOutputWindow()
vtk.vtkOutputWindow.SetInstance(said)
def read(name):
    reader = vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(name)
    reader.Update()
    grid = reader.GetOutput()
    values = lambda array: [array.GetValue(at) for at in range(array.GetNumberOfValues())]
    return {
        "points": [grid.GetPoint(at) for at in range(grid.GetNumberOfPoints())],
        "f": values(grid.GetPointData().GetArray("f")),
        "cell": values(grid.GetCellData().GetArray("cell")),
        "ghosts": sum(values(grid.GetCellData().GetArray("vtkGhostType"))),
    }
print(json.dumps({"grids": [read(name) for name in sys.argv[1:]], "said": said.GetOutput()}))
`;

test("VTK reads the whole grid from fewer files than ranks", () => {
  const wholes = ["image", "rectilinear", "curvilinear"].map((kind) =>
    withFields(VOLUMES[kind](4), { f: (x, y, z) => x + 3 * y + 9 * z }),
  );
  const files = wholes.map((whole, at) => {
    const pieces = divide(whole, { pieces: 5, layers: 1, stale: true }, seededRandom(7 + at));
    const outputDirectory = scratch();
    return onRanks(5, (communicator) =>
      writeXml(pieces[communicator.rank], { numberOfFiles: 2 }, { outputDirectory, communicator }),
    )[0];
  });
  const sources = files.flatMap((file) => readFileSync(file, "utf8").match(/Source="[^"]*"/g));
  expect(sources.length, "some file is listed for several extents").toBeGreaterThan(2 * files.length);
  const grids = wholes.map((whole) => ({
    points: pointList(whole),
    f: valuesOf(whole, "f"),
    cell: valuesOf(whole, "cell", "CELLS"),
    ghosts: 0,
  }));
  expect(withVtk(READ, ...files)).toEqual({ grids, said: "" });
});
