// High-order cells beside VTK 9.7: the order of their nodes, their bases, and the files that hold them.
import { join } from "node:path";
import { expect, test } from "vitest";
import { CellCenters, DataSetWriter, ResampleWithDataset, XMLWriter } from "../../core/algorithms.ts";
import { dataArray } from "../../core/data/array.ts";
import { withPointData } from "../../core/data/attributes.ts";
import { readDataFile } from "../../core/io/reader/read.ts";
import { pointList } from "../support/grids.ts";
import {
  cloud,
  highOrderMesh,
  integralOf,
  KINDS,
  kindOf,
  measureOf,
  referenceOf,
} from "../support/high-order.ts";
import { run, valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { withVtk } from "../support/vtk.ts";

/** For each file: a few places in each cell with the field's value there, and the centres of the cells. */
const SAMPLE = `
import json, sys, vtk
def sample(file):
    reader = vtk.vtkXMLUnstructuredGridReader() if file.endswith("vtu") else vtk.vtkUnstructuredGridReader()
    reader.SetFileName(file); reader.Update()
    grid = reader.GetOutput(); field = grid.GetPointData().GetArray("f")
    found = {"places": [], "values": [], "centres": []}
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)
        centre = [0.0] * 3; cell.GetParametricCenter(centre)
        for at in ([0.1, 0.2, 0.3], [0.6, 0.15, 0.2], [0.05, 0.3, 0.6], centre):
            if cell.GetCellType() == 37 and at is not centre: at = [0.3 + 0.4 * at[0], 0.3 + 0.4 * at[1], 0.5 + 0.3 * at[2]]
            x, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
            cell.EvaluateLocation(vtk.reference(0), at, x, weights)
            found["places"].append(x)
            found["values"].append(sum(w * field.GetValue(cell.GetPointId(i)) for i, w in enumerate(weights)))
        found["centres"].append(x)
    return found
print(json.dumps([sample(file) for file in sys.argv[1:]]))
`;

/** No basis holds these exactly, so only the very same one gives the same values. */
function wavy(kind, isRational) {
  const map = (x, y, z) => [
    x + 0.1 * Math.sin(2 * y + z),
    y + 0.1 * Math.sin(2 * x),
    z + 0.1 * Math.cos(2 * x + y),
  ];
  const mesh = highOrderMesh(kind, {
    map,
    seed: 5,
    fields: { f: (x, y, z) => Math.sin(3 * x + y) + z * z * y },
  });
  const weights = Float64Array.from(
    pointList(mesh),
    ([x, y, z]) => 1 + 0.2 * Math.sin(5 * x + 3 * y + 2 * z),
  );
  return isRational ? withPointData(mesh, dataArray("w", weights, 1, ["rationalWeights"])) : mesh;
}

function disagreements(cases, write) {
  const outputDirectory = scratch();
  const files = cases.map(({ mesh }, at) => join(outputDirectory, write(mesh, `${at}`, { outputDirectory })));
  return withVtk(SAMPLE, ...files).flatMap(({ places, values, centres }, at) => {
    const { name, mesh } = cases[at];
    const probe = ResampleWithDataset({ sourceDataArrays: "input", destinationMesh: "places" });
    const ours = [
      ...valuesOf(run(probe, { input: mesh, places: cloud(places) }), "f"),
      ...pointList(run(CellCenters("input"), mesh)).flat(),
    ];
    const gap = Math.max(
      ...[...values, ...centres.flat()].map((value, place) => Math.abs(value - ours[place])),
    );
    return gap < 1e-8 ? [] : [`${name}: ${gap}`];
  });
}

test("VTK finds our values and centres in every kind of cell of an XML file", () => {
  const cases = KINDS.flatMap((kind) =>
    [false, true].slice(0, referenceOf(kind).isBezier ? 2 : 1).map((isRational) => ({
      name: `${isRational ? "rational " : ""}${kind.name}`,
      mesh: wavy(kind, isRational),
    })),
  );
  const write = (mesh, fileName, options) =>
    run(XMLWriter("input", { fileName }), mesh, options) ?? `${fileName}.vtu`;
  expect(disagreements(cases, write)).toEqual([]);
});

test("VTK finds our values in the hexahedra of a legacy file", () => {
  const kinds = [
    kindOf("lagrange", "Hexahedron", 3),
    kindOf("bezier", "Hexahedron", 2),
    kindOf("lagrange", "Hexahedron", 3, 2, 4),
  ];
  const cases = kinds.map((kind) => ({ name: kind.name, mesh: wavy(kind) }));
  const write = (mesh, fileName, options) =>
    run(DataSetWriter("input", { fileName }), mesh, options) ?? `${fileName}.vtk`;
  expect(disagreements(cases, write)).toEqual([]);
});

const MAKE = `
import json, sys, vtk
made = []
for kind in [*range(68, 74), *range(75, 81)]:
    for order, complete in ((2, True), (3, False), (4, False)):
        if complete and kind not in (69, 71, 73): continue
        source = vtk.vtkCellTypeSource()
        source.SetCellType(kind); source.SetCellOrder(order); source.SetCompleteQuadraticSimplicialElements(complete)
        source.SetBlocksDimensions(2, 1, 1); source.SetOutputPrecision(1); source.SetPolynomialFieldOrder(1); source.Update()
        for writer, extension in ((vtk.vtkXMLUnstructuredGridWriter(), "vtu"), (vtk.vtkUnstructuredGridWriter(), "vtk")):
            made.append(f"{sys.argv[1]}/{kind}-{order}.{extension}")
            if extension == "vtk": writer.SetFileTypeToBinary()
            writer.SetInputData(source.GetOutput()); writer.SetFileName(made[-1]); writer.Write()
print(json.dumps(made))
`;

test("the blocks that VTK fills with cells of any order, in XML and in legacy files, have their size and their centre", () => {
  const files = withVtk(MAKE, scratch());
  expect(files).toHaveLength(54);
  for (const file of files) {
    const grid = readDataFile(file);
    const x = dataArray(
      "x",
      Float64Array.from(pointList(grid), ([x]) => x),
    );
    expect(measureOf(grid), file).toBeCloseTo(2, 6);
    expect(integralOf(withPointData(grid, x), "x"), file).toBeCloseTo(2, 6);
  }
});
