import {
  CatalyzeError,
  dataArray,
  defineFilter,
  floats,
  number,
  optional,
  pointArray,
  text,
  withPointData,
} from "catalyze/algorithm";

/**
 * Adds `(value - reference) / scale` as a point array. With the free stream's pressure and dynamic pressure, that is
 * the pressure coefficient, so one contour level serves runs at different speeds.
 */
export const Nondimensionalize = defineFilter({
  name: "Nondimensionalize",
  memory: "attributes",
  properties: {
    /** The field, with any number of components. */
    array: pointArray(),
    /** The value that becomes 0. */
    reference: number(0),
    /** The difference from `reference` that becomes 1. */
    scale: number(1),
    /** By default, the field's name with a star: `pressure*`. */
    resultArrayName: optional(text()),
  },
  validate({ scale }) {
    if (scale === 0)
      throw new CatalyzeError('"scale" cannot be 0.', { remedy: "Give a typical size of the field." });
  },
  execute(input, { array, reference, scale, resultArrayName }, context) {
    // These may be the simulation's own values, so the result gets memory from the context.
    const values = floats(array, context);
    const result = context.empty(Float64Array, values.length);
    for (let at = 0; at < values.length; at++) result[at] = (values[at] - reference) / scale;
    return withPointData(input, dataArray(resultArrayName ?? `${array.name}*`, result, array.components));
  },
});
