// Numbers as text that reads back as the same value.
import { type TypedArray, typeOf } from "../data/array.ts";
import type { Output } from "./output-file.ts";

/** Those that a double holds exactly. A quotient of two exact numbers is the double that its decimal text reads as. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const BLOCK_LENGTH = 1 << 12;
/** Room for any number and its separator. */
const LONGEST_TEXT = 26;
const [SPACE, NEWLINE, MINUS, POINT, ZERO] = Buffer.from(" \n-.0");

/** `nan` and `inf` are spelt as C and Python spell them. */
export function doubleText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

/**
 * The decimal places that keep a 32-bit float of this size, or -1 if arithmetic cannot tell.
 * Nine digits tell any two apart, and most need fewer.
 */
function decimalPlaces(size: number): number {
  if (!(size >= 1e-14 && size < 1e7)) return -1;
  let places = 6 - Math.floor(Math.log10(size));
  while (Math.fround(roundTo(size, places)) !== size) places++;
  return places;
}

function roundTo(size: number, places: number): number {
  return Math.floor(size * POWERS_OF_TEN[places] + 0.5) / POWERS_OF_TEN[places];
}

function floatText(value: number): string {
  const places = decimalPlaces(Math.abs(value));
  if (places >= 0) return String(Math.sign(value) * roundTo(Math.abs(value), places));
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

/** Writes a 32-bit integer with its point moved left by `places`, and returns the position after it. */
function putDecimal(bytes: Uint8Array, start: number, integer: number, places: number): number {
  if (integer < 0) bytes[start++] = MINUS;
  let rest = Math.abs(integer) | 0;
  for (; places > 0 && rest % 10 === 0; places--) rest = (rest / 10) | 0;
  let digits = places + 1;
  while (rest >= POWERS_OF_TEN[digits]) digits++;
  const end = start + digits + (places > 0 ? 1 : 0);
  for (let at = end - 1, digit = 0; digit < digits; digit++) {
    if (digit === places && places > 0) bytes[at--] = POINT;
    bytes[at--] = ZERO + (rest % 10);
    rest = (rest / 10) | 0;
  }
  return end;
}

function putText(bytes: Uint8Array, start: number, text: string): number {
  for (let at = 0; at < text.length; at++) bytes[start + at] = text.charCodeAt(at);
  return start + text.length;
}

/** The usual values are spelt without making a string, which would take most of the time. */
function putNumber(bytes: Uint8Array, start: number, value: number, isSingle: boolean): number {
  const size = Math.abs(value);
  if (size < 1e7 && Object.is(value | 0, value)) return putDecimal(bytes, start, value | 0, 0);
  if (!isSingle) return putText(bytes, start, doubleText(value));
  // Anything smaller is spelt with an exponent.
  const places = size > 1e-6 ? decimalPlaces(size) : -1;
  if (places < 0) return putText(bytes, start, floatText(value));
  const integer = Math.floor(size * POWERS_OF_TEN[places] + 0.5) | 0;
  return putDecimal(bytes, start, value < 0 ? -integer : integer, places);
}

/** Writes the texts of `textsOf`, with a space between them, or a line break after every `perLine`. */
export function writeNumbers(output: Output, values: TypedArray, perLine: number): void {
  const type = typeOf(values);
  const [isSingle, isBig] = [type === "Float32", type.endsWith("Int64")];
  const numbers = new Float64Array(Math.min(values.length, BLOCK_LENGTH));
  const bytes = new Uint8Array(LONGEST_TEXT * numbers.length);
  for (let first = 0; first < values.length; first += BLOCK_LENGTH) {
    const block = values.subarray(first, first + BLOCK_LENGTH);
    const count = block.length;
    if (!isBig) numbers.set(block as Float64Array);
    let end = 0;
    for (let at = 0; at < count; at++) {
      if (first + at > 0) bytes[end++] = (first + at) % perLine ? SPACE : NEWLINE;
      end = isBig ? putText(bytes, end, String(block[at])) : putNumber(bytes, end, numbers[at], isSingle);
    }
    output.write(bytes.subarray(0, end));
  }
}
