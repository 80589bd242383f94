import { expect, test } from "vitest";
import { convert, exportedBy } from "./scripts.ts";

const SAVE = "CreateExtractor('VTU', registrationName='save').Writer.FileName = 'a.vtu'";

test("loops, functions, arguments and neighbouring modules make the nodes, with only what is not a default", () => {
  const cuts = `from paraview.simple import *
def cut(source, z):
    made = Slice(Input=source, registrationName=f"z{z}")
    made.SliceType.Origin = (0, 0, z)
    made.SliceType.Normal[0] = 0
    made.SliceType.Normal[2] = 1
    made.Triangulatetheslice = 1
    made.HyperTreeGridSlicer.Origin = [1, 2, 3]
    return made`;
  const { nodes, warnings } = convert(
    `
from cuts import cut
ComputeQuartiles(Input=grid)
for z in catalyst.get_args():
    CreateExtractor('VTP', cut(grid, int(z)))`,
    { files: { "cuts.py": cuts }, parameters: { args: ["1", 2] } },
  );
  const sliceAt = (z) => ({
    type: "Slice",
    input: "grid",
    sliceType: { type: "Plane", origin: [0, 0, z], normal: [0, 0, 1] },
  });
  expect(nodes).toEqual({
    z1: sliceAt(1),
    z2: sliceAt(2),
    VTP1: { type: "XMLWriter", input: "z1", fileName: "z1_{timestep:06d}.pvtp" },
    VTP2: { type: "XMLWriter", input: "z2", fileName: "z2_{timestep:06d}.pvtp" },
  });
  expect(warnings).toEqual([]);
});

test.each([
  ["5.9", "Threshold(ThresholdRange=[1, 2])", { type: "Threshold", lowerThreshold: 1, upperThreshold: 2 }],
  [
    "5.4",
    "Clip(ClipType='Scalar', Value=2)",
    { type: "Clip", clipType: { type: "Scalar" }, value: 2, invert: false },
  ],
  [
    "5.9",
    "AnnotateTimeFilter(Input=grid, Format='t=%.2f')",
    { type: "AnnotateTime", format: "t={time:.2f}" },
  ],
  [
    "5.9",
    "p = PlotOverLine(Source='Line'); p.Source.Point1 = [1, 0, 0]; p.Source.Point2 = [2, 0, 0]",
    { type: "PlotOverLine", point1: [1, 0, 0], point2: [2, 0, 0] },
  ],
  [
    "5.5",
    "Glyph(Vectors=['POINTS', 'v'], Scalars=['POINTS', 'None'], ScaleMode='vector', ScaleFactor=2)",
    { type: "Glyph", orientationArray: ["POINTS", "v"], scaleArray: ["POINTS", "v"], scaleFactor: 2 },
  ],
  [
    "5.11",
    "PassArrays(CellDataArrays=['p'])",
    {
      type: "PassArrays",
      cellDataArrays: ["p"],
      pointDataArrays: [],
      fieldDataArrays: [],
      rowDataArrays: [],
    },
  ],
  [
    "6.0",
    "SurfaceNormals().Set(FeatureAngle=10, Splitting=0)",
    { type: "GenerateSurfaceNormals", featureAngle: 10, splitting: false },
  ],
  [
    "6.0",
    "AxisAlignedReflect().ReflectionPlane.Set(Origin=[1, 2, 3], Normal=[0, 1, 0])",
    { type: "Reflect", plane: "Y", center: 2 },
  ],
])("ParaView %s's %s keeps its meaning", (version, line, node) => {
  const { nodes, warnings } = convert(`${line}\n${SAVE}`, { head: exportedBy(version) });
  expect(Object.values(nodes)[0]).toEqual({ input: "grid", ...node });
  expect(warnings).toEqual([]);
});

test("what an export leaves out is its plain default, and the user is told", () => {
  const { nodes, warnings } = convert(`Threshold(UpperThreshold=5)\n${SAVE}`, { head: exportedBy("5.11") });
  expect(nodes.Threshold1).toMatchObject({ lowerThreshold: 0, upperThreshold: 5 });
  expect(warnings).toEqual([expect.stringMatching(/^3: "Threshold1" gets LowerThreshold = 0/)]);
});

test("a source stands for the channel of its name, if there is one", () => {
  const script = `Wavelet(registrationName='wave')\n${SAVE}`;
  expect(convert(script, { inputs: ["wave"] }).nodes).toEqual({
    save: expect.objectContaining({ input: "wave" }),
  });
  expect(convert(script, { inputs: ["grid"] }).nodes.wave).toEqual({ type: "Wavelet" });
});

test("a channel's name may come from an argument", () => {
  const script = `TrivialProducer(registrationName="$\{args.channel}")\n${SAVE}`;
  expect(convert(script, { parameters: { args: "-v --channel=fluid" } }).nodes.save.input).toBe("fluid");
  expect(() => convert(script)).toThrow(/script.py:3 .*\n.*--channel NAME/);
});

