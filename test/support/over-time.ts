// Runs nodes over many steps, as a simulation would. Threads can load this, since it needs no test runner.
import { checkGrid } from "../../core/data/check.ts";
import { Processor } from "../../core/processor.ts";
import { accumulatorsOf } from "./accumulators.ts";

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/**
 * The output of `node` at each step of `reads`, by default at the last. With `saves`, it ends with a checkpoint.
 * `gridAt` gets the step and the time.
 */
export function follow(node, steps, gridAt, settings) {
  const {
    timeAt = (step) => step / 4,
    reads = [steps.at(-1)],
    saves = false,
    staticPart,
    ...options
  } = settings;
  const processor = new Processor({ strict: true, thorough: true, onWarning: fail, ...options });
  if (staticPart) processor.declareStatic(staticPart);
  const outputs = [];
  processor.addPipeline({
    nodesOverTime: accumulatorsOf([node]),
    coProcess({ step }, context) {
      if (reads.includes(step)) outputs.push(context.data(node));
    },
  });
  for (const step of steps) processor.process({ step, time: timeAt(step) }, () => gridAt(step, timeAt(step)));
  if (saves) processor.checkpoint();
  processor.finalize();
  for (const output of outputs) checkGrid(output, true);
  return outputs;
}

function fail(warning) {
  throw warning;
}

/** A vortex that spins up and rises ever faster. It is linear in space and in time, so only the integration errs. */
export const vortexAt = (time) => (x, y) => [-(1 + time) * y, (1 + time) * x, 0.1 * time];

/** Where a particle of that vortex is at `time`, which was at this point at `birth`. */
export function inVortex([x, y, z], birth, time) {
  const angle = time - birth + (time ** 2 - birth ** 2) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos * x - sin * y, sin * x + cos * y, z + 0.05 * (time ** 2 - birth ** 2)];
}
