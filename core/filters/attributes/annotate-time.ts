import { dataArray } from "../../data/array.ts";
import { under } from "../../diagnostics/problem.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { number, text } from "../../pipeline/property-types.ts";
import { parseLabel } from "./time-format.ts";

/** The time as a label: a table with the column "Text", whose one row is on the first rank. It needs no input. */
export const AnnotateTime = defineGlobalFilter({
  name: "AnnotateTime",
  memory: "negligible",
  produces: "table",
  timeDependent: true,
  ports: { input: { optional: true } },
  properties: {
    /** Text with the fields `{time}` and `{step}`, which take Python's formats: `{time:.2f}`, `{step:05d}`. */
    format: text("Time: {time:f}"),
    /** Multiplies the time. */
    scale: number(1),
    /** Added to the time, after `scale`. */
    shift: number(0),
  },
  carries: () => [],
  validate({ format }) {
    under("format", () => parseLabel(format));
  },
  execute(_, { format, scale, shift }, { time, step, rank }) {
    const label = parseLabel(format)({ time: time * scale + shift, step });
    return { kind: "table", rowData: [dataArray("Text", rank === 0 ? [label] : [])], fieldData: [] };
  },
});
