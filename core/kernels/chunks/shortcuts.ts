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
}

export function shortcutsOf({ engine }: Memory): Shortcuts | undefined {
  return engine?.shortcuts as Shortcuts | undefined;
}
