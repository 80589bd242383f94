import { dataArray } from "../../data/array.ts";
import { withArrays } from "../../data/attributes.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import { scramble, seededRandom } from "../../kernels/math/random.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean } from "../../pipeline/property-types.ts";

/** Adds the array "ProcessId": the rank that holds each point or cell. */
export const ProcessIdScalars = defineFilter({
  name: "ProcessIdScalars",
  memory: "attributes",
  properties: {
    /** Puts the array on the cells, and not on the points. */
    cellScalars: boolean(false),
    /** Gives each rank a random number between 0 and 1, so that neighbours get unlike colours. */
    randomMode: boolean(false),
  },
  execute(input, { cellScalars, randomMode }, context) {
    const count = cellScalars ? cellCount(input) : pointCount(input);
    const values = randomMode
      ? context.empty(Float32Array, count).fill(seededRandom(scramble(context.rank + 1))())
      : context.empty(Int32Array, count).fill(context.rank);
    return withArrays(
      input,
      cellScalars ? "CELLS" : "POINTS",
      dataArray("ProcessId", values, 1, ["scalars"]),
    );
  },
});
