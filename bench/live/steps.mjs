// A simulation for bench/live.mjs, which copies it beside a runtime. For each round of steps, it prints the share of
// time that catalyze takes.
// With the word "sleep" it does no work, and prints the share of a core that the rest of the process takes.
const [ROUNDS, STEPS] = [6, 1000];

/** @type {typeof import("../../core/index.ts")} */
const { Mpi, Processor, table } = await import(new URL("index.mjs", import.meta.url).href);

const communicator = process.env.OMPI_COMM_WORLD_SIZE ? Mpi.world() : undefined;
const processor = new Processor({ communicator });
processor.addPipeline("rare.json");

/** @type {(milliseconds: number) => unknown} */
const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function measureSleeping() {
  sleep(2000);
  const before = process.cpuUsage();
  sleep(5000);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 5e6;
}

const build = () => table({});

/** @type {(round: number) => number} */
function measureRound(round) {
  const begun = performance.now();
  let inside = 0;
  for (let step = round * STEPS; step < (round + 1) * STEPS; step++) {
    const start = performance.now();
    while (performance.now() - start < 1);
    // A solver's ranks keep pace with one another.
    communicator?.allReduce([0], "sum");
    const entered = performance.now();
    processor.process({ step }, build);
    inside += performance.now() - entered;
  }
  return inside / (performance.now() - begun - inside);
}

const shares =
  process.argv[2] === "sleep"
    ? [measureSleeping()]
    : Array.from({ length: ROUNDS }, (_, round) => measureRound(round));
if (!communicator?.rank) console.log(shares.join("\n"));
processor.finalize();
