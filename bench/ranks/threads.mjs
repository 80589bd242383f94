// Simulates a job with a thread for each rank. The main thread carries out the collectives, and counts what they move.
import { MessageChannel, Worker } from "node:worker_threads";

/**
 * What one rank did in one step. Bytes are those that came from other ranks.
 * @typedef {object} Traffic
 * @property {number} collectives
 * @property {number} shared The bytes of reductions, broadcasts and all-gathers, which every rank gets.
 * @property {number} messages Those that it sent or received in exchanges.
 * @property {number} sent
 * @property {number} received
 * @property {number} held The most bytes that it sent and got in one collective.
 */

/**
 * @typedef {{ call: "allReduce", how: "sum" | "min" | "max", values: Float64Array }
 *   | { call: "broadcast", root: number, bytes: Uint8Array }
 *   | { call: "allGather", bytes: Uint8Array }
 *   | { call: "exchange", outgoing: ReadonlyMap<number, Uint8Array> }
 *   | { call: "begin" }
 *   | { call: "end", name: string }} Call
 */

/** @type {Record<string, (a: number, b: number) => number>} */
const REDUCTIONS = { sum: (a, b) => a + b, min: Math.min, max: Math.max };

/** @returns {Traffic} */
const noTraffic = () => ({ collectives: 0, shared: 0, messages: 0, sent: 0, received: 0, held: 0 });

/**
 * @param {readonly ReadonlyMap<number, Uint8Array>[]} outgoing
 * @param {readonly Traffic[]} traffic
 */
function deliver(outgoing, traffic) {
  const incoming = outgoing.map(() => new Map());
  const held = outgoing.map(() => 0);
  for (const [from, letters] of outgoing.entries()) {
    for (const [to, bytes] of letters) {
      incoming[to].set(from, bytes);
      if (to === from) continue;
      traffic[from].sent += bytes.length;
      traffic[to].received += bytes.length;
      for (const rank of [from, to]) {
        traffic[rank].messages++;
        held[rank] += bytes.length;
      }
    }
  }
  for (const [rank, own] of traffic.entries()) own.held = Math.max(own.held, held[rank]);
  return incoming;
}

/**
 * What each rank gets back from a collective.
 * @param {readonly Call[]} calls
 * @param {readonly Traffic[]} traffic
 * @returns {unknown[]}
 */
function carryOut(calls, traffic) {
  /** @type {(result: unknown, bytes: number) => unknown[]} */
  const toAll = (result, bytes) =>
    traffic.map((own) => {
      own.shared += bytes;
      own.held = Math.max(own.held, bytes);
      return result;
    });
  for (const own of traffic) own.collectives++;
  const [first] = calls;
  const parts = calls.flatMap((call) => ("bytes" in call ? [call.bytes] : []));
  if (first.call === "broadcast") return toAll(parts[first.root], parts[first.root].length);
  if (first.call === "allGather")
    return toAll(
      parts,
      parts.reduce((sum, { length }) => sum + length, 0),
    );
  if (first.call === "allReduce") {
    const lists = calls.flatMap((call) => ("values" in call ? [call.values] : []));
    const all = lists.reduce((total, list) =>
      total.map((value, at) => REDUCTIONS[first.how](value, list[at])),
    );
    return toAll(all, all.byteLength);
  }
  return deliver(
    calls.flatMap((call) => ("outgoing" in call ? [call.outgoing] : [])),
    traffic,
  );
}

/**
 * Runs each case on all ranks, and gives the traffic of each rank in it.
 * @param {import("./rank.mjs").Job} job
 * @returns {Promise<Map<string, Traffic[]>>}
 */
export async function measureTraffic(job) {
  const size = job.pieces[0] * job.pieces[1] * job.pieces[2];
  const bells = new Int32Array(new SharedArrayBuffer(4 * size));
  const ranks = Array.from({ length: size }, (_, rank) => {
    const { port1, port2: port } = new MessageChannel();
    const options = { workerData: { job, rank, size, port, bells }, transferList: [port] };
    return { port: port1, worker: new Worker(new URL("rank.mjs", import.meta.url), options) };
  });
  /** @type {Map<string, Traffic[]>} */
  const results = new Map();
  let traffic = ranks.map(noTraffic);

  /** @param {readonly Call[]} calls */
  function answer(calls) {
    const [first] = calls;
    const stray = calls.findIndex(({ call }) => call !== first.call);
    if (stray > 0) throw new Error(`Rank 0 is in ${first.call}, but rank ${stray} in ${calls[stray].call}.`);
    if (first.call === "end") results.set(first.name, traffic);
    const isMark = first.call === "begin" || first.call === "end";
    if (isMark) traffic = ranks.map(noTraffic);
    const answers = isMark ? [] : carryOut(calls, traffic);
    for (const [rank, { port }] of ranks.entries()) {
      port.postMessage(answers[rank]);
      Atomics.store(bells, rank, 1);
      Atomics.notify(bells, rank);
    }
  }

  const failure = new Promise((_, reject) => {
    for (const { worker } of ranks) worker.once("error", reject);
  });
  try {
    while (results.size < Object.keys(job.cases).length) {
      const calls = Promise.all(
        ranks.map(({ worker }) => new Promise((done) => worker.once("message", done))),
      );
      answer(await Promise.race([calls, failure]));
    }
    return results;
  } finally {
    await Promise.all(ranks.map(({ worker }) => worker.terminate()));
  }
}
