// One rank lacks a field in one step of a run that is not strict.
import { heap } from "../../../core/data/memory.ts";
import { image, Mpi, Processor } from "../../../core/index.ts";
import { gather } from "../../../core/parallel/gather.ts";

const communicator = Mpi.world();
const { rank } = communicator;
const errors = [];
const processor = new Processor({ onError: (error) => errors.push(error.message) });
processor.addPipeline({
  nodes: {
    slope: { type: "Gradient", input: "input", scalarArray: "p" },
    save: { type: "XMLWriter", input: "slope", fileName: "slope_%t" },
  },
});
const succeeded = [0, 1, 2].map((step) => {
  const pointData = { [step === 1 && rank === 2 ? "q" : "p"]: new Float32Array(8) };
  return processor.process({ step }, () => image({ extent: [rank, rank + 1, 0, 1, 0, 1], pointData }));
});
const reports = gather({ succeeded, errors }, { ...heap, communicator });
if (rank === 0) console.log(JSON.stringify(reports));
