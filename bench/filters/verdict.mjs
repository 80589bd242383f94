// Holds one case's figures against the targets.

/** @typedef {import("./case.mjs").Timing} Timing */
/** @typedef {Timing & import("./case.mjs").Bytes} Ours */

/**
 * @typedef {object} Figures
 * @property {Ours} ours
 * @property {Timing} [theirs]
 * @property {Ours} [before] Ours at scale 1, when the others are at a larger one.
 */

/** A filter that takes no longer than this has nothing to gain: it is the cost of a step. */
const LEAST_MILLISECONDS = 2;
/** What the engine's young generation and its compiler may add to a process, whatever the size of the data. */
const ENGINE_BYTES = 8e6;
const MEMORY_SHARE = 0.5;
/** Leaves room for a logarithm, and for data that no longer fits the caches. */
const GROWTH_MARGIN = 1.6;
const TOLERANCE = 0.25;

export const COLUMNS = ["ParaView, ms", "catalyze, ms", "Ratio", "Peak beyond data, MB", "Share of data"];
export const GROWTH_COLUMNS = ["Growth of time", "Growth of job"];

/** A job is as large as its input and its output together. */
/** @type {(ours: Ours, before: Ours) => number[]} */
const growthOf = (ours, before) => [ours.milliseconds / before.milliseconds, ours.data / before.data];

/** @type {(figures: Figures) => string[]} */
export function cellsOf({ ours, theirs, before }) {
  return [
    theirs?.milliseconds.toFixed(1) ?? "",
    ours.milliseconds.toFixed(1),
    theirs ? (theirs.milliseconds / ours.milliseconds).toFixed(1) : "",
    (ours.beyond / 1e6).toFixed(0),
    (ours.beyond / ours.data).toFixed(2),
    ...(before ? growthOf(ours, before).map((growth) => growth.toFixed(1)) : []),
  ];
}

/** @type {(figures: Figures, targets: { ratio: number, tolerance?: number }) => string[]} */
export function missesOf({ ours, theirs, before }, { ratio, tolerance = TOLERANCE }) {
  const misses = [];
  const timed = ours.milliseconds > LEAST_MILLISECONDS;
  if (theirs && Math.abs(ours.amount - theirs.amount) > tolerance * Math.max(ours.amount, theirs.amount))
    misses.push(`made ${ours.amount} points, cells and rows, but ParaView ${theirs.amount}`);
  if (theirs && timed && theirs.milliseconds < ratio * ours.milliseconds) misses.push(`ratio under ${ratio}`);
  if (ours.beyond > Math.max(ENGINE_BYTES, MEMORY_SHARE * ours.data)) misses.push("memory");
  const [time, job] = before ? growthOf(ours, before) : [1, 1];
  if (timed && time > GROWTH_MARGIN * job) misses.push("growth");
  return misses;
}
