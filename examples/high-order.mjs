// A wave in the wall of a pipe bend that is only twelve Lagrange hexahedra, as a spectral element code might hold it.
// It saves the volume of the wall, and a picture of the same cells at two levels of subdivision.
//   node examples/high-order.mjs [FOLDER]
import {
  Contour,
  CSVWriter,
  ExtractSurface,
  IntegrateVariables,
  Processor,
  RenderView,
  Screenshot,
  Show,
  Transform,
  unstructuredGrid,
} from "catalyze";

/** Through the wall, around the pipe and along it. */
const CELLS = [1, 4, 3];
const DEGREES = [2, 6, 5];

/** VTK lists a hexahedron's corners, and then the nodes inside each edge, each face and the body. "*" is inside an axis. */
const PARTS = [
  "000 100 110 010 001 101 111 011",
  "*00 1*0 *10 0*0 *01 1*1 *11 0*1 00* 10* 11* 01*",
  "0** 1** *0* *1* **0 **1",
  "***",
].flatMap((words) => words.split(" "));
const NODES = PARTS.flatMap((part) => {
  const [is, js, ks] = DEGREES.map((degree, axis) =>
    part[axis] === "*"
      ? Array.from({ length: degree - 1 }, (_, at) => at + 1)
      : [degree * Number(part[axis])],
  );
  return ks.flatMap((k) => js.flatMap((j) => is.map((i) => [i, j, k])));
});

// The nodes of all cells make one lattice, which closes around the pipe.
const [through, around, along] = CELLS.map((cells, axis) => cells * DEGREES[axis]);
const [points, wave] = /** @type {number[][]} */ ([[], []]);
for (let k = 0; k <= along; k++) {
  for (let j = 0; j < around; j++) {
    for (let i = 0; i <= through; i++) {
      const [radius, angle, bend] = [
        0.6 + (0.4 * i) / through,
        (2 * Math.PI * j) / around,
        (Math.PI * k) / along,
      ];
      const reach = 2 + radius * Math.cos(angle);
      points.push(reach * Math.cos(bend), reach * Math.sin(bend), -radius * Math.sin(angle));
      wave.push(radius * Math.cos(2 * angle + 4 * bend));
    }
  }
}
const [connectivity, offsets, degrees] = /** @type {number[][]} */ ([[], [0], []]);
for (let cell = 0; cell < CELLS[1] * CELLS[2]; cell++) {
  const [firstJ, firstK] = [DEGREES[1] * (cell % CELLS[1]), DEGREES[2] * Math.floor(cell / CELLS[1])];
  for (const [i, j, k] of NODES)
    connectivity.push(i + (through + 1) * (((firstJ + j) % around) + around * (firstK + k)));
  offsets.push(connectivity.length);
  degrees.push(...DEGREES);
}

const wall = unstructuredGrid({
  points: Float64Array.from(points),
  types: "lagrangeHexahedron",
  connectivity,
  offsets,
  pointData: { wave: Float64Array.from(wave) },
  cellData: {
    HigherOrderDegrees: { values: Int32Array.from(degrees), components: 3, active: "higherOrderDegrees" },
  },
});

const style = /** @type {const} */ ({
  representation: "Surface With Edges",
  colorBy: "wave",
  edgeColor: "#000000",
  lineWidth: 2,
});
const beside = Transform("input", { transform: { type: "Transform", translate: [-6.8, 0, 0] } });
const skin = ExtractSurface("input", { nonlinearSubdivisionLevel: 4 });
const view = RenderView(
  [
    Show(beside, { ...style, nonlinearSubdivisionLevel: 0, colorLegend: false }),
    Show("input", { ...style, nonlinearSubdivisionLevel: 4 }),
    Show(Contour(skin, { contourBy: "wave", isosurfaces: [0] }), { color: "#ffffff" }),
  ],
  {
    viewSize: [1200, 420],
    cameraPosition: [-2.6, -12, 12],
    cameraFocalPoint: [-2.6, 1.1, 0],
    cameraViewUp: [0, 0, 1],
    cameraViewAngle: 18,
  },
);
const processor = new Processor({ outputDirectory: process.argv[2] ?? "results/high-order" });
processor.addPipeline([
  Screenshot(view, { fileName: "high-order.png" }),
  CSVWriter(IntegrateVariables("input"), { fileName: "volume", fieldAssociation: "Cell Data" }),
]);
processor.process({ step: 0, time: 0 }, () => wall);
processor.finalize();
