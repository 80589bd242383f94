// A plate that sinks in still water: two solvers, and so two inputs. It saves a history of the water's load on the
// plate, and the plate more often than that. This is the long form of a step, which asks what is needed first.
//   node examples/fluid-and-solid.mjs [FOLDER]
import {
  CSVWriter,
  DataDescription,
  IntegrateVariables,
  image,
  Processor,
  polyData,
  ResampleWithDataset,
  XMLWriter,
} from "catalyze";

const WEIGHT_OF_WATER = 9810;

/** A tank 4 m wide and 10 m deep, with its surface at z = 0. */
function fluid() {
  const pressure = new Float64Array(5 * 5 * 11).map(
    (_, point) => WEIGHT_OF_WATER * (10 - Math.floor(point / 25)),
  );
  return image({ dimensions: [5, 5, 11], origin: [-2, -2, -10], pointData: { pressure } });
}

/** A level plate of 2 m by 1 m. @param {number} depth */
function solid(depth) {
  const points = [-1, -0.5, -depth, 1, -0.5, -depth, 1, 0.5, -depth, -1, 0.5, -depth];
  return polyData({ points, polys: { connectivity: [0, 1, 2, 3], size: 4 } });
}

const inputs = ["fluid", "solid"];
const wetted = ResampleWithDataset({ sourceDataArrays: "fluid", destinationMesh: "solid" });
const processor = new Processor({ inputs, outputDirectory: process.argv[2] ?? "results/fluid-and-solid" });
processor.addPipeline([
  XMLWriter("solid", { fileName: "plate_%t", frequency: 2 }),
  CSVWriter(IntegrateVariables(wetted), { fileName: "load", frequency: 4 }),
]);

const description = new DataDescription(inputs);
for (let step = 0; step <= 12; step++) {
  const time = step / 4;
  description.setTimeData(time, step);
  if (!processor.requestDataDescription(description)) continue;
  const [water, plate] = description.inputs;
  if (water.needed) water.setGrid(fluid());
  if (plate.needed) plate.setGrid(solid(0.5 + time ** 2));
  processor.coProcess(description);
  console.log(`Step ${step} needed: ${water.needed ? "fluid and solid" : "solid"}`);
}
processor.finalize();
