import type { ResultArray, SteeringFeature } from "../../coprocessing/steering-types.ts";
import type { DataArray } from "../../data/array.ts";
import type { Association } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import type { DataObject } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { type ArrayReference, selectArray } from "../../data/select.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError, quote, refuse } from "../../diagnostics/problem.ts";
import { agreeOnColumns, findColumn } from "../../parallel/columns.ts";
import { joinEverywhere } from "../../parallel/combine.ts";
import { statisticsOf } from "../../parallel/statistics.ts";
import { type Context, inputIdsOf } from "../../pipeline/context.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { arrayName, choice, optional, optionalArray, text } from "../../pipeline/property-types.ts";
import { rowsOf } from "../csv/rows.ts";

const MOST_NUMBERS = 10_000;
const ASSOCIATIONS: readonly Association[] = ["POINTS", "CELLS", "ROWS"];

type Measured = Omit<ResultArray, "step" | "time">;
type Reduction = "Minimum" | "Maximum" | "Mean" | "Sum";

/** A solver that has blown up must not read a maximum that looks well, so one NaN makes the result NaN. */
function reduced(input: DataObject, array: ArrayReference, reduction: Reduction, context: Context): Measured {
  const { min, max, sum, count, nans } = statisticsOf(input, (leaf) => selectArray(leaf, array), context);
  const figures = { Minimum: min, Maximum: max, Mean: sum / count, Sum: sum };
  const isKnown = nans === 0 && (count > 0 || reduction === "Sum");
  return {
    name: array.name ?? reduction,
    components: 1,
    values: [isKnown ? figures[reduction] : Number.NaN],
  };
}

/** The numeric arrays of each block that has any rows of this kind, without ghosts. */
function arraysByBlock(input: DataObject, association: Association, context: Context): DataArray[][] {
  return leavesOf(input)
    .filter((leaf) => (leaf.kind === "table") === (association === "ROWS"))
    .map((leaf) => rowsOf(leaf, association, false, context))
    .filter(({ count }) => count > 0)
    .map(({ arrays }) => arrays.filter(({ type }) => type !== "String"));
}

function checkSize(arrays: readonly DataArray[], { communicator }: Context): void {
  const own = arrays.reduce((sum, { tuples, components }) => sum + tuples * components, 0);
  const [count] = communicator.allReduce([own], "sum");
  if (count <= MOST_NUMBERS) return;
  refuse(
    `Its input has ${count} numbers, and a result may have ${MOST_NUMBERS}`,
    'Set "array" and "reduction", or put a filter such as IntegrateVariables or ProbeLocation before it',
  );
}

/** The rows of each rank follow those of the rank before. */
function whole(input: DataObject, only: ArrayReference | undefined, context: Context): Measured[] {
  const isWanted = ({ name }: DataArray): boolean => !only || name === only.name;
  const groups = ASSOCIATIONS.filter((association) => association === (only?.association ?? association)).map(
    (association) => arraysByBlock(input, association, context).map((arrays) => arrays.filter(isWanted)),
  );
  checkSize(groups.flat(2), context);
  return groups.flatMap((blocks) =>
    agreeOnColumns(blocks, false, context).map((column) => {
      const parts = blocks.flatMap((arrays) => findColumn(arrays, column) ?? []);
      const own = Float64Array.from(parts.flatMap((part) => Array.from(floats(part, context))));
      const values = joinEverywhere(own.length > 0 ? [own] : [], context).flatMap((part) => Array.from(part));
      return { name: column.name, components: column.components, values };
    }),
  );
}

function checkNamesDiffer(arrays: readonly Measured[]): void {
  const twice = arrays.find(({ name }, at) => arrays.findIndex((other) => other.name === name) < at);
  if (!twice) return;
  refuse(
    `Both its points and its cells have ${quote(twice.name)}`,
    `Set "array" to ["POINTS", ${quote(twice.name)}] or ["CELLS", ${quote(twice.name)}]`,
  );
}

/**
 * Hands a small result back to the simulation, which reads it on every rank through its steering. It writes no file.
 * Without a reduction, the result is the numeric point, cell or row arrays of the input, ghosts left out.
 */
export const SteeringResult = defineWriter({
  name: "SteeringResult",
  ghostLayers: 0,
  properties: {
    /** The name by which the simulation asks. By default, the id of the input. */
    name: optional(text()),
    /** The one array to hand back. By default, all. */
    array: optionalArray(arrayName()),
    /** Makes one number of `array`: of its values, or of its lengths if it is a vector. It is NaN if any value is, or if there is none. */
    reduction: choice(["None", "Minimum", "Maximum", "Mean", "Sum"]),
  },
  reads: ({ array }) => (array?.name ? [array.name] : []),
  carries: ({ array }) => (array ? [] : "all"),
  needs: () => ({ Steering: true }),
  validate({ array, reduction }) {
    if (array || reduction === "None") return;
    throw new CatalyzeError(`The reduction ${quote(reduction)} has no array to work on.`, {
      path: ["reduction"],
      remedy: 'Name one as "array".',
    });
  },
  execute(input, { name, array, reduction }, context) {
    // This fails, with the arrays that there are, if a block lacks the one that is named.
    if (array) for (const leaf of leavesOf(input)) if (!isEmpty(leaf)) selectArray(leaf, array);
    const arrays =
      array && reduction !== "None"
        ? [reduced(input, array, reduction, context)]
        : whole(input, array, context);
    checkNamesDiffer(arrays);
    const { step, time } = context;
    const stamped = arrays.map((each) =>
      Object.freeze({ ...each, step, time, values: Object.freeze(each.values) }),
    );
    context
      .feature<SteeringFeature>("Steering", "It")
      .boardOf(context.run)
      .publish(name ?? inputIdsOf(context)[0], stamped);
  },
});
