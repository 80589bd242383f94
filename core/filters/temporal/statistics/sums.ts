// What one dataset remembers of the samples in one span, and how a sample or another span is added to that.
import { dataArray, type Floats } from "../../../data/array.ts";
import { classOf, heap, type Memory, type TypedArrayClass } from "../../../data/memory.ts";
import type { SelectedArray } from "../../../data/select.ts";
import { inRanges } from "../../../kernels/chunks/in-ranges.ts";
import { VALID_MASK } from "../../../kernels/locate/probe.ts";
import { type Covariance, covariancesOf, type Field } from "./fields.ts";
import { foldProducts, foldSamples, noteRecords } from "./running-sums.kernel.ts";
import type { Settings } from "./settings.ts";

/** Each is named by its `Kind` and its field or covariance, and has a tuple for each point, cell or row. */
export type Sums = readonly SelectedArray[];
export type Kind = "means" | "squares" | "lows" | "highs" | "lowTimes" | "highTimes" | "products";

/** The values of each field in one step, and their `weight` beside that of the samples `before`. */
export interface Weighed {
  readonly values: readonly Floats[];
  readonly time: number;
  readonly weight: number;
  readonly before: number;
}

/** The engine copies a small array in for a job, and these many values are then still in the processor's cache. */
const STRETCH = 65_536;
const NO_DOUBLES = new Float64Array();

const isSpread = (name: string): boolean => name.startsWith("squares ") || name.startsWith("products ");

export function sumOf<T extends Floats = Float64Array>(
  sums: Sums,
  kind: Kind,
  field: Field,
  name = field.name,
): T | undefined {
  const wanted = `${kind} ${name}`;
  return sums.find((sum) => sum.name === wanted && sum.association === field.association)?.buffers[0] as
    | T
    | undefined;
}

export function lasting<T extends Floats>(Type: TypedArrayClass<T>, length: number, { engine }: Memory): T {
  return engine?.keep(Type, length) ?? heap.zeros(Type, length);
}

function kindsOf(field: Field, covariances: readonly Covariance[], settings: Settings): Kind[] {
  const {
    computeStandardDeviation: squares,
    computeTimeOfMinimum: lowTimes,
    computeTimeOfMaximum: highTimes,
  } = settings;
  if (field.name === VALID_MASK) return ["lows", "highs"];
  const means =
    settings.computeAverage ||
    squares ||
    covariances.some(({ first, second }) => first === field || second === field);
  const extremes = settings.computeMinimum || settings.computeMaximum || lowTimes || highTimes;
  const wanted = { means, squares, lows: extremes, highs: extremes, lowTimes, highTimes };
  return (Object.keys(wanted) as (keyof typeof wanted)[]).filter((kind) => wanted[kind]);
}

/** Sums for fields with such `values`. */
export function newSums(
  fields: readonly Field[],
  values: readonly Floats[],
  settings: Settings,
  memory: Memory,
): Sums {
  const covariances = covariancesOf(fields, settings);
  const ofFields = fields.flatMap((field, at) =>
    kindsOf(field, covariances, settings).map((kind) => {
      const Type = kind === "lows" || kind === "highs" ? classOf(values[at]) : Float64Array;
      const array = dataArray(
        `${kind} ${field.name}`,
        lasting<Floats>(Type, values[at].length, memory),
        field.components,
      );
      return { ...array, association: field.association };
    }),
  );
  const ofPairs = covariances.map(({ name, first, pairs }) => {
    const length = ((values[fields.indexOf(first)].length / first.components) * pairs.length) / 2;
    const array = dataArray(`products ${name}`, lasting(Float64Array, length, memory), pairs.length / 2);
    return { ...array, association: first.association };
  });
  return [...ofFields, ...ofPairs];
}

/** Runs `work` on all of `count` tuples, a stretch at a time if the engine must copy some of these arrays in. */
function inStretches(
  arrays: readonly Floats[],
  count: number,
  { engine }: Memory,
  work: (start: number, end: number) => void,
): void {
  const plain = engine ? arrays.filter((array) => !engine.holds(array)) : [];
  const length = plain.reduce((sum, array) => sum + array.length, 0);
  const stretch = length > STRETCH ? Math.ceil((count * STRETCH) / length) : count;
  for (let start = 0; start < count; start += stretch) work(start, Math.min(count, start + stretch));
}

function factorsOf({ weight, before }: Weighed): [share: number, gain: number] {
  const share = weight / (before + weight);
  return [share, before * share];
}

