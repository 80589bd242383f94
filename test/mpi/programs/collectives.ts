// Checks each collective against what every rank can work out for itself.
import assert from "node:assert/strict";
import { Mpi } from "../../../core/adaptors/mpi.ts";
import { scramble } from "../../../core/kernels/math/random.ts";

const world = Mpi.world();
const { rank, size } = world;
const everyone = Array.from({ length: size }, (_, other) => other);
const LENGTHS = [0, 1, 999, 1000, 1001, 3000, 70_001];
const bytesFor = (seed) =>
  new Uint8Array(LENGTHS[(scramble(seed) >>> 0) % LENGTHS.length]).map((_, at) => (at % 251) + seed);

const long = Array.from({ length: 2500 }, (_, at) => at + rank);
assert.deepEqual(
  [...world.allReduce(long, "sum")],
  long.map((_, at) => size * at + (size * (size - 1)) / 2),
);
assert.deepEqual([...world.allReduce([rank, -Infinity], "min")], [0, -Infinity]);
assert.deepEqual([...world.allReduce([rank, 0.5], "max")], [size - 1, 0.5]);
assert.equal(world.allReduce([], "sum").length, 0);

for (let round = 0; round < 20; round++) {
  assert.deepEqual(world.broadcast(bytesFor(round + rank), round % size), bytesFor(round + (round % size)));
  const part = (other) => bytesFor(100 * round + other).subarray(0, round % 2 ? 9 : undefined);
  assert.deepEqual(world.allGather(part(rank)), everyone.map(part));
}

// Exchanges follow each other at once, so a quick rank is ahead of a slow one.
for (let round = 0; round < 100; round++) {
  const seed = (from, to) => (round * size + from) * size + to;
  const writes = (from, to) => (scramble(~seed(from, to)) >>> 0) % 3 === 0;
  const outgoing = everyone.filter((to) => writes(rank, to)).map((to) => [to, bytesFor(seed(rank, to))]);
  const expected = everyone
    .filter((from) => writes(from, rank))
    .map((from) => [from, bytesFor(seed(from, rank))]);
  assert.deepEqual([...world.exchange(new Map(outgoing))], expected);
}
assert.throws(() => world.exchange(new Map([[size, new Uint8Array(1)]])), /There is no rank/);

const before = process.cpuUsage();
if (rank === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
world.exchange(new Map());
const { user, system } = process.cpuUsage(before);
const [busiest] = world.allReduce([(user + system) / 1e6], "max");
if (rank === 0) console.log(JSON.stringify({ size, busiest }));
