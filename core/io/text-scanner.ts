// Reads words and numbers from a part of a file, without ever making a string of it.
import { NUMERIC_TYPES, type NumericType, type TypedArray, typeOf } from "../data/array.ts";
import { heap, type TypedArrayClass } from "../data/memory.ts";
import { quote } from "../diagnostics/problem.ts";
import type { ByteSource } from "./byte-source.ts";
import { POWERS_OF_TEN } from "./number-text.ts";

const [SPACE, PLUS, MINUS, POINT, ZERO, LETTER_E] = Buffer.from(" +-.0e");
const LOWER_CASE = 32;
const LONGEST_WORD = 4096;
const LONGEST_LINE = 65_536;

/** Fortran writes D or Q for the exponent, and drops the letter when the exponent has three digits. */
const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+)|([+-]\d+))?$/i;

/** Where a minus sign fills its field, Fortran leaves no space before it: `-0.1E+01-0.2E+01`. */
const RUN_TOGETHER = /^[+-]?\d*\.\d*(?:[edq]\d+|[edq]?[+-]\d+)??(?=-\d*\.)/i;

/** A number as C, Fortran, Python or Microsoft's C library print it, or `undefined` for any other word. */
export function parseNumber(word: string): number | undefined {
  const plain = Number(word);
  if (!Number.isNaN(plain)) return /^\s*$|[xob]/i.test(word) ? undefined : plain;
  const [, mantissa, exponent, bareExponent] = DECIMAL.exec(word) ?? [];
  if (mantissa) return Number(`${mantissa}e${exponent ?? bareExponent ?? 0}`);
  if (/^[+-]?(inf(inity)?|1\.#inf0*)$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  return /^[+-]?(nan[qs]?(\(\w*\))?|1\.#(ind|[qs]nan)0*)$/i.test(word) ? Number.NaN : undefined;
}

/**
 * Clinger's fast path ("How to read floating point numbers accurately", 1990): one multiplication or division of
 * two exact doubles is rounded correctly. Gives `NaN` for any word that it cannot treat.
 */
function quickNumber(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let at = negative || bytes[start] === PLUS ? start + 1 : start;
  const first = at;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (bytes[at] === POINT && point < 0) point = at;
    else break;
  }
  if (at - first === (point < 0 ? 0 : 1) || digits > Number.MAX_SAFE_INTEGER) return Number.NaN;
  const power = (point < 0 ? 0 : point + 1 - at) + (at < end ? quickExponent(bytes, at, end) : 0);
  if (!(Math.abs(power) < POWERS_OF_TEN.length)) return Number.NaN;
  const value = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
  return negative ? -value : value;
}

function quickExponent(bytes: Buffer, start: number, end: number): number {
  const sign = bytes[start + 1];
  let at = sign === MINUS || sign === PLUS ? start + 2 : start + 1;
  if ((bytes[start] | LOWER_CASE) !== LETTER_E || at >= end) return Number.NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    exponent = 10 * exponent + digit;
  }
  return sign === MINUS ? -exponent : exponent;
}

/** Words are set apart by white space. `what` names in errors what is being read, such as `the array "p"`. */
export class TextScanner {
  readonly source: ByteSource;
  /** The next byte to read. Move it to step over binary data. */
  position: number;
  readonly end: number;

  constructor(source: ByteSource, start = 0, end = source.size) {
    this.source = source;
    this.position = start;
    this.end = end;
  }

