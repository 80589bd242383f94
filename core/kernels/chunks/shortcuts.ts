// Methods for common cases that are too large for every build. The feature Fast brings them. Each gives the very bytes
// that the general method would, or nothing for a case that is not its own. Only `writeDeflated` gives other bytes than
// zlib does, which inflate to the same values.
import type { TypedArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";

/** A file that is being written, as far as a shortcut needs it. */
export interface PatchableOutput {
  write(bytes: Uint8Array): void;
  reserve(length: number): (bytes: Uint8Array) => void;
}

export interface Compression {
  readonly compressorType: string;
  readonly compressionLevel: number;
}

export interface Shortcuts {
  /** Writes an array as compressed VTK XML holds it. Says whether it did. */
  writeDeflated(
    output: PatchableOutput,
    values: TypedArray,
    compression: Compression,
    base64: boolean,
    memory: Memory,
  ): boolean;
  /** See `shortcutFor`. */
  replace<General extends object>(general: General, memory: Memory): General | undefined;
}

export function shortcutsOf({ engine }: Memory): Shortcuts | undefined {
  return engine?.shortcuts as Shortcuts | undefined;
}

/** A general function, or one that gives the same bytes sooner. It costs a build without Fast only this call. */
export function shortcutFor<General extends object>(general: General, memory: Memory): General {
  return shortcutsOf(memory)?.replace(general, memory) ?? general;
}

/** A general function, and what makes its replacement for some memory. */
export type Replacement = readonly [general: object, make: (memory: Memory) => object];

/** Where `quick` gives nothing, the general function runs. */
export function replacing<Arguments extends unknown[], Result>(
  general: (...list: Arguments) => Result,
  quick: (memory: Memory, ...list: Arguments) => Result | undefined,
): Replacement {
  return [
    general,
    (memory) =>
      (...list: Arguments) =>
        quick(memory, ...list) ?? general(...list),
  ];
}
