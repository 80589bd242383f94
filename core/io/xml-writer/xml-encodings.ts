import { type Floats, isFloat } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { lz4Compressor } from "../compression/lz4-encoder.ts";
import { compressXz } from "../compression/xz-encoder.ts";
import { writeNumbers } from "../number-text.ts";
import { appendedEncoder, appendixOf } from "./appendix.ts";
import {
  binaryWriter,
  type Encoder,
  type Encoding,
  type EncodingsFeature,
  inlineEncoder,
  zlibOf,
} from "./encoder.ts";
import { type Compress, withNumbers } from "./values.ts";

const VALUES_PER_LINE = 6;
/**
 * In blocks of 64 KiB, data that does not repeat takes three times as long to search, since the strides start short
 * in each. And the system takes twice as long over writes of that size.
 */
const LZ4_BLOCK_BYTES = 1 << 20;

function asciiEncoder(encoding: Encoding, memory: Memory): Encoder {
  const writeBinary = binaryWriter({ ...encoding, compressorType: "None" }, memory);
  return {
    compressorType: "None",
    writeArray(output, array) {
      withNumbers(array, memory, (numbers) => {
        // VTK reads the text "-inf" as positive.
        const isBinary = isFloat(array) && (numbers as Floats).includes(-Infinity);
        output.write(isBinary ? ' format="binary">' : ' format="ascii">\n');
        if (isBinary) writeBinary(output, numbers, true);
        else writeNumbers(output, numbers, VALUES_PER_LINE);
      });
      output.write("\n");
    },
  };
}

function compressorOf(encoding: Encoding): Compress | undefined {
  if (encoding.compressorType === "LZ4")
    return Object.assign(lz4Compressor(encoding.compressionLevel), { blockBytes: LZ4_BLOCK_BYTES });
  if (encoding.compressorType === "LZMA") return (block) => compressXz(block, encoding.compressionLevel);
  return zlibOf(encoding);
}

/** Gives XMLWriter the data modes Ascii and Appended, and the compressors LZ4 and LZMA. */
export const XMLEncodings: EncodingsFeature = {
  feature: "XMLEncodings",
  encoder(encoding, memory) {
    if (encoding.dataMode === "Ascii") return asciiEncoder(encoding, memory);
    const write = binaryWriter(encoding, memory, compressorOf(encoding));
    if (encoding.dataMode === "Binary") return inlineEncoder(encoding, memory, write);
    return appendedEncoder(encoding, (output, waiting) => {
      const appendix = appendixOf(output);
      for (const [array, fillOffset] of waiting) {
        fillOffset(appendix.offset());
        withNumbers(array, memory, (numbers) => write(appendix, numbers, encoding.encodeAppendedData));
      }
    });
  },
};
