// What the package exports is a promise. A name may join these lists, with a line in the docs; none may leave them.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as authoring from "../../core/authoring.ts";
import * as runtime from "../../core/index.ts";
import { node, projectRoot } from "../support/catalyze.ts";

const read = (path) => readFileSync(projectRoot + path, "utf8");
const words = (text) => text.match(/\w+/g).sort();
const isAlgorithm = (name) => "declaration" in { ...runtime }[name];

const ALGORITHMS = words(`
  AnnotateTime AppendAttributes AppendDatasets AppendGeometry Arrow AverageProfile BarChartView BlockScalars Box CSVWriter
  Calculator CellCenters CellDataToPointData CellSize CinemaWriter Clean CleanToGrid Clip ComputeDerivatives
  Cone Connectivity Contour Curvature Cylinder D3 DataSetWriter Decimate Delaunay2D Delaunay3D Elevation
  ExtractAMRBlocks ExtractBlock ExtractCTHFragments ExtractCTHParts ExtractCellsByRegion ExtractEdges
  ExtractLevel ExtractSelection ExtractSubset ExtractSurface FeatureEdges GLTFWriter GenerateIds
  GenerateSurfaceNormals Glyph Gradient GroupDatasets HDFWriter Histogram IntegrateVariables IsoVolume LevelScalars
  Line LineChartView LinearExtrusion LoopSubdivision MaskPoints Median MergeBlocks MeshQuality NormalGlyphs
  Outline OutlineCorners OutlineCurvilinearDataSet PPLYWriter PSTLWriter ParticlePath ParticleTracer PassArrays Plane PlotDataOverTime PlotOverLine
  PointDataToCellData PointSource ProbeLocation ProbePoints ProcessIdScalars QuadricClustering RandomVectors Reflect
  RenderView ResampleToImage ResampleWithDataset RotationalExtrusion Screenshot Show Shrink Slice Smooth
  Sphere SteeringResult StreakLine StreamTracer TemporalStatistics Subdivide SurfaceFlow SurfaceVectors Tessellate Tetrahedralize Text Threshold
  Transform TriangleStrips Triangulate Tube WarpByScalar WarpByVector Wavelet XMLWriter
`);

/** The names in the first column of a table of docs/reference/exports.md. */
function documented(entry, heading) {
  const section = read("docs/reference/exports.md").split(`## \`${entry}\`\n`)[1];
  const [table] = section.slice(section.indexOf(`| ${heading} |`)).split("\n\n");
  const cells = table.split("\n").map((row) => row.split("|")[1] ?? "");
  return cells.flatMap((cell) => cell.match(/(?<=(^ |, )`)\w+/g) ?? []).sort();
}

function typesOf(file) {
  const lists = Array.from(read(file).matchAll(/export (type )?\{([^}]*)\}/g));
  return lists.flatMap(([, areTypes, list]) => list.match(areTypes ? /\w+/g : /(?<=type )\w+/g) ?? []).sort();
}

/** The members of a class or an interface, as the package's declarations show them. */
function membersOf(file, name) {
  const [body] = read(`dist/types/${file}.d.ts`)
    .split(new RegExp(`(?:class|interface) ${name}\\b.*\\{\\n`))[1]
    .split(/^\}/m);
  return (body.match(/(?<=^ {4}(readonly |get )?)(?!constructor|readonly|get )\w+/gm) ?? []).sort();
}

test("the algorithms keep their names", () => {
  expect(Object.keys(runtime).filter(isAlgorithm).sort()).toEqual(ALGORITHMS);
});

test.each([
  ["catalyze", "core/index.ts", Object.keys(runtime).filter((name) => !isAlgorithm(name))],
  ["catalyze/algorithm", "core/authoring.ts", Object.keys(authoring)],
])(
  "%s exports the values and types that docs/reference/exports.md promises, and no others",
  (entry, file, values) => {
    expect(values.sort()).toEqual(documented(entry, "Values"));
    expect(typesOf(file)).toEqual(documented(entry, "Types"));
  },
);

test.each([
  [
    "BaseProcessor",
    "coprocessing/processor",
    `addPipeline addScript removePipeline removeAllPipelines declareStatic requestDataDescription coProcess process
    wait checkpoint finalize steering`,
  ],
  [
    "ProcessorOptions",
    "coprocessing/processor",
    "outputDirectory inputs strict thorough communicator onError onWarning onTiming live threads backgroundWriting",
  ],
  [
    "DataDescription",
    "coprocessing/description",
    "step time forceOutput userData inputs setTimeData addInput input",
  ],
  [
    "InputDescription",
    "coprocessing/description",
    "name needed fields grid wholeExtent needsField setGrid request",
  ],
  [
    "ScriptContext",
    "coprocessing/script-types",
    "rank size outputDirectory parameters steering data bounds range write",
  ],
  ["CatalyzeError", "diagnostics/problem", "name reason details"],
  ["ProblemDetails", "diagnostics/problem", "place remedy failure cause"],
  ["Communicator", "parallel/communicator", "rank size allReduce broadcast allGather exchange"],
  ["DataArray", "data/array", "name type components tuples buffers stride roles componentNames"],
  ["PipelineNode", "pipeline/declaration", "id place inputs properties"],
  [
    "Traits",
    "pipeline/declaration",
    "name produces innerKinds ghostLayers timeDependent reads carries validate",
  ],
  ["StepContext", "pipeline/context", "step time rank size derive warn"],
  ["Context", "pipeline/context", "communicator outputDirectory state"],
])("%s shows just the members that are promised", (name, file, members) => {
  expect(membersOf(file, name)).toEqual(words(members));
});

test("the declarations hold together without the members that are hidden", () => {
  const flags = "--ignoreConfig --noEmit --strict --module nodenext --types node".split(" ");
  const entries = ["dist/types/index.d.ts", "dist/types/authoring.d.ts"];
  const { status, stdout } = node(["node_modules/typescript/bin/tsc", ...flags, ...entries], projectRoot);
  expect([status, stdout]).toEqual([0, ""]);
});
