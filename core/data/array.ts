/** VTK's names for the numeric types, and the typed array that holds each. */
export const NUMERIC_TYPES = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

export type NumericType = keyof typeof NUMERIC_TYPES;
export type ValueType = NumericType | "String";

export type Floats = Float32Array | Float64Array;
export type Numbers = Floats | Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array;
type BigIntegers = BigInt64Array | BigUint64Array;
export type TypedArray = Numbers | BigIntegers;
export type Values = TypedArray | readonly string[];

/**
 * What an array is the active one for. Filters fall back on the active array when none is named.
 * The last two give high-order cells their shape.
 */
export const ROLES = [
  "scalars",
  "vectors",
  "normals",
  "tcoords",
  "tensors",
  "globalIds",
  "pedigreeIds",
  "higherOrderDegrees",
  "rationalWeights",
] as const;
export type Role = (typeof ROLES)[number];

/**
 * A named view of memory that may be the simulation's, and so is never written to.
 * With one buffer, component `c` of tuple `t` is `buffers[0][t * stride + c]`.
 * With one buffer per component, it is `buffers[c][t * stride]`.
 * Kernels read it through `floats` or `interleaved`, which hide the difference.
 */
export interface DataArray {
  readonly name: string;
  readonly type: ValueType;
  readonly components: number;
  readonly tuples: number;
  readonly buffers: readonly Values[];
  readonly stride: number;
  readonly roles: readonly Role[];
  readonly componentNames?: readonly string[];
}

/** The axes of each component of a vector, a symmetric tensor and a full one, by their number of components. */
export const COMPONENT_AXES: Readonly<Record<number, string | undefined>> = {
  3: "X Y Z",
  6: "XX YY ZZ XY YZ XZ",
  9: "XX XY XZ YX YY YZ ZX ZY ZZ",
};

/** Goes by the built-in tag, which a subclass such as `Buffer` and an array of another realm share. */
export function typeOf(values: Values): ValueType {
  if (!ArrayBuffer.isView(values)) return "String";
  // "BigUint64Array" is VTK's "UInt64", and "Uint8ClampedArray" its "UInt8".
  const bareName = values[Symbol.toStringTag].replace(/Big|Clamped|Array/g, "");
  return bareName.replace("Uint", "UInt") as NumericType;
}

/** Wraps interleaved values, without copying them. */
export function dataArray(
  name: string,
  values: Values,
  components = 1,
  roles: readonly Role[] = [],
): DataArray {
  const tuples = values.length / components;
  return { name, type: typeOf(values), components, tuples, buffers: [values], stride: components, roles };
}

/** New interleaved values under an array's name, components and roles. */
export function withValues(array: DataArray, values: Values): DataArray {
  return { ...array, ...dataArray(array.name, values, array.components, array.roles) };
}

/** The memory of one component, from its first value on. It has the array's stride. */
export function componentBuffer({ buffers }: DataArray, component: number): Values {
  return buffers.length > 1 ? buffers[component] : valuesFrom(buffers[0], component);
}

/** One component of an array, as a view of the same memory. */
export function componentOf(array: DataArray, component: number): DataArray {
  const { name, type, tuples, stride } = array;
  return {
    name,
    type,
    components: 1,
    tuples,
    buffers: [componentBuffer(array, component)],
    stride,
    roles: [],
  };
}

/** The values from `start` to before `end`. Numbers are not copied. */
export function valuesFrom(values: Values, start: number, end?: number): Values {
  return ArrayBuffer.isView(values) ? values.subarray(start, end) : values.slice(start, end);
}

export function isFloat(array: DataArray): boolean {
  return array.type === "Float32" || array.type === "Float64";
}