function addProducts(
  sums: Sums,
  fields: readonly Field[],
  covariances: readonly Covariance[],
  sample: Weighed,
  memory: Memory,
): void {
  const [, gain] = factorsOf(sample);
  for (const { name, first, second, pairs } of covariances) {
    const [a, b] = [sample.values[fields.indexOf(first)], sample.values[fields.indexOf(second)]];
    const [aMeans, bMeans] = [sumOf(sums, "means", first), sumOf(sums, "means", second)] as Float64Array[];
    const [aWidth, bWidth, width] = [first.components, second.components, pairs.length / 2];
    const products = sumOf(sums, "products", first, name) as Float64Array;
    inStretches([...new Set([a, b])], a.length / aWidth, memory, (start, end) => {
      const ownA = a.subarray(start * aWidth, end * aWidth);
      const ownB = a === b ? ownA : b.subarray(start * bWidth, end * bWidth);
      const [meansOfA, meansOfB] = [
        aMeans.subarray(start * aWidth, end * aWidth),
        bMeans.subarray(start * bWidth, end * bWidth),
      ];
      const ownProducts = products.subarray(start * width, end * width);
      inRanges(
        { foldProducts },
        end - start,
        memory,
        ownA,
        meansOfA,
        aWidth,
        ownB,
        meansOfB,
        bWidth,
        pairs,
        width,
        gain,
        ownProducts,
      );
    });
  }
}

/** Makes the sums those of this sample alone. */
export function startSums(sums: Sums, fields: readonly Field[], { values, time }: Weighed): void {
  for (const { name, buffers } of sums) if (isSpread(name)) (buffers[0] as Float64Array).fill(0);
  for (const [at, field] of fields.entries()) {
    for (const kind of ["means", "lows", "highs"] as const) sumOf(sums, kind, field)?.set(values[at]);
    for (const kind of ["lowTimes", "highTimes"] as const) sumOf(sums, kind, field)?.fill(time);
  }
}

/** Adds up to four samples, or one if there are covariances or times, or if nothing before it has any weight. */
export function addSamples(
  sums: Sums,
  fields: readonly Field[],
  covariances: readonly Covariance[],
  samples: readonly Weighed[],
  memory: Memory,
): void {
  const [{ time, before }] = samples;
  const factors = Float64Array.from(samples.flatMap(factorsOf));
  if (before > 0) addProducts(sums, fields, covariances, samples[0], memory);
  for (const [at, field] of fields.entries()) {
    const all = samples.map(({ values }) => values[at]);
    const none = all[0].slice(0, 0);
    const [means, squares] = [sumOf(sums, "means", field), sumOf(sums, "squares", field)];
    const [lows, highs] = [sumOf<Floats>(sums, "lows", field), sumOf<Floats>(sums, "highs", field)];
    const records = [
      [sumOf(sums, "lowTimes", field), lows, -1],
      [sumOf(sums, "highTimes", field), highs, 1],
    ] as const;
    // A sample without weight must leave no trace in the means, even if it was NaN.
    if (before === 0) means?.set(all[0]);
    const moments = before === 0 ? 0 : Number(!!means) + Number(!!squares);
    inStretches(all, all[0].length, memory, (start, end) => {
      const own = <T extends Floats>(array: T): T => array.subarray(start, end) as T;
      const [a, b = none, c = none, d = none] = all.map(own);
      for (const [times, held, sign] of records)
        if (times && held)
          inRanges({ noteRecords }, end - start, memory, a, own(held), sign, time, own(times));
      const ofMoments = [moments, own(means ?? NO_DOUBLES), own(squares ?? NO_DOUBLES)] as const;
      const ofExtremes = [!!lows, own(lows ?? none), own(highs ?? none)] as const;
      inRanges(
        { foldSamples },
        end - start,
        memory,
        all.length,
        a,
        b,
        c,
        d,
        factors,
        ...ofMoments,
        ...ofExtremes,
      );
    });
  }
}

function joinRecords(sums: Sums, later: Sums, field: Field, kind: "low" | "high"): void {
  const [held, other] = [sums, later].map((each) => sumOf<Floats>(each, `${kind}s`, field));
  const [times, otherTimes] = [sums, later].map((each) => sumOf(each, `${kind}Times`, field));
  const sign = kind === "low" ? -1 : 1;
  for (let at = 0; held && other && at < held.length; at++) {
    if (!(sign * other[at] > sign * held[at] || Number.isNaN(other[at]))) continue;
    held[at] = other[at];
    if (times && otherTimes) times[at] = otherTimes[at];
  }
}

/**
 * Adds the sums of a later span. Its means are one sample with its whole weight, and its own spread comes on top: Chan,
 * Golub and LeVeque, "Updating Formulae and a Pairwise Algorithm for Computing Sample Variances" (1979).
 */
export function addSums(
  sums: Sums,
  later: Sums,
  fields: readonly Field[],
  covariances: readonly Covariance[],
  weight: number,
  before: number,
  memory: Memory,
): void {
  for (const field of fields)
    for (const kind of ["low", "high"] as const) joinRecords(sums, later, field, kind);
  const values = fields.map((field) => sumOf(later, "means", field) ?? NO_DOUBLES);
  const moments = sums.filter(({ name }) => name.startsWith("means ") || isSpread(name));
  addSamples(moments, fields, covariances, [{ values, time: 0, weight, before }], memory);
  for (const [index, { name, buffers }] of sums.entries()) {
    const [total, own] = [buffers[0], later[index].buffers[0]] as Float64Array[];
    if (isSpread(name)) for (let at = 0; at < total.length; at++) total[at] += own[at];
  }
}
