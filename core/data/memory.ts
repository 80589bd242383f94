import type { TypedArray } from "./array.ts";

export interface TypedArrayClass<T extends TypedArray> {
  readonly BYTES_PER_ELEMENT: number;
  readonly prototype: T;
  new (length: number): TypedArray;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): TypedArray;
}

/**
 * Where kernels get their arrays, for output and scratch alike. Whatever a result does not hold is taken
 * back when its algorithm returns. An array may be a part of a larger buffer, so mind its `byteLength`.
 */
export interface Memory {
  /** An array that holds leftovers: write every element before reading it. */
  empty<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T;
  /** @internal `shared` asks for memory that the engine works on in place. */
  empty<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T;
  zeros<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T;
  /** @internal */
  zeros<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T;
  /** Hands an array back early, to lower the peak. Only for one that you allocated and no longer read. */
  release(array: TypedArray): void;
  /** @internal Only a runtime with the feature Fast has one. */
  readonly engine?: Engine;
}

/** Runs kernels as WebAssembly, on several threads. Kernels reach it through kernels/chunks. */
export interface Engine {
  readonly threads: number;
  /** Those of kernels/chunks/shortcuts.ts. */
  readonly shortcuts: object;
  /** Whether it works on this array in place. */
  holds(array: ArrayBufferView): boolean;
  /** Zeros that it can work on in place, if it has room, and that last for as long as anything refers to them. */
  keep<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T;
  /** Takes the compiled kernels that an optional part, such as the renderer, carries itself. */
  learn(compiled: readonly object[]): void;
  /** Runs every chunk of a kernel, or none if it cannot reach the job's arrays. Says which. */
  run(kernel: string, job: object, chunks: number): boolean;
}

function fresh<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T {
  return new Type(length) as T;
}

/** Memory that the garbage collector owns, for arrays that outlive a step. */
export const heap: Memory = { empty: fresh, zeros: fresh, release() {} };

/** The class of a typed array, to allocate more of its kind. */
export function classOf<T extends TypedArray>(array: T): TypedArrayClass<T> {
  // A `Buffer` has this tag too, and its own constructor is deprecated.
  const isBytes = array[Symbol.toStringTag] === "Uint8Array";
  return (isBytes ? Uint8Array : array.constructor) as unknown as TypedArrayClass<T>;
}

/** The bytes of a typed array, not copied. */
export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The same, to be read several at a time. */
export function viewOf(array: ArrayBufferView): DataView {
  return new DataView(array.buffer, array.byteOffset, array.byteLength);
}
