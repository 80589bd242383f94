// Turns what TemporalStatistics remembers into its result.
import {
  type DataArray,
  dataArray,
  type Floats,
  NUMERIC_TYPES,
  type NumericType,
  withValues,
} from "../../../data/array.ts";
import { withArrays } from "../../../data/attributes.ts";
import { mapLeaves } from "../../../data/composite.ts";
import type { DataObject, Leaf } from "../../../data/dataset.ts";
import { GHOST_ARRAY } from "../../../data/ghosts.ts";
import { classOf, type Memory, type TypedArrayClass } from "../../../data/memory.ts";
import { VALID_MASK } from "../../../kernels/locate/probe.ts";
import { catchUp } from "./batches.ts";
import { ASSOCIATIONS, type Covariance, covariancesOf, type Field } from "./fields.ts";
import type { Settings } from "./settings.ts";
import type { Span } from "./spans.ts";
import { addSums, type Kind, type Sums, sumOf } from "./sums.ts";
import type { Piece, Tally } from "./tally.ts";

/** A result must not change with later samples, so it never holds the sums themselves. */
function copyAs<T extends Floats | Uint8Array>(
  Type: TypedArrayClass<T>,
  values: ArrayLike<number>,
  memory: Memory,
): T {
  const copy = memory.empty(Type, values.length);
  copy.set(values);
  return copy;
}

function wholeSums(
  { parts, fields }: Piece,
  covariances: readonly Covariance[],
  spans: readonly Span[],
  memory: Memory,
): Sums {
  if (parts.length === 1) return parts[0];
  const whole = parts[0].map((sum) => {
    const values = sum.buffers[0] as Floats;
    return { ...sum, ...withValues(sum, copyAs(classOf(values), values, memory)) };
  });
  for (let part = 1, before = spans[0].weight; part < parts.length; before += spans[part++].weight)
    addSums(whole, parts[part], fields, covariances, spans[part].weight, before, memory);
  return whole;
}

/** The means of integers are doubles, which ParaView would cut back to integers. */
function meanTypeOf(...fields: Field[]): TypedArrayClass<Floats> {
  return fields.every(({ type }) => type === "Float32") ? Float32Array : Float64Array;
}

/** Integers of 64 bits have passed through doubles, and stay so. */
function recordTypeOf({ type }: Field): TypedArrayClass<Floats> {
  return type.endsWith("Int64")
    ? Float64Array
    : (NUMERIC_TYPES[type as NumericType] as TypedArrayClass<Floats>);
}

/** The spread of a single sample is 0 whatever it holds, so only its mean can tell of a `NaN`. */
const nanUnlessFinite = (mean: number): number => 0 * mean;

function figuresOf(
  field: Field,
  sums: Sums,
  weight: number,
  settings: Settings,
  memory: Memory,
): DataArray[] {
  const { name, components, componentNames, roles } = field;
  const sum = (kind: Kind): Float64Array => sumOf(sums, kind, field) as Float64Array;
  const record = (kind: Kind): Floats => copyAs(recordTypeOf(field), sum(kind), memory);
  // A probe's value is valid only if it was so in every sample.
  if (name === VALID_MASK) return [dataArray(name, record("lows"), components)];
  function timeOf(kind: "low" | "high"): Floats {
    const [times, held] = [copyAs(Float64Array, sum(`${kind}Times`), memory), sum(`${kind}s`)];
    for (let at = 0; at < times.length; at++) if (Number.isNaN(held[at])) times[at] = Number.NaN;
    return times;
  }
  function deviations(): Floats {
    const [means, squares] = [sum("means"), sum("squares")];
    const target = memory.empty(meanTypeOf(field), squares.length);
    for (let at = 0; at < target.length; at++)
      target[at] = Math.sqrt(squares[at] / weight) + nanUnlessFinite(means[at]);
    return target;
  }
  const figures = {
    average: settings.computeAverage && copyAs(meanTypeOf(field), sum("means"), memory),
    minimum: settings.computeMinimum && record("lows"),
    maximum: settings.computeMaximum && record("highs"),
    stddev: settings.computeStandardDeviation && deviations(),
    time_of_minimum: settings.computeTimeOfMinimum && timeOf("low"),
    time_of_maximum: settings.computeTimeOfMaximum && timeOf("high"),
  };
  const active = roles.filter((role) => role === "scalars" || role === "vectors" || role === "tensors");
  return Object.entries(figures).flatMap(([figure, values]) =>
    values
      ? {
          ...dataArray(`${name}_${figure}`, values, components, figure === "average" ? active : []),
          componentNames,
        }
      : [],
  );
}

function covarianceOf(
  { name, first, second, pairs, componentNames }: Covariance,
  sums: Sums,
  weight: number,
  memory: Memory,
): DataArray {
  const products = sumOf(sums, "products", first, name) as Float64Array;
  const target = memory.empty(meanTypeOf(first, second), products.length);
  const [a, b] = [sumOf(sums, "means", first), sumOf(sums, "means", second)] as Float64Array[];
  for (let tuple = 0, at = 0; at < target.length; tuple++) {
    for (let pair = 0; pair < pairs.length; pair += 2, at++) {
      const ofA = tuple * first.components + pairs[pair];
      const ofB = tuple * second.components + pairs[pair + 1];
      target[at] = products[at] / weight + nanUnlessFinite(a[ofA]) + nanUnlessFinite(b[ofB]);
    }
  }
  return { ...dataArray(name, target, pairs.length / 2), componentNames };
}

function withFigures(
  grid: Leaf,
  piece: Piece,
  spans: readonly Span[],
  settings: Settings,
  memory: Memory,
): Leaf {
  catchUp(piece, memory);
  const covariances = covariancesOf(piece.fields, settings);
  const sums = wholeSums(piece, covariances, spans, memory);
  const weight = spans.reduce((total, span) => total + span.weight, 0) || 1;
  let result = grid;
  for (const association of ASSOCIATIONS) {
    const marks = piece.marks[association];
    const isHere = (field: Field): boolean => field.association === association;
    const arrays = [
      ...piece.fields.filter(isHere).flatMap((field) => figuresOf(field, sums, weight, settings, memory)),
      ...covariances
        .filter(({ first }) => isHere(first))
        .map((pair) => covarianceOf(pair, sums, weight, memory)),
      ...(marks ? [dataArray(GHOST_ARRAY, copyAs(Uint8Array, marks, memory))] : []),
    ];
    if (arrays.length > 0) result = withArrays(result, association, ...arrays);
  }
  return result;
}

export function resultOf({ grid, pieces, spans }: Tally, settings: Settings, memory: Memory): DataObject {
  let next = 0;
  const result = mapLeaves(grid, (leaf) => withFigures(leaf, pieces[next++], spans, settings, memory), true);
  const samples = spans.reduce((total, span) => total + span.samples, 0);
  const fieldData = [
    dataArray("NumberOfSamples", Float64Array.of(samples)),
    dataArray("SampledTimes", Float64Array.of(spans[0].firstTime, spans[spans.length - 1].lastTime), 2),
  ];
  return { ...result, fieldData };
}
