import { expect, test } from "vitest";
import { convert } from "./scripts.ts";

const PLANE = "s = Slice(); s.SliceType.Origin = [0, 0, 0]";

test.each([
  [
    `c = Contour(Isosurfaces=[1], PointMergeMethod="Don't Merge Points")`,
    { type: "Contour", isosurfaces: [1], pointMergeMethod: "Don't Merge Points" },
  ],
  [
    "c = Contour(Isosurfaces=[1]); c.PointMergeMethod.Divisions = [50, 50, 50]",
    { type: "Contour", isosurfaces: [1] },
  ],
  [
    `${PLANE}; s.Mergeduplicatedpointsintheslice = 0`,
    { type: "Slice", mergeDuplicatedPointsInTheSlice: false },
  ],
  [
    `${PLANE}; s.PointMergeMethod = "Don't Merge Points"`,
    { type: "Slice", mergeDuplicatedPointsInTheSlice: false },
  ],
  [`${PLANE}; s.PointMergeMethod = "Uniform Binning"`, { type: "Slice" }],
  ["Gradient(Dimensionality='Two')", { type: "Gradient", dimensionality: "Two" }],
  ["CellDatatoPointData(PieceInvariant=0)", { type: "CellDataToPointData", pieceInvariant: false }],
  ["ExtractSurface(PieceInvariant=0, FastMode=0)", { type: "ExtractSurface", pieceInvariant: false }],
  ["Clean(PieceInvariant=0)", { type: "Clean" }],
  ["MeshQuality(LinearApproximation=1)", { type: "MeshQuality", linearApproximation: true }],
  ["GroupDatasets(OutputType='vtkMultiBlockDataSet')", { type: "GroupDatasets" }],
  [
    "ResampleWithDataset(SourceDataArrays=grid, DestinationMesh=grid, SnapToCellWithClosestPoint=1)",
    {
      type: "ResampleWithDataset",
      input: { sourceDataArrays: "grid", destinationMesh: "grid" },
      snapToCellWithClosestPoint: true,
    },
  ],
])("%s keeps its meaning", (line, node) => {
  const { nodes } = convert(`${line}\nCreateExtractor('VTU')`);
  expect(Object.values(nodes)[0]).toEqual({ input: "grid", ...node });
});

/** The nodes of an extractor whose writer has these settings, without its file's name. */
function writing(kind, settings, before = "") {
  const { nodes } = convert(
    `${before}\nCreateExtractor('${kind}', grid, registrationName='save').Writer.Set(${settings})`,
  );
  const { fileName: _, ...save } = nodes.save;
  return { ...nodes, save };
}

test("lists of arrays and blocks count only with their switches", () => {
  const plain = { type: "XMLWriter", input: "grid" };
  const lists = "PointDataArrays=['p'], Selectors=['/Root/wall']";
  expect(writing("VTM", `${lists}, ChooseArraysToWrite=0, ChooseBlocksToWrite=0`)).toEqual({ save: plain });
  expect(writing("VTM", `${lists}, ChooseArraysToWrite=1, ChooseBlocksToWrite=1`)).toEqual({
    "save blocks": { type: "ExtractBlock", input: "grid", selectors: ["/Root/wall"] },
    save: { ...plain, input: "save blocks", chooseArraysToWrite: true, pointDataArrays: ["p"] },
  });
  expect(writing("VTU", "UseSubdirectory=0").save).toEqual({ ...plain, useSubdirectory: false });
});

test("a PLY file takes its colour map and its opacities", () => {
  const table = `lut = GetColorTransferFunction('p')
lut.Set(RGBPoints=[0, 0, 0, 1, 1, 1, 0, 0], ColorSpace='RGB', ScalarRangeInitialized=1)
lut.RescaleTransferFunction(2, 4)
GetOpacityTransferFunction('p').Points = [2, 0.5, 0.5, 0, 4, 1, 0.5, 0]`;
  const settings = "EnableAlpha=1, ColorArrayName=['POINTS', 'p'], LookupTable=lut";
  const plain = { type: "PPLYWriter", input: "grid" };
  expect(writing("PLY", settings, table).save).toEqual(plain);
  expect(writing("PLY", `EnableColoring=1, ${settings}`, table).save).toEqual({
    ...plain,
    enableColoring: true,
    enableAlpha: true,
    colorArrayName: ["POINTS", "p"],
    lookupTable: { rgbPoints: [2, 0, 0, 1, 4, 1, 0, 0], colorSpace: "RGB", opacityPoints: [2, 0.5, 4, 1] },
  });
  const preset = `${table}\nlut.ApplyPreset('Turbo')`;
  expect(() => writing("PLY", `EnableColoring=1, ${settings}`, preset)).toThrow(/cannot be a preset/);
});
