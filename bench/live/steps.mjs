// A simulation for bench/live.mjs, which copies it beside a runtime. It prints the share of time that catalyze takes.
// With the word "sleep" it does no work, and prints the share of a core that the rest of the process takes.
const [WARM_UP, STEPS] = [1000, 5000];

/** @type {typeof import("../../core/index.ts")} */
const { Mpi, Processor, table } = await import(new URL("index.mjs", import.meta.url).href);

const communicator = process.env.OMPI_COMM_WORLD_SIZE ? Mpi.world() : undefined;
const processor = new Processor({ communicator });
processor.addPipeline("rare.json");

/** @type {(milliseconds: number) => unknown} */
const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function measureSleeping() {
  sleep(2 * WARM_UP);
  const before = process.cpuUsage();
  sleep(STEPS);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / STEPS;
}

function measureSteps() {
  const build = () => table({});
  let [working, inside] = [0, 0];
  for (let step = -WARM_UP; step < STEPS; step++) {
    const start = performance.now();
    while (performance.now() - start < 1);
    const worked = performance.now();
    // A solver's ranks keep pace with one another.
    communicator?.allReduce([0], "sum");
    const entered = performance.now();
    processor.process({ step }, build);
    if (step < 0) continue;
    inside += performance.now() - entered;
    working += worked - start;
  }
  return inside / working;
}

const share = process.argv[2] === "sleep" ? measureSleeping() : measureSteps();
if (!communicator?.rank) console.log(share);
processor.finalize();
