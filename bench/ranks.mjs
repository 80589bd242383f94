// Counts what each rank sends and receives in one step, as a simulated job grows and each rank's piece stays the same.
// Usage: node bench/ranks.mjs [RANKS...] [PIPELINE...]. It prints a table.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CASES } from "./ranks/cases.mjs";
import { measureTraffic } from "./ranks/threads.mjs";

/** @typedef {import("./ranks/threads.mjs").Traffic} Traffic */

const SIDE = 8;
const COLUMNS = [
  "Pipeline",
  "Ranks",
  "Collectives",
  "kB to all",
  "Messages",
  "kB sent",
  "kB received",
  "kB held",
];

/**
 * The pieces along each axis of a box that is nearly a cube.
 * @param {number} size
 */
function boxOf(size) {
  const sides = [1, 1, 1];
  for (let factor = 2, left = size; left > 1; ) {
    if (left % factor) factor++;
    else {
      sides[sides.indexOf(Math.min(...sides))] *= factor;
      left /= factor;
    }
  }
  return sides;
}

const kB = (/** @type {number} */ bytes) => Number((bytes / 1000).toPrecision(2)).toLocaleString("en");

/** @param {readonly Traffic[]} ranks */
function figuresOf(ranks) {
  /** @type {(key: keyof Traffic, format: (count: number) => string) => string} */
  const spread = (key, format) => {
    const counts = ranks.map((own) => own[key]).sort((a, b) => a - b);
    return `${format(counts[counts.length >> 1])} (${format(counts[counts.length - 1])})`;
  };
  const [{ collectives, shared }] = ranks;
  return [
    collectives,
    kB(shared),
    spread("messages", String),
    spread("sent", kB),
    spread("received", kB),
    spread("held", kB),
  ];
}

const words = process.argv.slice(2);
const [names, numbers] = [true, false].map((isName) =>
  words.filter((word) => Object.hasOwn(CASES, word) === isName),
);
const sizes = numbers.length > 0 ? numbers.map(Number) : [4, 16, 64, 256];
if (!sizes.every((size) => Number.isInteger(size) && size > 1)) {
  console.error(`Give numbers of ranks, each 2 or more, and any of: ${Object.keys(CASES).join(", ")}.`);
  process.exit(2);
}
const cases = names.length > 0 ? Object.fromEntries(names.map((name) => [name, CASES[name]])) : CASES;
const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
try {
  const results = [];
  for (const size of sizes)
    results.push(await measureTraffic({ pieces: boxOf(size), side: SIDE, cases, folder }));
  console.log(`The median rank, and in brackets the most on any:\n\n| ${COLUMNS.join(" | ")} |`);
  console.log(`|${"---|".repeat(COLUMNS.length)}`);
  for (const name in cases) {
    for (const [at, result] of results.entries())
      console.log(`| ${[at ? "" : name, sizes[at], ...figuresOf(result.get(name) ?? [])].join(" | ")} |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
