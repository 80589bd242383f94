// What a case is, and what the two programs say about one.

/** @typedef {keyof typeof import("./datasets.mjs").DATASETS} DatasetName */
/** @typedef {Record<string, unknown>} Properties */

/**
 * @typedef {object} Case
 * @property {string} type The algorithm.
 * @property {DatasetName | DatasetName[] | Record<string, DatasetName>} [input] As in a pipeline file.
 * @property {Properties | ((scale: number) => Properties)} [properties] A function, if they set the job's size.
 * @property {string} [label] Tells two cases of one algorithm and input apart.
 * @property {Properties} [paraview] What differs there: the `type`, or properties. `null` leaves one out.
 * @property {string} [alone] Why ParaView cannot run it.
 * @property {number} [tolerance] By what share of the larger the two outputs' sizes may differ.
 * @property {number} [ratio] How many times as fast as ParaView it must be, if not as its group says.
 * @property {number} [largestScale] The job does not fit in memory or in the time-out beyond this.
 */

/**
 * @typedef {object} Group
 * @property {Case[]} cases
 * @property {number} ratio How many times as fast as ParaView each case must be.
 * @property {number} [mean] The same, for the geometric mean.
 * @property {Record<string, string>} [untimed] Algorithms with no case, and why.
 */

/**
 * @typedef {object} Job One case at one scale, as JSON.
 * @property {string} type
 * @property {Case["input"]} input
 * @property {Properties} properties
 * @property {number} scale
 * @property {boolean} cpu Processor time, in place of wall-clock time.
 * @property {boolean} fresh Nothing is remembered from step to step.
 */

/**
 * @typedef {object} Timing
 * @property {number} milliseconds The median step.
 * @property {number} amount The output's points, cells and rows together.
 */

/**
 * @typedef {object} Bytes
 * @property {number} data The input and the output together.
 * @property {number} beyond What the process's peak resident size held besides.
 */

/** @type {(datasets: string, type: string, properties?: Case["properties"], rest?: Partial<Case>) => Case[]} */
export const on = (datasets, type, properties, rest) =>
  datasets
    .split(" ")
    .map((input) => ({ type, input: /** @type {DatasetName} */ (input), properties, ...rest }));

/** @type {(input: Case["input"]) => DatasetName[]} */
export const datasetsOf = (input = []) => [
  ...new Set(typeof input === "string" ? [input] : Object.values(input)),
];

/** @type {(workload: Case) => string} */
export const nameOf = ({ type, label, input }) =>
  `${type}${label ? `-${label}` : ""}/${datasetsOf(input).join("+") || "source"}`;

/** @type {(workload: Case, scale: number) => Properties} */
export const propertiesAt = ({ properties = {} }, scale) =>
  typeof properties === "function" ? properties(scale) : properties;
