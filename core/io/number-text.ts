// Numbers as text that reads back as the same value.
import { type TypedArray, typeOf } from "../data/array.ts";

/** `nan` and `inf` are spelt as C and Python spell them. */
export function doubleText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

/** Nine digits tell any two 32-bit floats apart, and most need fewer. */
function floatText(value: number): string {
  for (let digits = 7; digits <= 9 && value !== 0; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return doubleText(rounded);
  }
  return doubleText(value);
}

/** Gives the text of each of an array's values, by index. */
export function textsOf(values: TypedArray): (index: number) => string {
  const type = typeOf(values);
  if (!type.startsWith("Float")) return (index) => String(values[index]);
  const text = type === "Float32" ? floatText : doubleText;
  return (index) => text(values[index] as number);
}
