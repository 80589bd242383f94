// Turns arrays as a simulation holds them into views, without copying.
import { quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import {
  componentOf,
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

export function borrowArray(name: string, input: ArrayInput, usualComponents = 1): DataArray {
  const array = `Array ${quote(name)} has`;
  if ((input as DataArray | undefined)?.buffers) return { ...(input as DataArray), name };
  const bare = Array.isArray(input) || ArrayBuffer.isView(input);
  const layout = (bare ? { values: input } : { ...input }) as ArrayLayout;
  const whole =
    buffersOf(layout.values) ?? refuse(`${array} no values`, "Give a typed array, or one for each component");
  const [first] = whole;
  const type = typeOf(first);
  if (whole.some((buffer) => typeOf(buffer) !== type || buffer.length !== first.length)) {
    refuse(
      `${array} components of different types or lengths`,
      "Give each component the same type and length",
    );
  }
  const components = whole.length > 1 ? whole.length : (layout.components ?? usualComponents);
  const width = whole.length > 1 ? 1 : components;
  const { offset = 0, stride = width, active } = layout;
  const roles = active ? [active] : [];
  checkNames(`${array} no option`, Object.keys(layout), [
    "values",
    "components",
    "offset",
    "stride",
    "active",
  ]);
  checkNames(`${array} an unknown role in "active":`, roles, ROLES);
  if (![width, offset, stride].every(Number.isInteger) || width < 1 || offset < 0 || stride < width) {
    refuse(
      `${array} an impossible layout`,
      "Give whole numbers, with a stride of at least the number of components",
    );
  }
  const length = Math.max(0, first.length - offset);
  if (stride === width && length % width > 0) {
    refuse(
      `${array} ${length} values, which do not make tuples of ${width}`,
      'Check its length and "components"',
    );
  }
  const tuples = Math.floor((length - width) / stride) + 1;
  const buffers = offset ? whole.map((buffer) => valuesFrom(buffer, offset)) : whole;
  return { name, type, components, tuples, buffers, stride, roles };
}

/** An `undefined` array is left out, so that an adaptor can skip the fields that a step does not need. */
export function borrowArrays(input: ArraysInput = []): readonly DataArray[] {
  if (Array.isArray(input)) return input;
  return Object.entries(input).flatMap(([name, array]) =>
    array === undefined ? [] : borrowArray(name, array),
  );
}

/** `ownKeys` are the builder's other options. */
export function borrowAttributes(options: AttributesInput, ownKeys: string): Attributes {
  const known = `${ownKeys} pointData cellData fieldData`.split(" ");
  checkNames(
    "This grid has no option",
    Object.keys(options).filter((key) => key !== "kind"),
    known,
  );
  const { pointData, cellData, fieldData } = options;
  return {
    pointData: borrowArrays(pointData),
    cellData: borrowArrays(cellData),
    fieldData: borrowArrays(fieldData),
  };
}

/** Points with one or two coordinates get zeros for the others. */
export function borrowPoints(input: ArrayInput): DataArray {
  const points = borrowArray("Points", input, Array.isArray(input) && ArrayBuffer.isView(input[0]) ? 1 : 3);
  const [first] = points.buffers;
  if (points.components >= 3 || !ArrayBuffer.isView(first)) return points;
  const zeros = new (classOf(first))(first.length);
  const buffers = [0, 1, 2].map((axis) =>
    axis < points.components ? componentOf(points, axis).buffers[0] : zeros,
  );
  return { ...points, components: 3, buffers };
}
