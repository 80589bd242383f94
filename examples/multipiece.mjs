// A hot spot that spreads in a unit cube, which the solver has split into slabs with a layer of ghost cells.
// It saves whole steps now and then, and a history of the total heat, in which each cell counts once.
//   node examples/multipiece.mjs [FOLDER]
import { CSVWriter, IntegrateVariables, image, multiPiece, Processor, XMLWriter } from "catalyze";

const [CELLS, SLABS] = [24, 4];
const DUPLICATE_CELL = 1;

/** The heat equation's solution for a unit of heat that starts at the centre. @param {number[]} xyz @param {number} time */
function temperatureAt(xyz, time) {
  const spread = 0.01 * (1 + time);
  const squaredDistance = xyz.reduce((sum, x) => sum + (x - 0.5) ** 2, 0);
  return Math.exp(-squaredDistance / spread) / (Math.PI * spread) ** 1.5;
}

/** @param {number} index @param {number} time */
function slab(index, time) {
  const [start, end] = [(index * CELLS) / SLABS, ((index + 1) * CELLS) / SLABS];
  const [first, last] = [Math.max(0, start - 1), Math.min(CELLS, end + 1)];
  const temperature = new Float32Array(CELLS * CELLS * (last - first));
  const vtkGhostType = new Uint8Array(temperature.length);
  for (let cell = 0; cell < temperature.length; cell++) {
    const [i, j, k] = [cell % CELLS, Math.floor(cell / CELLS) % CELLS, first + Math.floor(cell / CELLS ** 2)];
    const centre = [i, j, k].map((at) => (at + 0.5) / CELLS);
    temperature[cell] = temperatureAt(centre, time);
    if (k < start || k >= end) vtkGhostType[cell] = DUPLICATE_CELL;
  }
  // All pieces share one origin and spacing. The extent says where this one lies.
  const extent = [0, CELLS, 0, CELLS, first, last];
  return image({
    extent,
    spacing: [1 / CELLS, 1 / CELLS, 1 / CELLS],
    cellData: { temperature, vtkGhostType },
  });
}

const processor = new Processor({ outputDirectory: process.argv[2] ?? "results/multipiece" });
processor.addPipeline([
  XMLWriter("input", { fileName: "cube_%t", frequency: 4 }),
  CSVWriter(IntegrateVariables("input"), { fileName: "heat", fieldAssociation: "Cell Data" }),
]);

for (let step = 0; step <= 8; step++) {
  const time = step / 8;
  // On several ranks, each gives the same list, with null for the slabs of the others.
  const slabs = () => multiPiece(Array.from({ length: SLABS }, (_, index) => slab(index, time)));
  processor.process({ step, time }, slabs);
}
processor.finalize();