  #window(least: number): Buffer {
    return this.source.window(this.position, least).subarray(0, Math.max(0, this.end - this.position));
  }

  /** Moves to the next word, and says whether there is one. */
  skipSpace(): boolean {
    while (this.position < this.end) {
      const bytes = this.#window(1);
      let at = 0;
      while (at < bytes.length && bytes[at] <= SPACE) at++;
      this.position += at;
      if (at < bytes.length) return true;
    }
    return false;
  }

  /** The next word, or "" at the end. */
  word(): string {
    if (!this.skipSpace()) return "";
    const bytes = this.#window(LONGEST_WORD + 1);
    let length = 0;
    while (length < bytes.length && bytes[length] > SPACE) length++;
    if (length > LONGEST_WORD) {
      throw this.source.problem(`A word is longer than ${LONGEST_WORD} characters.`, this.position);
    }
    this.position += length;
    return bytes.toString("utf8", 0, length);
  }

  /** The rest of the line, without its line break. */
  line(): string {
    const bytes = this.#window(LONGEST_LINE + 1);
    const lineBreak = bytes.indexOf(bytes.includes("\n") ? "\n" : "\r");
    const length = lineBreak < 0 ? bytes.length : lineBreak;
    if (length > LONGEST_LINE) {
      throw this.source.problem(`A line is longer than ${LONGEST_LINE} characters.`, this.position);
    }
    this.position += Math.min(length + 1, bytes.length);
    return bytes.toString("utf8", 0, length).replace(/\r+$/, "");
  }

  /** Counts the words that are left, and stays where it is. */
  countWords(): number {
    let count = 0;
    let previous = SPACE;
    for (let position = this.position; position < this.end; ) {
      const bytes = this.source.window(position).subarray(0, this.end - position);
      for (let at = 0; at < bytes.length; at++) {
        if (previous <= SPACE && bytes[at] > SPACE) count++;
        previous = bytes[at];
      }
      position += bytes.length;
    }
    return count;
  }

  /** The next `count` numbers. A count that the text cannot hold is refused before anything is allocated. */
  numbers<Type extends NumericType>(
    type: Type,
    count: number,
    what: string,
  ): (typeof NUMERIC_TYPES)[Type]["prototype"] {
    if (!Number.isInteger(count) || count < 0 || 2 * count - 1 > this.end - this.position) {
      throw this.source.problem(`The text is too short for the ${count} values of ${what}.`, this.position);
    }
    const values = heap.empty(NUMERIC_TYPES[type] as TypedArrayClass<TypedArray>, count);
    const batch = new Float64Array(Math.min(count, 4096));
    for (let done = 0; done < count; ) {
      const start = this.position;
      const read = this.#quickNumbers(batch, Math.min(batch.length, count - done));
      if (read > 0 && store(values, done, batch.subarray(0, read))) {
        done += read;
        continue;
      }
      this.position = start;
      for (const end = done + Math.max(read, 1); done < end; done++) this.#carefulNumber(values, done, what);
    }
    return values as (typeof NUMERIC_TYPES)[Type]["prototype"];
  }

  /** Reads up to `most` numbers, and stops before a word that is none or that the window may have cut. */
  #quickNumbers(batch: Float64Array, most: number): number {
    const bytes = this.#window(LONGEST_WORD);
    let used = 0;
    let count = 0;
    for (let at = 0; count < most; count++) {
      while (at < bytes.length && bytes[at] <= SPACE) at++;
      const start = at;
      while (at < bytes.length && bytes[at] > SPACE) at++;
      if (at === bytes.length || at - start > LONGEST_WORD) break;
      const quick = quickNumber(bytes, start, at);
      const value = Number.isNaN(quick) ? parseNumber(bytes.toString("latin1", start, at)) : quick;
      if (value === undefined) break;
      batch[count] = value;
      used = at;
    }
    this.position += used;
    return count;
  }

  #carefulNumber(values: TypedArray, index: number, what: string): void {
    const whole = this.word();
    const word = RUN_TOGETHER.exec(whole)?.[0] ?? whole;
    this.position -= Buffer.byteLength(whole) - Buffer.byteLength(word);
    const value = parseNumber(word);
    if (isBig(values) && /^[+-]?\d+$/.test(word)) {
      values[index] = BigInt(word);
      if (values[index] === BigInt(word)) return;
    } else if (value !== undefined && store(values, index, Float64Array.of(value))) {
      return;
    }
    const refuse = (reason: string, remedy?: string) => this.source.problem(reason, this.position, remedy);
    if (!word) throw refuse(`The text ends after ${index} of the ${values.length} values of ${what}.`);
    const found = `Value ${index + 1} of ${values.length} in ${what} is ${quote(word)}`;
    if (word.includes("**")) {
      throw refuse(
        `${found}: a number did not fit its Fortran format.`,
        "Write the file again with a wider format, such as ES24.16E3.",
      );
    }
    if (value === undefined) throw refuse(`${found}, which is no number.`, "Correct it, or the count.");
    throw refuse(`${found}, which ${typeOf(values)} cannot hold.`, "Correct it, or the array's type.");
  }
}

function isBig(values: TypedArray): values is BigInt64Array | BigUint64Array {
  return typeOf(values).endsWith("Int64");
}

/** Copies numbers into an array of any type, and says whether integers kept their values. */
function store(target: TypedArray, start: number, numbers: Float64Array): boolean {
  if (isBig(target)) {
    const least = target instanceof BigUint64Array ? 0 : -Infinity;
    for (let at = 0; at < numbers.length; at++) {
      if (!Number.isSafeInteger(numbers[at]) || numbers[at] < least) return false;
      target[start + at] = BigInt(numbers[at]);
    }
    return true;
  }
  target.set(numbers, start);
  if (typeOf(target).startsWith("Float")) return true;
  for (let at = 0; at < numbers.length; at++) if (target[start + at] !== numbers[at]) return false;
  return true;
}
