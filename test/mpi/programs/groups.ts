// Ranks 3 and 1 co-process, while the others wait for them without a call to MPI. A collective of the world would hang.
import { existsSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { image, Mpi, Processor } from "../../../core/index.ts";

if ([1, 3].includes(Mpi.start().rank)) {
  const communicator = Mpi.group([3, 1]);
  const { rank } = communicator;
  const processor = new Processor({ communicator, strict: true });
  processor.addPipeline({
    nodes: {
      skin: { type: "ExtractSurface", input: "input" },
      area: { type: "IntegrateVariables", input: "skin" },
      save: { type: "XMLWriter", input: "area", fileName: "area" },
    },
  });
  processor.process({ step: 0 }, () => image({ extent: [rank, rank + 1, 0, 1, 0, 1] }));
  if (rank === 0) {
    console.log(JSON.stringify({ leader: Mpi.start().rank, size: communicator.size }));
    writeFileSync("done", "");
  }
} else {
  while (!existsSync("done")) await setTimeout(20);
}
