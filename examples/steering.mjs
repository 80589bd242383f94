// A solver that takes its time step from what a pipeline measures. The flow speeds up, and the step falls so that
// nothing crosses more than a set share of a cell. That share can be changed on the Live page while it runs.
//   node examples/steering.mjs
import { image, Processor } from "catalyze";

const CELLS = 50;
const SPACING = 1 / CELLS;

const processor = new Processor({ strict: true });
const courant = processor.steering.declare("courant", {
  default: 0.5,
  min: 0.01,
  max: 1,
  description: "The share of a cell that the flow may cross in a step.",
});
processor.addPipeline({
  nodes: {
    fastest: { type: "SteeringResult", input: "input", name: "speed", array: "u", reduction: "Maximum" },
  },
});

// Burgers' equation on a ring, with a force that speeds everything up.
let u = Float64Array.from({ length: CELLS }, (_, cell) => 1 + 0.5 * Math.sin((2 * Math.PI * cell) / CELLS));
const grid = () => image({ dimensions: [CELLS + 1, 1, 1], spacing: [SPACING, 1, 1], cellData: { u } });

for (let step = 0, time = 0; time < 2; step++) {
  processor.process({ step, time }, grid);
  const [speed = Number.NaN] = processor.steering.result("speed")?.values ?? [];
  if (Number.isNaN(speed)) throw new Error(`The solver has blown up at step ${step}.`);
  const dt = (courant.value * SPACING) / speed;
  if (step % 100 === 0) console.log(`Step ${step}: speed ${speed.toFixed(3)}, time step ${dt.toFixed(5)}`);

  const before = u;
  u = before.map((here, cell) => {
    const upwind = before[(cell + CELLS - 1) % CELLS];
    return here - (dt / SPACING) * 0.5 * (here ** 2 - upwind ** 2) + 2 * dt;
  });
  time += dt;
}
processor.finalize();
