// catalyze's side of files.mjs. Each job has a process of its own, because peak memory only ever rises.
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { Processor, table, XMLWriter } from "../../core/index.ts";
import { readDataFile } from "../../core/io/reader/read.ts";

/** @typedef {Omit<Parameters<typeof XMLWriter>[1], "fileName">} Encoding */
/** @typedef {{ folder: string, encoding: Encoding, runs: number, file?: string }} Job */
/** @typedef {{ read: number, write: number, fileBytes: number, peak: number }} Figures */

/** More than 2^29 bytes, which is the longest string. */
const HUGE_LENGTH = 72_000_000;

/**
 * @param {() => unknown} work
 * @returns {number} Its processor time in milliseconds, that of the garbage collector's threads included.
 */
function milliseconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** @type {(times: number[]) => number} */
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** @type {(value: unknown) => number} */
function bytesIn(value) {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const members = typeof value === "object" && value ? Object.values(value) : [];
  return members.reduce((sum, member) => sum + bytesIn(member), 0);
}

/** @type {(data: import("../../core/index.ts").DataObject, job: Job) => string} */
function write(data, { folder, encoding }) {
  const outputDirectory = join(folder, "catalyze");
  rmSync(outputDirectory, { recursive: true, force: true });
  const processor = new Processor({ outputDirectory, strict: true });
  processor.addPipeline(XMLWriter("input", { ...encoding, fileName: "result" }));
  processor.process({ step: 0 }, () => data);
  return join(outputDirectory, readdirSync(outputDirectory)[0]);
}

/** @type {(file: string, job: Job) => Figures} */
function copy(file, job) {
  const before = process.memoryUsage.rss();
  const data = readDataFile(file);
  const fileBytes = statSync(write(data, job)).size;
  const peak = (1024 * process.resourceUsage().maxRSS - before) / bytesIn(data);
  const kept = [data];
  const timed = (/** @type {() => unknown} */ work) =>
    median(Array.from({ length: job.runs }, () => milliseconds(work)));
  return {
    read: timed(() => kept.push(readDataFile(file))),
    write: timed(() => write(data, job)),
    fileBytes,
    peak,
  };
}

/** @type {(job: Job) => Omit<Figures, "peak">} */
function hugeArray(job) {
  const values = new Float64Array(HUGE_LENGTH).map((_, at) => at / 3);
  let file = "";
  const writing = milliseconds(() => {
    file = write(table({ values }), job);
  });
  const reading = milliseconds(() => {
    const data = readDataFile(file);
    const read = data.kind === "table" ? data.rowData[0].buffers[0] : [];
    for (let at = 0; at < HUGE_LENGTH; at++)
      if (read[at] !== values[at]) throw new Error(`Value ${at} differs.`);
  });
  return { read: reading, write: writing, fileBytes: statSync(file).size };
}

/** @type {Job} */
const job = JSON.parse(process.argv[2]);
console.log(JSON.stringify(job.file ? copy(job.file, job) : hugeArray(job)));
