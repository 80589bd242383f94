// A fluid that spins up like a rigid body, in a solver whose memory is not laid out as VTK's.
// It saves the vorticity on a slice. No array is copied when it is handed over.
//   node examples/component-arrays.mjs [FOLDER]
import { Gradient, Processor, rectilinearGrid, Slice, XMLWriter } from "catalyze";

const SIZE = 17;
const planes = new Float64Array(SIZE).map((_, at) => Math.sinh((2 * at) / (SIZE - 1) - 1));

// The velocity has one array for each component.
const [vx, vy, vz] = [0, 1, 2].map(() => new Float64Array(SIZE ** 3));
// The rest is an array of structures: density, pressure, density, pressure...
const state = new Float64Array(2 * SIZE ** 3);

/** @param {number} rate in radians for each unit of time */
function spin(rate) {
  for (let point = 0; point < SIZE ** 3; point++) {
    const [x, y] = [planes[point % SIZE], planes[Math.floor(point / SIZE) % SIZE]];
    vx[point] = -rate * y;
    vy[point] = rate * x;
    state[2 * point] = 1000;
    state[2 * point + 1] = 500 * rate ** 2 * (x * x + y * y);
  }
}

const grid = rectilinearGrid({
  x: planes,
  y: planes,
  z: planes,
  pointData: {
    velocity: [vx, vy, vz],
    density: { values: state, offset: 0, stride: 2 },
    pressure: { values: state, offset: 1, stride: 2 },
  },
});

const curl = Gradient("input", { scalarArray: "velocity", computeGradient: false, computeVorticity: true });
const middle = Slice(curl, { sliceType: { type: "Plane", origin: [0, 0, 0], normal: [0, 0, 1] } });
const processor = new Processor({ outputDirectory: process.argv[2] ?? "results/component-arrays" });
processor.addPipeline(XMLWriter(middle, { fileName: "middle_%t", frequency: 5 }));

for (let step = 0; step <= 10; step++) {
  const time = step / 10;
  spin(3 * time);
  processor.process({ step, time }, () => grid);
}
processor.finalize();
