// A dense front that crosses a unit cube, followed by a patch of finer cells, in both kinds of AMR.
// It saves each hierarchy, and a history of its mass. Coarse cells under a patch do not count.
//   node examples/amr.mjs [FOLDER]
import {
  CSVWriter,
  IntegrateVariables,
  image,
  nonOverlappingAmr,
  overlappingAmr,
  Processor,
  XMLWriter,
} from "catalyze";

/**
 * The cube from `left` to `right` along x, with the density of a front at `front`.
 * @param {number} level @param {number} left @param {number} right @param {number} front
 */
function block(level, left, right, front) {
  const cells = 8 * 2 ** level;
  const length = (right - left) * cells;
  const density = new Float64Array(length * cells * cells).map((_, cell) => {
    const x = left + ((cell % length) + 0.5) / cells;
    return 2 - Math.tanh((x - front) / 0.03);
  });
  return image({
    origin: [left, 0, 0],
    spacing: [1 / cells, 1 / cells, 1 / cells],
    dimensions: [length + 1, cells + 1, cells + 1],
    cellData: { density },
  });
}

const processor = new Processor({ outputDirectory: process.argv[2] ?? "results/amr" });
for (const name of ["patches", "leaves"]) {
  processor.addPipeline([
    XMLWriter(name, { fileName: `${name}_%t` }),
    CSVWriter(IntegrateVariables(name), { fileName: `${name}-mass`, fieldAssociation: "Cell Data" }),
  ]);
}

for (let step = 0; step <= 4; step++) {
  const front = (2 + step) / 8;
  const [left, right] = [front - 1 / 8, front + 1 / 8];
  const fine = block(1, left, right, front);
  processor.process(
    { step, time: front },
    {
      // Overlapping, as in AMReX or Chombo: the coarse level covers all, and the patch lies over it.
      patches: () => overlappingAmr([[block(0, 0, 1, front)], [fine]]),
      // Non-overlapping, as in FLASH or p4est: the patch takes the place of coarse blocks.
      leaves: () => nonOverlappingAmr([[block(0, 0, left, front), block(0, right, 1, front)], [fine]]),
    },
  );
}
processor.finalize();
