// Turns arrays as a simulation holds them into views, without copying.
import { describeValue, quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import {
  componentBuffer,
  type DataArray,
  ROLES,
  type Role,
  type TypedArray,
  typeOf,
  type Values,
  valuesFrom,
} from "./array.ts";
import type { Attributes } from "./dataset.ts";
import { classOf } from "./memory.ts";

/** One buffer with all components, or a list of buffers with one component each. A list of numbers is copied. */
type ValuesInput = Values | readonly number[] | readonly TypedArray[];

/** An array whose layout needs more words than its buffers. */
interface ArrayLayout {
  readonly values: ValuesInput;
  /** How many adjacent values make a tuple. */
  readonly components?: number;
  /** The index of the first value. */
  readonly offset?: number;
  /** How many values lie from one tuple's start to the next one's. */
  readonly stride?: number;
  /** Makes this the array that filters use when none is named. */
  readonly active?: Role;
}

export type ArrayInput = ValuesInput | ArrayLayout | DataArray;
export type ArraysInput = Readonly<Record<string, ArrayInput | undefined>> | readonly DataArray[];
export type AttributesInput = { readonly [Key in keyof Attributes]?: ArraysInput };

function buffersOf(values: unknown): readonly Values[] | undefined {
  const isBuffer = (value: unknown): boolean => ArrayBuffer.isView(value) && "length" in value;
  if (isBuffer(values)) return [values as TypedArray];
  if (!Array.isArray(values)) return undefined;
  if (values.every((value) => typeof value === "number")) return [Float64Array.from(values)];
  if (values.every((value) => typeof value === "string")) return [values];
  return values.every(isBuffer) ? values : undefined;
}

const LAYOUT_KEYS = ["values", "components", "offset", "stride", "active"];

function checkedBuffers(label: string, values: unknown): readonly Values[] {
  const buffers = buffersOf(values);
  if (!buffers) {
    refuse(
      `${label} cannot take its values from ${describeValue(values)}`,
      "Give a typed array, or one for each component",
    );
  }
  const shapes = buffers.map((buffer) => `${buffer.length} ${typeOf(buffer)}`);
  if (shapes.some((shape) => shape !== shapes[0])) {
    refuse(
      `${label} has components of different types or lengths: ${shapes.join(", ")}`,
      "Give each component the same type and length",
    );
  }
  return buffers;
}

function checkCount(label: string, key: keyof ArrayLayout, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  refuse(`${label} has "${key}": ${quote(value)}`, `Give a whole number of at least ${least}`);
}

export function borrowArray(name: string, input: ArrayInput, usualComponents = 1): DataArray {
  if ((input as DataArray | undefined)?.buffers) return { ...(input as DataArray), name };
  const label = `Array ${quote(name)}`;
  const isList = Array.isArray(input) || ArrayBuffer.isView(input);
  const hasLayout = typeof input === "object" && input !== null && !isList;
  const layout = (hasLayout ? input : { values: input }) as ArrayLayout;
  checkNames(`${label} has no option`, Object.keys(layout), LAYOUT_KEYS);
  const whole = checkedBuffers(label, layout.values);
  const [first] = whole;
  const components = whole.length > 1 ? whole.length : (layout.components ?? usualComponents);
  /** The values of one tuple that lie side by side in a buffer. */
  const width = whole.length > 1 ? 1 : components;
  const { offset = 0, stride = width, active } = layout;
  const roles = active ? [active] : [];
  checkNames(`${label} has an unknown role in "active":`, roles, ROLES);
  checkCount(label, "components", width, 1);
  checkCount(label, "offset", offset, 0);
  checkCount(label, "stride", stride, width);
  const length = Math.max(0, first.length - offset);
  if (stride === width && length % width > 0) {
    refuse(
      `${label} has ${length} values, which do not make tuples of ${width}`,
      'Check its length and "components"',
    );
  }
  const tuples = Math.floor((length - width) / stride) + 1;
  const buffers = offset ? whole.map((buffer) => valuesFrom(buffer, offset)) : whole;
  return { name, type: typeOf(first), components, tuples, buffers, stride, roles };
}

/** An `undefined` array is left out, so that an adaptor can skip the fields that a step does not need. */
export function borrowArrays(input: ArraysInput = []): readonly DataArray[] {
  if (Array.isArray(input)) return input;
  return Object.entries(input).flatMap(([name, array]) =>
    array === undefined ? [] : borrowArray(name, array),
  );
}

/** `builder` is the function that was given the options, and `ownKeys` are its other ones. */
export function borrowAttributes(
  builder: string,
  options: AttributesInput,
  ownKeys: readonly string[],
): Attributes {
  // A dataset may be spread into the options, and brings its kind.
  const given = Object.keys(options).filter((key) => key !== "kind");
  checkNames(`${builder}() has no option`, given, [...ownKeys, "pointData", "cellData", "fieldData"]);
  const { pointData, cellData, fieldData } = options;
  return {
    pointData: borrowArrays(pointData),
    cellData: borrowArrays(cellData),
    fieldData: borrowArrays(fieldData),
  };
}

/** Points with one or two coordinates get zeros for the others. */
export function borrowPoints(input: ArrayInput): DataArray {
  const isBufferPerAxis = Array.isArray(input) && ArrayBuffer.isView(input[0]);
  const points = borrowArray("Points", input, isBufferPerAxis ? 1 : 3);
  const [first] = points.buffers;
  if (points.components >= 3 || !ArrayBuffer.isView(first)) return points;
  const zeros = new (classOf(first))(first.length);
  const buffers = [0, 1, 2].map((axis) => (axis < points.components ? componentBuffer(points, axis) : zeros));
  return { ...points, components: 3, buffers };
}