test.each([
  [
    "a property that changes data",
    "c = Contour(Isosurfaces=[1])\nc.PointMergeMethod = 'Other'",
    /:4 .*PointMergeMethod/i,
  ],
  ["a misspelt property", "s = Shrink()\ns.ShrinkFaktor = 1", /:4 .*\n.*Did you mean "shrinkFactor"/],
  ["a value out of range", "s = Subdivide()\ns.NumberofSubdivisions = -1", /:4 .*cannot be -1/],
  ["a value in a part", "s = Slice()\ns.SliceType.Origin = [1, 2]", /:4 .*\n.*list of 3/],
  [
    "a filter that is missing",
    "\nSPHPlaneInterpolator()",
    /:4 .*"SPHPlaneInterpolator" is not in this runtime/,
  ],
  ["a plane that ParaView would place", "\nSlice()", /:4 .*no SliceType.Origin/],
  [
    "a value from the data",
    "r = grid.PointData['p'].GetRange()\nContour(Isosurfaces=[r[1] / 2])",
    /:4 .*set from the data/,
  ],
  [
    "a decision from the data",
    "\nif grid.GetDataInformation().GetNumberOfCells() > 0: Shrink()",
    /:4 .*needs the simulation's data/,
  ],
  ["a save outside an extractor", "\nSaveData('a.vtu')", /:4 .*SaveData cannot be part/],
  ["a format that is missing", "\nCreateExtractor('Exodus')", /:4 .*no writer for "Exodus"/],
  ["a circle", "\ns = Shrink(); s.Input = s", /:4 .*reads its own output/],
  ["an exception", "\n1 / 0", /:4 .*ZeroDivisionError/],
  ["an exit", "\nraise SystemExit(3)", /:4 .*SystemExit: 3/],
  ["Python 2", "\nprint 'hello'", /:4 .*\n.*Python 3/],
  ["a crash", "import os\nos.abort()", /script.py .*ended with SIGABRT/],
])("%s is an error with its line", (_, lines, message) => {
  expect(() => convert(`\n${lines}\n${SAVE}`)).toThrow(message);
});

test("a fault in a neighbouring module names that module", () => {
  expect(() => convert("import other", { files: { "other.py": "\nint('x')" } })).toThrow(
    /other.py:2 .*ValueError/,
  );
});

test("catalyst_initialize runs, the other hooks get a warning, and printing data is harmless", () => {
  const { nodes, warnings } = convert(`
def catalyst_execute(info):
    print(grid.PointData["p"].GetRange())
def catalyst_initialize():
    from mpi4py import MPI
    from vtkmodules.util import numpy_support
    print(f"{grid.GetDataInformation().GetBounds()[0]:.2f}", MPI.COMM_WORLD.Get_rank())
    ${SAVE}`);
  expect(Object.keys(nodes)).toEqual(["save"]);
  expect(warnings).toEqual([expect.stringMatching(/^3: catalyst_execute is never called/)]);
});

test("what a simulation would miss in catalyst_results is an error with the line", () => {
  expect(() => convert("\nCreateExtractor('steering', grid)")).toThrow(/:3 .*A steering extractor/);
  expect(() => convert(`\nCreateSteerableParameters('Knobs', result_mesh_name='knobs')\n${SAVE}`)).toThrow(
    /:3 .*result_mesh_name "knobs"/,
  );
  expect(convert(`\nCreateSteerableParameters('Knobs', 'Mine', 'steerable')\n${SAVE}`).warnings).toEqual([
    expect.stringMatching(/^3: A Python script cannot steer/),
  ]);
});

test("a script's texts stay text", () => {
  const { nodes } = convert(`
Calculator(Function='1', ResultArrayName='$\{x} é"')
CreateExtractor('VTU').Writer.FileName = '5%_$\{y}_%.3ts_%.2t.vtu'`);
  expect(nodes.Calculator1.resultArrayName).toBe('$${x} é"');
  expect(nodes.VTU1.fileName).toBe("5%%_$${y}_{timestep:03d}_{time:.2f}.vtu");
});

test("the VTKHDF extractor becomes HDFWriter, with a file for each step unless its name has none", () => {
  const { nodes, warnings } = convert(`
CreateExtractor('VTKHDF', grid, registrationName='each')
one = CreateExtractor('VTKHDF', grid, registrationName='one').Writer
one.FileName, one.CompressionLevel, one.ChunkSize, one.UseExternalPartitions = 'flow.vtkhdf', 4, 1000, 1`);
  expect(nodes).toEqual({
    each: { type: "HDFWriter", input: "grid", fileName: "dataset_{timestep:06d}.vtkhdf" },
    one: { type: "HDFWriter", input: "grid", fileName: "flow.vtkhdf", compressionLevel: 4 },
  });
  expect(warnings).toEqual([]);
});
