import { checksum } from "./checksum.ts";

/** As an address it stands for none, and as a size for no limit. */
export const UNDEFINED = -1;

/** Little-endian bytes in memory, which are to lie in a file from a known address on. */
export class Draft {
  readonly #start: number;
  #buffer = Buffer.alloc(1024);
  #length = 0;

  constructor(start: number) {
    this.#start = start;
  }

  /** The address of the next byte. */
  get end(): number {
    return this.#start + this.#length;
  }

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  zeros(count: number): this {
    this.#length += count;
    if (this.#length > this.#buffer.length) this.#buffer = Buffer.concat([this.#buffer], 2 * this.#length);
    return this;
  }

  /** Text is added as UTF-8. */
  add(content: string | Uint8Array): this {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    this.zeros(bytes.length).#buffer.set(bytes, this.#length - bytes.length);
    return this;
  }

  /** Adds integers of `width` bytes each. Negative ones are in two's complement. */
  integers(width: number, ...values: readonly number[]): this {
    const start = this.#length;
    this.zeros(width * values.length);
    for (let at = 0; at < values.length; at++) this.#put(start + at * width, width, values[at]);
    return this;
  }

  /** Leaves room for a size, and returns the function that sets it to the count of bytes added since. */
  size(width: number): (less?: number) => number {
    const after = this.zeros(width).#length;
    return (less = 0) => this.#put(after - width, width, this.#length - after - less);
  }

  /** Adds the checksum of all from the address `start` on. */
  seal(start: number): this {
    return this.integers(4, checksum(this.bytes.subarray(start - this.#start)));
  }

  #put(at: number, width: number, value: number): number {
    // The room holds zeros, and most values are small.
    for (let byte = 0, rest = value; byte < width && rest !== 0; byte++, rest = Math.floor(rest / 256))
      this.#buffer[at + byte] = rest;
    return value;
  }
}
