// How the arrays of a file are stored.
import type { DataArray, TypedArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { shortcutsOf } from "../../kernels/chunks/shortcuts.ts";
import type { Feature } from "../../pipeline/feature.ts";
import { builtIn } from "../../platform/built-in.ts";
import type { Output, Produce } from "../output-file.ts";
import { type Compress, withNumbers, writeBinary } from "./values.ts";

export interface Encoding {
  readonly dataMode: "Binary" | "Ascii" | "Appended";
  readonly encodeAppendedData: boolean;
  readonly compressorType: "ZLib" | "LZ4" | "LZMA" | "None";
  readonly compressionLevel: number;
}

export interface Encoder {
  readonly compressorType: Encoding["compressorType"];
  /** Ends an array's start tag, and writes what goes inside the element. */
  writeArray(output: Output, array: DataArray): void;
  /** Writes what comes last in a file. */
  finish?(output: Output): void;
  /** Makes a whole file. By default, `writeAtomically` does. */
  readonly writeFile?: (path: string, produce: Produce) => void;
}

export interface EncodingsFeature extends Feature {
  readonly feature: "XMLEncodings";
  /** @internal */
  encoder(encoding: Encoding, memory: Memory): Encoder;
}

/** Inline base64, with zlib or without, is all that a runtime holds unless it asks for more. */
export function isBuiltIn({ dataMode, compressorType }: Encoding): boolean {
  return dataMode === "Binary" && (compressorType === "ZLib" || compressorType === "None");
}

export function zlibOf({ compressorType, compressionLevel: level }: Encoding): Compress | undefined {
  if (compressorType !== "ZLib") return undefined;
  const { deflateSync } = builtIn("zlib");
  return (block) => deflateSync(block, { level });
}

/** Writes an array as binary: a header of sizes, and then its values. */
export type WriteBinary = (output: Output, numbers: TypedArray, base64: boolean) => void;

export function binaryWriter(encoding: Encoding, memory: Memory, compress = zlibOf(encoding)): WriteBinary {
  return (output, numbers, base64) => {
    if (shortcutsOf(memory)?.writeDeflated(output, numbers, encoding, base64, memory)) return;
    const read = (start: number, length: number): Uint8Array =>
      new Uint8Array(numbers.buffer, numbers.byteOffset + start, length);
    writeBinary(output, numbers.byteLength, read, base64, compress);
  };
}

export function inlineEncoder(
  encoding: Encoding,
  memory: Memory,
  write = binaryWriter(encoding, memory),
): Encoder {
  return {
    compressorType: encoding.compressorType,
    writeArray(output, array) {
      output.write(' format="binary">');
      withNumbers(array, memory, (numbers) => write(output, numbers, true));
    },
  };
}
