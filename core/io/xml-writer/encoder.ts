// How the arrays of a file are stored.
import type { DataArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { Feature } from "../../pipeline/feature.ts";
import { builtIn } from "../../platform/built-in.ts";
import type { Output } from "../output-file.ts";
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

export function inlineEncoder(encoding: Encoding, memory: Memory, compress = zlibOf(encoding)): Encoder {
  return {
    compressorType: encoding.compressorType,
    writeArray(output, array) {
      output.write(' format="binary">');
      withNumbers(array, memory, (numbers) => writeBinary(output, numbers, compress));
    },
  };
}
